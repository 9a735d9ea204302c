"""Importing this makes "ritzlp" a solver of Pyomo:

    SolverFactory("ritzlp").solve(model, ranks=2)
"""

from __future__ import annotations

import logging
import time
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import Bunch, ComponentMap
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.sos import ISOS
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.repn import generate_standard_repn

from . import _core
from ._data import PathLike, as_limits
from ._explanation import Origins
from ._model import Model
from ._result import Result, Start
from ._rows import Rows, or_else
from ._tools import open_log, solve_for_tool

OUTCOMES = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "time_limit": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
    "iteration_limit": (SolverStatus.aborted, TerminationCondition.maxIterations),
    "interrupted": (SolverStatus.aborted, TerminationCondition.userInterrupt),
    "numerical_failure": (SolverStatus.error, TerminationCondition.solverFailure),
}
# These steer how Pyomo writes files for other solvers.
FOR_FILES = ("solver_io", "symbolic_solver_labels", "keepfiles", "suffixes", "io_options",
             "file_determinism", "skip_trivial_constraints")
LOGGER = logging.getLogger("pyomo.ritzlp")  # under Pyomo's own, which prints warnings


def refuse_what_would_be_lost(source: Any) -> None:
    """Raises InputError if the model has more than its constraints and objectives tell."""
    if not isinstance(source, IBlock):  # a model of pyomo.kernel is always constructed
        for component in (source.parent_component(), *source.component_objects(active=True)):
            if not component.is_constructed():
                raise _core.InputError(f"{component.name} is not constructed; solve what "
                                       "create_instance() makes of an AbstractModel")
    for kind in source.collect_ctypes(active=True):
        if issubclass(kind, (ActiveComponent, ISOS)) and kind not in (
                pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix):
            raise _core.InputError(f"ritzlp takes no component of the type {kind.__name__}")
    for suffix in source.component_objects(pyo.Suffix, active=True):
        if suffix.local_name == "sosno" and len(suffix):
            raise _core.InputError(f"ritzlp takes no special ordered sets, as in {suffix.name}")


def to_hessian(pairs: list[tuple[int, ...]], factors: Any, columns: int) -> Any:
    """Of a sum of products of two columns. A Model takes the symmetric part of it."""
    import scipy.sparse

    if not pairs:
        return None
    return scipy.sparse.coo_array((2 * np.array(factors, dtype=np.float64), np.transpose(pairs)),
                                  shape=(columns, columns))


class Translation:
    """A Pyomo model as a ritzlp.Model, with the components that its columns and rows stand for."""

    def __init__(self, source: Any, relax: bool) -> None:
        refuse_what_would_be_lost(source)
        objectives = list(source.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise _core.InputError("the model has more than one active objective")
        self.columns = ComponentMap()
        self.constraints = list(source.component_data_objects(pyo.Constraint, active=True))
        rows, constants = Rows(), []
        for constraint in self.constraints:
            entries, constant = self.linear(constraint.body, constraint)
            rows.add(entries, constraint.lb, constraint.ub)
            constants.append(constant)
        goal = generate_standard_repn(objectives[0].expr if objectives else 0.0, quadratic=True)
        if goal.nonlinear_expr is not None:
            raise _core.InputError(f"{objectives[0].name} is neither linear nor quadratic")
        prices = self.entries(goal)
        pairs = [tuple(map(self.column_of, pair)) for pair in goal.quadratic_vars]
        cost = np.zeros(len(self.columns))
        for column, price in prices:
            cost[column] = price
        for variable in self.columns:
            if not (relax or variable.is_continuous()):
                raise _core.InputError(f"{variable.name} is integer; relax=True relaxes it")
        self.model = Model(
            cost, rows.matrix(len(cost)),
            as_limits(rows.lower) - constants, as_limits(rows.upper) - constants,
            [or_else(variable.lb, -np.inf) for variable in self.columns],
            [or_else(variable.ub, np.inf) for variable in self.columns],
            offset=float(goal.constant), hessian=to_hessian(pairs, goal.quadratic_coefs, len(cost)),
            maximize=bool(objectives) and objectives[0].sense == pyo.maximize, name=source.name)
        variables = list(self.columns)
        self.model._origins = Origins(
            lambda: ([each.name for each in variables], [each.name for each in self.constraints]),
            variables, self.constraints)

    def linear(self, expression: Any, owner: Any) -> tuple[list[tuple[int, float]], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise _core.InputError(f"{owner.name} is not linear")
        return self.entries(form), float(form.constant)

    def entries(self, form: Any) -> list[tuple[int, float]]:
        return list(zip(map(self.column_of, form.linear_vars), form.linear_coefs))

    def column_of(self, variable: Any) -> int:
        column: int = self.columns.setdefault(variable, len(self.columns))
        return column

    def results(self, result: Result) -> Any:
        results = SolverResults()
        results.solver.name = "ritzlp"
        results.solver.status, results.solver.termination_condition = OUTCOMES[result.status]
        results.solver.wallclock_time = result.record["seconds"]
        results.problem.sense = pyo.maximize if self.model.maximize else pyo.minimize
        results._smap, results._smap_id = SymbolMap(), None
        if result.status != "optimal":
            return results
        results.problem.lower_bound = results.problem.upper_bound = result.objective
        solution = Solution()
        solution.status = SolutionStatus.optimal
        for variable, (name, value), price in zip(self.columns, result.values.items(),
                                                  result.reduced_cost.tolist()):
            results._smap.addSymbol(variable, name)
            solution.variable[name] = {"Value": value, "Rc": price}
        for constraint, (name, dual) in zip(self.constraints, result.duals.items()):
            results._smap.addSymbol(constraint, name)
            solution.constraint[name] = {"Dual": dual}
        solution.symbol_map, solution.default_variable_value = results._smap, None  # for a kernel
        results.solution.insert(solution)
        return results

    def load(self, source: Any, results: Any, result: Result) -> None:
        if isinstance(source, IBlock):
            source.load_solution(results.solution(0))
        elif hasattr(source, "solutions"):
            source.solutions.load_from(results)
        else:
            self.load_into_block(source, result)
        results.solution.clear()

    def load_into_block(self, block: Any, result: Result) -> None:
        """Pyomo loads only whole models. The rest of this one keeps its values and duals."""
        for variable, value in zip(self.columns, result.value.tolist()):
            variable.set_value(value, skip_validation=True)
        while block is not None:
            for name, suffix in active_import_suffix_generator(block):
                if name == "dual":
                    suffix.update(zip(self.constraints, result.dual.tolist()))
                elif name == "rc":
                    suffix.update(zip(self.columns, result.reduced_cost.tolist()))
            block = block.parent_block()


class Ritzlp:
    """The suffixes `dual` and `rc` are filled if the model imports them.

    Keywords and `options` go to ritzlp.solve. A linear program's optimum is a vertex unless
    crossover=False. Only an optimum is loaded; any other end logs a warning. After a solve,
    `result` is the ritzlp.Result.
    """

    name = "ritzlp"

    def __init__(self, options: dict[str, Any] | None = None, **arguments: Any) -> None:
        self.options = Bunch(**(options or {}), **arguments)
        self.result: Result | None = None

    def __enter__(self) -> Ritzlp:
        return self

    def __exit__(self, *_: object) -> None:
        """The solver holds nothing that must be released."""

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, _core.version.split(".")))

    def solve(self, model: Any, *, tee: bool = False, load_solutions: bool = True,
              timelimit: float | None = None, warmstart: bool = False,
              logfile: PathLike | None = None, report_timing: bool = False,
              options: dict[str, Any] | None = None, **arguments: Any) -> Any:
        clock = time.perf_counter()

        def report(step: str) -> None:
            nonlocal clock
            before, clock = clock, time.perf_counter()
            if report_timing:
                print(f"      {clock - before:6.2f} seconds required for {step}")

        given = dict(self.options) | (options or {}) | arguments
        given = {name: value for name, value in given.items() if name not in FOR_FILES}
        translation = Translation(model, bool(given.pop("relax", False)))
        if warmstart:
            given["start"] = Start([or_else(each.value, np.nan) for each in translation.columns])
        report("presolve")
        with open_log(logfile, tee) as log:
            defaults = {"crossover": translation.model.hessian is None, "log": log,
                        "time_limit": timelimit}
            self.result = solve_for_tool(translation.model, defaults | given)
        report("solver")
        results = translation.results(self.result)
        if load_solutions and self.result.status == "optimal":
            translation.load(model, results, self.result)
        elif load_solutions:
            for variable in translation.columns:
                variable.stale = True
            LOGGER.warning("ritzlp ended with the status %s, so nothing is loaded into %s. Its "
                           "values and duals are those from before this solve.",
                           self.result.status, model.name)
        report("postsolve")
        return results


pyo.SolverFactory.register("ritzlp", doc="The ritzlp interior-point solver")(Ritzlp)
