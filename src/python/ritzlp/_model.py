"""The models that a user makes or reads."""

from __future__ import annotations

import os
import threading
import warnings
from typing import Any

from . import _core
from ._data import Fields, ModelData, PathLike
from ._file import ModelFile, keep_if_large
from ._result import Result
from ._solve import solve

FIRST_USE = threading.Lock()  # of an UnreadModel, which several threads may share


class Model(ModelData):
    """Minimize or maximize cost @ x + x @ hessian @ x / 2 + offset, subject to

        row_lower <= matrix @ x <= row_upper,   column_lower <= x <= column_upper.

    `matrix` and `hessian` are dense or sparse; a linear program has None for the latter. The
    objective must be convex, or concave when maximizing. A vector may be given as one number. An
    absent bound or side is infinite, or 1e20 or more in magnitude. Every attribute may be changed
    between solves. Without names, the columns are called c0, c1, ... and the rows r0, r1, ...
    """

    def solve(self, **arguments: Any) -> Result:
        """The same as ritzlp.solve(self, ...), which describes the arguments."""
        return solve(self, **arguments)


class UnreadModel(Model):
    """Reads its file when an attribute is first used. Until then a job's ranks read it instead."""

    def __init__(self, file: ModelFile) -> None:
        vars(self)["_file"] = file

    def _unread_file(self) -> ModelFile | None:
        return vars(self).get("_file")

    def _read(self) -> None:
        with FIRST_USE:
            file = self._unread_file()
            if file is None:
                return
            with file.naming_the_original():
                fields, messages = _core.read_model(file.path, file.relax)
            vars(self).update(vars(to_model(fields)), _file=None)
        for message in messages:
            warnings.warn(file.in_callers_words(message), stacklevel=3)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):  # a notebook asks for many private names
            self._read()
        return object.__getattribute__(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        self._read()
        super().__setattr__(name, value)

    def __getstate__(self) -> dict[str, Any]:
        self._read()
        return vars(self)

    def __repr__(self) -> str:
        file = self._unread_file()
        return f"<ritzlp.Model of {os.fsdecode(file.original)!r}>" if file else super().__repr__()


def to_model(fields: Fields) -> Model:
    import scipy.sparse

    entries = fields.pop("value"), fields.pop("index"), fields.pop("start")
    columns = len(fields["cost"])
    matrix = scipy.sparse.csc_array(entries, shape=(fields.pop("rows"), columns))
    terms = tuple(fields.pop(f"hessian_{key}") for key in ("value", "index", "start"))
    hessian = scipy.sparse.csc_array(terms, shape=(columns, columns)) if len(terms[0]) else None
    return Model(matrix=matrix, hessian=hessian, maximize=fields.pop("sense"), **fields)


def read(path: PathLike, *, relax: bool = False) -> Model:
    """Reads an MPS or CPLEX LP file, perhaps compressed.

    Integer columns are refused, unless `relax` makes them continuous. A large file is only copied
    now, so that solve(ranks=N) can let the ranks read it. Its faults show when it is first used.
    """
    if file := keep_if_large(os.fsencode(path), relax):
        return UnreadModel(file)
    fields, messages = _core.read_model(os.fsencode(path), relax)
    for message in messages:
        warnings.warn(message, stacklevel=2)
    return to_model(fields)
