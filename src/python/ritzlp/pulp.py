"""A solver for PuLP 3 and 4:  problem.solve(ritzlp.pulp.Ritzlp(ranks=2))"""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pulp

from ._data import PathLike
from ._explanation import Origins
from ._model import Model
from ._result import Result, Start
from ._rows import Rows, or_else
from ._tools import open_log, solve_for_tool

# By the names of PuLP 4. PuLP 3 has the first three, and calls the others "not solved".
STATUSES = {"optimal": "Optimal", "infeasible": "Infeasible", "unbounded": "Unbounded",
            "time_limit": "TimeLimit", "iteration_limit": "IterationLimit",
            "interrupted": "Interrupted", "numerical_failure": "NumericalError"}


class Ritzlp(pulp.LpSolver):
    """`mip=False` solves the relaxation of an integer model. Other keywords go to ritzlp.solve.

    `warmStart` begins from the variables' values, `logPath` takes the log in place of the console,
    and `keepFiles` writes NAME-pulp.mps and NAME-pulp.sol. `gapRel` and `gapAbs` concern integer
    programs, and have no effect. The optimum is a vertex unless crossover=False. The problem's
    `solverModel` becomes the ritzlp.Result.
    """

    name = "RITZLP"

    def __init__(self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, *,
                 warmStart: bool = False, logPath: PathLike | None = None, keepFiles: bool = False,
                 gapRel: float | None = None, gapAbs: float | None = None,
                 **arguments: Any) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.warmStart, self.logPath, self.keepFiles = warmStart, logPath, keepFiles
        self.arguments = arguments

    def available(self) -> bool:
        return True

    def copy(self) -> Ritzlp:
        return Ritzlp(self.mip, self.msg, self.timeLimit, warmStart=self.warmStart,
                      logPath=self.logPath, keepFiles=self.keepFiles, **self.arguments)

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
        lp.solverModel = result = self._run(lp, constraints)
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

    def _run(self, lp: Any, constraints: list[Any]) -> Result:
        model = to_model(lp, constraints)
        given: dict[str, Any] = {"crossover": True, "time_limit": self.timeLimit}
        if self.warmStart:
            given["start"] = Start([or_else(each.varValue, np.nan) for each in lp.variables()])
        if self.keepFiles:
            model.row_names = row_names(constraints)
            model.write(f"{lp.name}-pulp.mps")
        with open_log(self.logPath, bool(self.msg) and not self.logPath) as log:
            result = solve_for_tool(model, given | {"log": log} | self.arguments)
        if self.keepFiles:
            result.write(f"{lp.name}-pulp.sol")
        return result


def row_names(constraints: list[Any]) -> list[str]:
    return [each.name or f"_C{k + 1}" for k, each in enumerate(constraints)]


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
    model._origins = Origins(lambda: (list(place), row_names(constraints)), variables, constraints)
    return model


def assign(lp: Any, constraints: list[Any], result: Result) -> None:
    lp.assignVarsVals(result.values)
    lp.assignVarsDj(dict(zip(result.columns["name"], result.reduced_cost.tolist())))
    for constraint, dual, activity in zip(constraints, result.dual, result.activity):
        constraint.pi = float(dual)
        constraint.slack = -constraint.constant - float(activity)
