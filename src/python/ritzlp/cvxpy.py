"""A solver for CVXPY:  problem.solve(solver=ritzlp.cvxpy.Ritzlp(), ranks=2)"""

from __future__ import annotations

from typing import Any

import numpy as np
from cvxpy import SolverError, settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._data import Vector
from ._explanation import Origins
from ._model import Model
from ._result import Result
from ._tools import solve_for_tool

STATUSES = {"optimal": settings.OPTIMAL, "infeasible": settings.INFEASIBLE,
            "unbounded": settings.UNBOUNDED, "time_limit": settings.USER_LIMIT,
            "iteration_limit": settings.USER_LIMIT}


def infeasible_constraints(problem: Any) -> list[Any]:
    """Those of an infeasible problem's constraints that have a row in an irreducible subset."""
    found = {limit.source.id for limit in problem.solver_stats.extra_stats.iis() if limit.is_row}
    return [constraint for constraint in problem.constraints if constraint.id in found]


def to_origins(program: Any) -> Origins:
    """CVXPY's reductions replace a constraint, but they keep its id."""
    def entries(items: list[Any], name_of: Any) -> list[str]:
        return [f"{name_of(each)}[{k}]" for each in items for k in range(each.size)]

    def repeated(items: list[Any]) -> list[Any]:
        return [each for each in items for _ in range(each.size)]

    variables = sorted(program.variables, key=lambda each: program.var_id_to_col[each.id])
    return Origins(lambda: (entries(variables, lambda each: each.name()),
                            entries(program.constraints, lambda each: f"constraint{each.id}")),
                   repeated(variables), repeated(program.constraints))


class Ritzlp(ConicSolver):
    """Keywords, given here or to problem.solve, go to ritzlp.solve.

    `problem.solver_stats.extra_stats` becomes the ritzlp.Result.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, **arguments: Any) -> None:
        super().__init__()
        self.arguments = arguments

    def name(self) -> str:
        return "RITZLP"

    def import_solver(self) -> None:
        """There is nothing left to import."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return ""

    def apply(self, problem: Any) -> Any:
        # CVXPY looks for integers before its reductions, of which FiniteSet's makes new ones.
        if problem.is_mixed_integer():
            raise SolverError("ritzlp solves no mixed-integer programs, and a constraint such as "
                              "FiniteSet makes this problem one")
        return super().apply(problem)

    def solve_via_data(self, data: Any, warm_start: bool, verbose: bool,
                       solver_opts: dict[str, Any], solver_cache: Any = None) -> Result:
        # CVXPY states A x + s = b, with s zero in the first rows and not negative in the others.
        sides = data[settings.B]
        is_equation = np.arange(len(sides)) < data[self.DIMS].zero
        lower, upper = data.get(settings.LOWER_BOUNDS), data.get(settings.UPPER_BOUNDS)
        model = Model(data[settings.C], data[settings.A], np.where(is_equation, sides, -np.inf),
                      sides, -np.inf if lower is None else lower,
                      np.inf if upper is None else upper, hessian=data.get(settings.P))
        model._origins = to_origins(data[settings.PARAM_PROB])
        arguments = {"log": bool(verbose)} | self.arguments | solver_opts
        arguments.pop("use_quad_obj", None)  # CVXPY's own
        return solve_for_tool(model, arguments)

    def invert(self, result: Result, inverse_data: Any) -> Any:
        def by_constraint(multipliers: Vector) -> Any:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return utilities.get_dual_values(-multipliers, utilities.extract_dual_value,
                                             constraints)

        status = STATUSES.get(result.status, settings.SOLVER_ERROR)
        statistics = {settings.SOLVE_TIME: result.record["seconds"], settings.EXTRA_STATS: result,
                      settings.NUM_ITERS: result.record["ipm_iterations"]}
        if status in settings.SOLUTION_PRESENT:
            return Solution(status, result.objective + inverse_data[settings.OFFSET],
                            {inverse_data[self.VAR_ID]: result.value}, by_constraint(result.dual),
                            statistics)
        proof = by_constraint(result.row_ray) if len(result.row_ray) else {}
        return failure_solution(status, statistics, proof)
