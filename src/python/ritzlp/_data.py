"""A linear or quadratic program in NumPy and SciPy arrays."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._explanation import Origins
from ._file import ModelFile

Vector = NDArray[np.float64]
Fields = dict[str, Any]  # a model, solution or start as _core takes and gives it
PathLike = str | os.PathLike[str]

INFINITE_FROM = 1e20  # a bound or a side of this magnitude stands for none


def as_limits(values: ArrayLike) -> Vector:
    """Bounds or sides as the solver takes them, with infinity in place of the huge ones."""
    limits = np.asarray(values, dtype=np.float64)
    return np.where(np.abs(limits) >= INFINITE_FROM, np.copysign(np.inf, limits), limits)


def as_vector(values: ArrayLike, size: int, name: str) -> Vector:
    """A copy of `values`, where one number stands for `size` equal ones."""
    vector = np.array(values, dtype=np.float64)
    if vector.ndim == 0:
        return np.full(size, vector)
    if vector.shape != (size,):
        raise _core.InputError(f"{name} must have {size} entries, but its shape is {vector.shape}")
    return vector


def as_columns(matrix: Any) -> Any:
    """`matrix` as a csc_array of doubles without repeated entries. The argument is not changed."""
    import scipy.sparse  # not at the top, so that the ranks of a job start without it

    columns = scipy.sparse.csc_array(matrix, dtype=np.float64)
    if not columns.has_canonical_format:
        columns = columns.copy()
        columns.sum_duplicates()
    return columns


def hessian_fields(hessian: Any, columns: int, is_part: bool) -> Fields:
    """Only the symmetric part of Q shows in x'Qx. A rank's own columns are taken as they are."""
    if hessian is None:
        return {"hessian_start": np.zeros(1, np.int64), "hessian_index": np.empty(0, np.int32),
                "hessian_value": np.empty(0)}
    q = as_columns(hessian)
    if q.shape[1] != columns or not (is_part or q.shape[0] == columns):
        raise _core.InputError(f"the hessian's shape is {q.shape}, but there are {columns} columns")
    if not is_part:
        q = as_columns((q + q.T) / 2)
    return {"hessian_start": np.ascontiguousarray(q.indptr, dtype=np.int64),
            "hessian_index": np.ascontiguousarray(q.indices, dtype=np.int32),
            "hessian_value": np.ascontiguousarray(q.data)}


class ModelData:
    """All of ritzlp.Model but its solve(), which needs the modules that take this class."""

    _origins: Origins | None = None

    def __init__(self, cost: ArrayLike, matrix: Any, row_lower: ArrayLike = -np.inf,
                 row_upper: ArrayLike = np.inf, column_lower: ArrayLike = 0.0,
                 column_upper: ArrayLike = np.inf, *, maximize: bool = False, offset: float = 0.0,
                 name: str = "", column_names: Sequence[str] = (),
                 row_names: Sequence[str] = (), hessian: Any = None) -> None:
        self.matrix = as_columns(matrix)
        self.hessian = None if hessian is None else as_columns(hessian)
        rows, columns = self.matrix.shape
        self.cost = as_vector(cost, columns, "cost")
        self.row_lower = as_vector(row_lower, rows, "row_lower")
        self.row_upper = as_vector(row_upper, rows, "row_upper")
        self.column_lower = as_vector(column_lower, columns, "column_lower")
        self.column_upper = as_vector(column_upper, columns, "column_upper")
        self.maximize, self.offset, self.name = maximize, offset, name
        self.column_names, self.row_names = list(column_names), list(row_names)

    def __repr__(self) -> str:
        rows, columns = self.matrix.shape
        return f"<ritzlp.Model {self.name!r}: {rows} rows, {columns} columns>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_origins"}

    def _unread_file(self) -> ModelFile | None:
        """The file that stands for this model, as long as no attribute has been used."""
        return None

    def write(self, path: PathLike) -> None:
        """Writes CPLEX LP if the path ends in .lp, and otherwise free MPS, at full precision."""
        _core.write_model(os.fsencode(path), to_fields(self))


def to_fields(model: ModelData, is_part: bool = False) -> Fields:
    matrix = as_columns(model.matrix)
    rows, columns = matrix.shape
    if max(rows, columns) > np.iinfo(np.int32).max:
        raise _core.InputError("a model may have at most 2147483647 rows, and as many columns")
    sizes = {"cost": columns, "column_lower": columns, "column_upper": columns,
             "row_lower": rows, "row_upper": rows}
    return {
        "name": str(model.name), "sense": bool(model.maximize), "offset": float(model.offset),
        "rows": rows, "start": np.ascontiguousarray(matrix.indptr, dtype=np.int64),
        "index": np.ascontiguousarray(matrix.indices, dtype=np.int32),
        "value": np.ascontiguousarray(matrix.data),
        "column_names": as_names(model.column_names), "row_names": as_names(model.row_names),
        **hessian_fields(model.hessian, columns, is_part),
        **{key: as_vector(getattr(model, key), size, key) for key, size in sizes.items()},
    }


def as_names(names: Sequence[str]) -> list[str]:
    texts = list(map(str, names))
    try:
        "".join(texts).encode()
    except UnicodeEncodeError as error:
        raise _core.InputError(f"a name is not valid Unicode: {error.reason}") from None
    return texts
