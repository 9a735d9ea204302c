"""What a solve returns, and what a later one can start from."""

from __future__ import annotations

import functools
import html
import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._data import Fields, ModelData, PathLike, Vector, as_names, to_fields
from ._explanation import Limit, rename, to_limit

BASIS_WORDS = ("basic", "lower", "upper", "free")  # in the order of ritzlp::BasisStatus
SIDES_WORDS = ("none", "lower", "upper", "both")  # and of ritzlp::Sides
WORDS = {"column_basis": BASIS_WORDS, "row_basis": BASIS_WORDS, "column_iis": SIDES_WORDS,
         "row_iis": SIDES_WORDS}
BY_COLUMN = {"value": "value", "reduced_cost": "reduced_cost", "ray": "column_ray",
             "basis": "column_basis", "cost_lower": "cost_lower", "cost_upper": "cost_upper",
             "iis": "column_iis"}
BY_ROW = {"activity": "activity", "dual": "dual", "ray": "row_ray", "basis": "row_basis",
          "side_lower": "side_lower", "side_upper": "side_upper", "iis": "row_iis"}


@dataclass(frozen=True)
class Start:
    """Values and duals to begin from. They are matched by name, or by position if there are no
    names. Either list may be empty, and NaN stands for an entry that is not known."""

    value: ArrayLike = ()
    dual: ArrayLike = ()
    column_names: Sequence[str] = ()
    row_names: Sequence[str] = ()


class Verdict(NamedTuple):
    """The outcome of a check. It is true if the answer was accepted."""

    accepted: bool
    reason: str
    primal_residual: float
    dual_residual: float
    gap: float
    largest_violation: float

    def __bool__(self) -> bool:
        return self.accepted


class Result:
    """The answer to a model. An array that this answer does not have is empty.

    `status` is "optimal", "infeasible" or "unbounded" only after a check on the model. Otherwise it
    is "numerical_failure", "time_limit", "iteration_limit" or "interrupted". Duals satisfy
    reduced_cost = cost - matrix.T @ dual, also when maximizing. `row_ray` proves infeasibility and
    `column_ray` unboundedness. `record` is what the command's --json writes.
    """

    def __init__(self, model: ModelData | None, fields: Fields) -> None:
        self._model = model  # None where this rank does not hold all of it
        self.status: str = fields["status"]
        self.objective: float = fields["objective"]
        self.value: Vector = fields["value"]
        self.reduced_cost: Vector = fields["reduced_cost"]
        self.column_ray: Vector = fields["column_ray"]
        self.activity: Vector = fields["activity"]
        self.dual: Vector = fields["dual"]
        self.row_ray: Vector = fields["row_ray"]
        self.column_basis: NDArray[np.str_] = np.array(BASIS_WORDS)[fields["column_basis"]]
        self.row_basis: NDArray[np.str_] = np.array(BASIS_WORDS)[fields["row_basis"]]
        self.cost_lower: Vector = fields["cost_lower"]
        self.cost_upper: Vector = fields["cost_upper"]
        self.side_lower: Vector = fields["side_lower"]
        self.side_upper: Vector = fields["side_upper"]
        self.column_iis: NDArray[np.str_] = np.array(SIDES_WORDS)[fields["column_iis"]]
        self.row_iis: NDArray[np.str_] = np.array(SIDES_WORDS)[fields["row_iis"]]
        self.record: dict[str, Any] = json.loads(fields["record"])
        self._column_names: list[str] = fields["column_names"]
        self._row_names: list[str] = fields["row_names"]
        self._origins = model._origins if model else None
        self._solve_again: Callable[..., Result] | None = None
        if self._origins and self.status in ("infeasible", "unbounded"):
            self._column_names, self._row_names = map(as_names, self._origins.names())
            rename(self.record, *self._both())

    @property
    def explanation(self) -> str:
        """Why the model is infeasible or unbounded, and its repair, in the words of the log."""
        return _core.describe(json.dumps(self.record)).strip("\n")

    @property
    def suspects(self) -> list[Limit]:
        """The limits, or a ray's columns, with the largest shares in that explanation."""
        return [to_limit(each, self._origins) for each in self.record["explanation"]["suspects"]]

    @property
    def repair(self) -> list[Limit]:
        """The model is feasible once each of these has moved to its `value`. Of over 20 moves, the
        largest; the result's point violates the rest."""
        return [to_limit(each, self._origins) for each in self.record["explanation"]["repair"]]

    def iis(self, **arguments: Any) -> list[Limit]:
        """An infeasible subset of the model's limits, which is irreducible if record["irreducible"]
        then says so. Unless the solve had iis=True, the model is solved again for it, with the
        same arguments but for those given here."""
        if self.status != "infeasible":
            raise _core.InputError(f"the status is {self.status}, so there is no infeasible subset")
        if not self.record["options"]["iis"]:
            if self._solve_again is None:
                raise _core.InputError("solve with iis=True to get an infeasible subset here")
            again = self._solve_again(**arguments | {"iis": True, "explain": False})
            if again.status != "infeasible":
                raise _core.SolverError(f"the second solve ended with the status {again.status}")
            self.column_iis, self.row_iis = again.column_iis, again.row_iis
            self.record["irreducible"] = again.record["irreducible"]
            self.record["options"]["iis"] = True
        return self._members(True, self.rows) + self._members(False, self.columns)

    @property
    def columns(self) -> dict[str, Any]:
        """Names, values and the rest by column, in the form that pandas.DataFrame takes."""
        return self._table(self._column_names, "c", BY_COLUMN)

    @property
    def rows(self) -> dict[str, Any]:
        """Names, activities, duals and the rest by row, likewise."""
        return self._table(self._row_names, "r", BY_ROW)

    @functools.cached_property
    def values(self) -> dict[str, float]:
        """Each column's value, by name."""
        return dict(zip(self.columns["name"], self.value.tolist()))

    @functools.cached_property
    def duals(self) -> dict[str, float]:
        """Each row's dual, by name."""
        return dict(zip(self.rows["name"], self.dual.tolist()))

    def verify(self, tol: float = 1e-8) -> Verdict:
        """Checks this answer, and its basis if it has one, against the model as it is now."""
        _core.check_options({"tol": repr(float(tol)).encode()})
        return Verdict(*_core.verify(*self._both(), tol))

    def write(self, path: PathLike) -> None:
        """Writes the solution as JSON, or as `name value` lines if the path ends in .sol."""
        _core.write_solution(os.fsencode(path), *self._both())

    def write_basis(self, path: PathLike) -> None:
        """Writes the basis of a solve with crossover=True, in the MPS basis format."""
        _core.write_basis(os.fsencode(path), *self._both())

    def write_iis(self, path: PathLike) -> None:
        """Writes the subset of iis() as a model, in the format that Model.write would."""
        self.iis()
        _core.write_iis(os.fsencode(path), *self._both())

    def report(self) -> str:
        """A self-contained HTML page with the plots of the run."""
        return _core.report(json.dumps(self.record))

    def __repr__(self) -> str:
        objective = f", objective {self.objective:.12g}" if self.status == "optimal" else ""
        return f"<ritzlp.Result: {self.status}{objective}>"

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles from the rest of the notebook.
        return (f'<iframe sandbox srcdoc="{html.escape(self.report())}" title="ritzlp report" '
                'style="width: 100%; height: 640px; border: 0"></iframe>')

    def _table(self, names: list[str], prefix: str, keys: dict[str, str]) -> dict[str, Any]:
        table = {key: getattr(self, name) for key, name in keys.items() if len(getattr(self, name))}
        size = max(map(len, table.values()), default=0)
        return {"name": names or [f"{prefix}{k}" for k in range(size)], **table}

    def _members(self, is_row: bool, table: dict[str, Any]) -> list[Limit]:
        model, kind = self._whole_model(), "row" if is_row else "column"
        values = self.activity if is_row else self.value
        return [to_limit({"name": table["name"][k], "index": k, "is_row": is_row,
                          "is_upper": side == "upper", "value": float(values[k]),
                          "limit": float(getattr(model, f"{kind}_{side}")[k])}, self._origins)
                for side in ("lower", "upper")
                for k in np.flatnonzero(np.isin(table.get("iis", ()), (side, "both"))).tolist()]

    def _whole_model(self) -> ModelData:
        if self._model is None:
            raise _core.InputError("this rank does not hold the whole model")
        return self._model

    def _both(self) -> tuple[Fields, Fields]:
        model = to_fields(self._whole_model())
        if self._origins:
            model.update(column_names=self._column_names, row_names=self._row_names)
        solution = {name: getattr(self, name)
                    for name in ("status", "objective", *BY_COLUMN.values(), *BY_ROW.values())}
        for name, words in WORDS.items():
            solution[name] = np.fromiter(map(words.index, solution[name]), dtype=np.uint8)
        return model, solution

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_solve_again": None, "_origins": None}


def start_fields(start: Result | Start | PathLike | None) -> Fields | None:
    if start is None:
        return None
    if isinstance(start, Result):
        start = Start(start.value, start.dual, start._column_names, start._row_names)
    if not isinstance(start, Start):
        return _core.read_start(os.fsencode(start))
    return {"column_basis": np.empty(0, np.uint8), "row_basis": np.empty(0, np.uint8),
            "value": np.array(start.value, dtype=np.float64).ravel(),
            "dual": np.array(start.dual, dtype=np.float64).ravel(),
            "column_names": as_names(start.column_names), "row_names": as_names(start.row_names)}
