"""Importing this makes "ritzlp" a solver of linopy, and so of PyPSA:

    network.optimize(solver_name="ritzlp", ranks=2)

The model passes in memory, whatever `io_api` says. The solver option `relax=True` relaxes integer
variables, and the others go to ritzlp.solve. The model's `solver_model` becomes the ritzlp.Result,
and its compute_infeasibilities() and format_infeasibilities() work as with other solvers.
"""

from __future__ import annotations

import enum
import functools
import itertools
from pathlib import Path
from typing import Any

import linopy
import numpy as np
from linopy import constants, solvers

from . import _core
from ._data import Vector
from ._explanation import Origins
from ._model import Model
from ._result import Result
from ._tools import open_log, solve_for_tool

CONDITIONS = {"numerical_failure": "internal_solver_error", "interrupted": "user_interrupt"}


class Ritzlp(solvers.Solver):
    display_name = "ritzlp"
    features = frozenset({solvers.SolverFeature.DIRECT_API, solvers.SolverFeature.IIS_COMPUTATION,
                          solvers.SolverFeature.QUADRATIC_OBJECTIVE,
                          solvers.SolverFeature.SOLUTION_FILE_NOT_NEEDED})

    @classmethod
    @functools.cache
    def is_available(cls) -> bool:
        return True

    def _build(self, problem_fn: Path | None = None, **_: Any) -> None:
        self._problem_fn = problem_fn  # linopy has made this file, and removes it by this name
        self._validate_model()
        self._cache_model_labels(self.model)
        self.sense = self.model.sense
        self._problem = self.solver_model = to_model(self.model, self.options.get("relax", False))

    def _run_direct(self, solution_fn: Path | None = None, log_fn: Path | None = None,
                    warmstart_fn: Path | None = None, basis_fn: Path | None = None,
                    **_: Any) -> Any:
        options = {name: value for name, value in self.options.items() if name != "relax"}
        # linopy names a solution's file whenever it is to keep its files.
        if solution_fn:
            solution_fn.unlink(missing_ok=True)
            if self._problem_fn:
                self._problem.write(self._problem_fn)
        shown = options.pop("log_to_console", True)  # PyPSA passes this to every solver
        with open_log(log_fn, shown and not log_fn) as log:
            defaults = {"log": log, "start": warmstart_fn, "crossover": bool(basis_fn)}
            result = solve_for_tool(self._problem, defaults | options)
        if solution_fn:
            result.write(solution_fn)
        condition = constants.TerminationCondition(CONDITIONS.get(result.status, result.status))
        report = constants.SolverReport(runtime=result.record["seconds"])
        if result.status != "optimal":
            # Left to itself linopy would call a time limit "ok", though the point is not feasible.
            status = constants.Status(constants.SolverStatus.warning, condition)
            return self._make_result(status, constants.Solution(), result, report)
        if basis_fn and result.record["vertex"]:
            result.write_basis(basis_fn)
        solution = constants.Solution(by_label(result.value, self._vlabels, self._n_vars),
                                      by_label(result.dual, self._clabels, self._n_cons),
                                      result.objective)
        status = constants.Status(constants.SolverStatus.ok, condition)
        return self._make_result(status, solution, result, report)


def to_model(source: Any, relax: bool) -> Model:
    parts = source.matrices  # without what is masked
    if not relax and np.isin(parts.vtypes, ("B", "I")).any():
        raise _core.InputError("ritzlp solves no integer programs; relax=True relaxes one")
    matrix = np.zeros((0, len(parts.c))) if parts.A is None else parts.A
    model = Model(parts.c, matrix, np.where(parts.sense == "<", -np.inf, parts.b),
                  np.where(parts.sense == ">", np.inf, parts.b), parts.lb, parts.ub,
                  maximize=source.sense == "max", hessian=parts.Q)
    columns, rows = parts.vlabels, parts.clabels
    model._origins = Origins(
        lambda: (names_of(source.variables, columns), names_of(source.constraints, rows)),
        columns, rows)
    return model


def names_of(groups: Any, labels: Any) -> list[str]:
    """Such as "Bus-nodal_balance[north, 2030-01-01 06:00:00]"."""
    names = {}
    for name, group in groups.items():
        own = group.labels
        axes = [own.get_index(dimension).map(str) for dimension in own.dims]
        for label, place in zip(own.values.ravel().tolist(), itertools.product(*axes)):
            names[label] = f"{name}[{', '.join(place)}]" if place else name
    return [names[label] for label in labels.tolist()]


def by_label(values: Vector, labels: Any, size: int) -> Vector:
    spread = np.full(size, np.nan)
    spread[labels] = values
    return spread


def extend_compute_infeasibilities() -> None:
    """linopy knows by name the solvers that have this, so the method gains one more."""
    others = linopy.Model.compute_infeasibilities

    @functools.wraps(others)
    def compute_infeasibilities(model: Any) -> Any:
        if not isinstance(model.solver_model, Result):
            return others(model)
        return sorted({int(limit.source) for limit in model.solver_model.iis() if limit.is_row})

    linopy.Model.compute_infeasibilities = compute_infeasibilities


def register() -> None:
    """linopy has no way to add a solver, so its list of them is replaced by a longer one."""
    if "Ritzlp" not in solvers.SolverName.__members__:
        names = {each.name: each.value for each in solvers.SolverName} | {"Ritzlp": "ritzlp"}
        make_enum: Any = enum.Enum  # a type checker cannot follow names that are computed
        solvers.SolverName = make_enum("SolverName", names, module=solvers.__name__)
        solvers._SOLVER_PROBE_ORDER += ("ritzlp",)
        extend_compute_infeasibilities()
    solvers.Ritzlp = Ritzlp
    solvers.available_solvers.refresh()


register()
