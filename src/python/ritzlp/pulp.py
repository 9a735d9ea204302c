"""A solver for PuLP 3 and 4:  problem.solve(ritzlp.pulp.Ritzlp(ranks=2))"""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pulp

from ._explanation import Origins
from ._model import Model
from ._result import Result
from ._rows import Rows, or_else

# By the names of PuLP 4. PuLP 3 has the first three, and calls the others "not solved".
STATUSES = {"optimal": "Optimal", "infeasible": "Infeasible", "unbounded": "Unbounded",
            "time_limit": "TimeLimit", "iteration_limit": "IterationLimit",
            "interrupted": "Interrupted", "numerical_failure": "NumericalError"}


class Ritzlp(pulp.LpSolver):
    """`mip=False` solves the relaxation of an integer model. Other keywords go to ritzlp.solve.

    The optimum is a vertex unless crossover=False. The problem's `solverModel` becomes the
    ritzlp.Result.
    """

    name = "RITZLP"

    def __init__(self, mip: bool = True, msg: bool = True, timeLimit: float | None = None,
                 **arguments: Any) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.arguments = arguments

    def available(self) -> bool:
        return True

    def copy(self) -> Ritzlp:
        return Ritzlp(self.mip, self.msg, self.timeLimit, **self.arguments)

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        is_pulp_4 = hasattr(self, "buildStats")
        clocks = pulp.apis.core.clocks() if is_pulp_4 else None
        if self.mip and lp.isMIP():
            raise pulp.PulpSolverError("ritzlp solves no integer programs; mip=False relaxes one")
        if lp.has_sos() if is_pulp_4 else lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("ritzlp takes no special ordered sets")
        lp.checkDuplicateVars()
        constraints = list(lp.constraints() if callable(lp.constraints) else
                           lp.constraints.values())
        defaults = {"crossover": True, "log": bool(self.msg), "time_limit": self.timeLimit}
        lp.solverModel = result = to_model(lp, constraints).solve(**defaults | self.arguments)
        solved = result.status == "optimal"
        if solved:
            assign(lp, constraints, result)
        elif any(each.varValue is not None for each in lp.variables()):
            warnings.warn(f"ritzlp ended with the status {result.status}, so {lp.name} keeps the "
                          "values and duals from before this solve", RuntimeWarning, stacklevel=3)
        word = STATUSES[result.status]
        if is_pulp_4:
            return self.buildStats(lp, pulp.LpSolveStatus[word], solved, start=clocks)
        status = getattr(pulp, "LpStatus" + word, pulp.LpStatusNotSolved)
        lp.assignStatus(status)
        return status


def to_model(lp: Any, constraints: list[Any]) -> Model:
    variables = lp.variables()
    place = {variable.name: column for column, variable in enumerate(variables)}
    rows = Rows()
    for constraint in constraints:
        rows.add(((place[variable.name], entry) for variable, entry in constraint.items()),
                 constraint.getLb(), constraint.getUb())
    cost = np.zeros(len(variables))
    for variable, entry in lp.objective.items():
        cost[place[variable.name]] += entry
    model = Model(cost, rows.matrix(len(variables)), rows.lower, rows.upper,
                  [or_else(variable.lowBound, -np.inf) for variable in variables],
                  [or_else(variable.upBound, np.inf) for variable in variables],
                  maximize=lp.sense == pulp.LpMaximize, offset=lp.objective.constant, name=lp.name,
                  column_names=list(place))
    model._origins = Origins(
        lambda: (list(place), [each.name or f"_C{k + 1}" for k, each in enumerate(constraints)]),
        variables, constraints)
    return model


def assign(lp: Any, constraints: list[Any], result: Result) -> None:
    lp.assignVarsVals(result.values)
    lp.assignVarsDj(dict(zip(result.columns["name"], result.reduced_cost.tolist())))
    for constraint, dual, activity in zip(constraints, result.dual, result.activity):
        constraint.pi = float(dual)
        constraint.slack = -constraint.constant - float(activity)
