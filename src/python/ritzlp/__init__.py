"""ritzlp solves large linear and convex quadratic programs, on one or many MPI ranks.

    ritzlp.linprog(c, A_ub, b_ub, A_eq, b_eq, bounds, ranks=2)
    ritzlp.read("model.mps").solve(ranks=2)

The modules ritzlp.linopy, ritzlp.pyomo, ritzlp.cvxpy and ritzlp.pulp serve those tools.
"""

from . import _loading  # noqa: F401  (first, since it explains a failure to load _core)
from ._core import InputError, SolverError
from ._core import version as __version__
from ._explanation import Limit
from ._linprog import linprog
from ._model import Model, read
from ._result import Result, Start, Verdict
from ._solve import solve

__all__ = ["InputError", "Limit", "Model", "Result", "SolverError", "Start", "Verdict",
           "__version__", "linprog", "read", "solve"]
