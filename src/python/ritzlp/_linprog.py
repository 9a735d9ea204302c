"""scipy.optimize.linprog's arguments and result."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._data import Vector, as_limits
from ._model import Model
from ._ranks.collective import checked, on_all
from ._result import Result, Start
from ._solve import solve

OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully."),
    "iteration_limit": (1, "The iteration limit was reached."),
    "time_limit": (1, "The time limit was reached."),
    "interrupted": (1, "The solve was interrupted."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "numerical_failure": (4, "Numerical difficulties were encountered."),
}
RENAMED = {"maxiter": "max_iterations", "disp": "log"}
TOLERANCES = ("primal_feasibility_tolerance", "dual_feasibility_tolerance",
              "ipm_optimality_tolerance")
DEFAULT_TOLERANCE = 1e-8


def linprog(c: ArrayLike, A_ub: Any = None, b_ub: ArrayLike | None = None, A_eq: Any = None,
            b_eq: ArrayLike | None = None, bounds: Any = (0, None), method: str | None = None,
            callback: None = None, options: dict[str, Any] | None = None,
            x0: ArrayLike | None = None, integrality: ArrayLike | None = None, *,
            ranks: int | None = None, comm: Any = None) -> Any:
    """Minimizes c @ x subject to A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds on x.

    The arguments and the OptimizeResult are those of scipy.optimize.linprog, and the optimum is a
    vertex unless options has "crossover": False. `method` is ignored, and `x0` is a warm start.
    `ranks` and `comm` are as in ritzlp.solve; under `comm` every rank passes the same arguments.
    The result's `ritzlp` is the ritzlp.Result, with certificates and the report.
    """
    def state() -> tuple[Model, int, Start | None]:
        if callback is not None:
            raise NotImplementedError("ritzlp.linprog takes no callback")
        if integrality is not None and np.any(integrality):
            raise _core.InputError("ritzlp solves no integer programs; leave integrality out")
        model, inequalities = to_model(c, A_ub, b_ub, A_eq, b_eq, bounds)
        if x0 is None:
            return model, inequalities, None
        return model, inequalities, Start(to_vector(x0, "x0", len(model.cost)))

    model, inequalities, start = state() if comm is None else on_all(checked(comm), state)
    result = solve(model, ranks=ranks, comm=comm, start=start, **translate(options or {}))
    return to_scipy(model, inequalities, result)


def to_numbers(values: Any, name: str) -> Vector:
    try:
        return np.array(values, dtype=np.float64)
    except ValueError as error:
        raise TypeError(f"{name} must be an array of numbers: {error}") from None


def to_vector(values: Any, name: str, size: int | None = None) -> Vector:
    vector = np.atleast_1d(to_numbers(() if values is None else values, name).squeeze())
    if vector.ndim != 1 or size not in (None, vector.size):
        wanted = "one dimension" if size is None else f"{size} entries"
        raise _core.InputError(f"{name} must have {wanted}, but its shape is {vector.shape}")
    if np.isnan(vector).any():
        raise _core.InputError(f"{name} must not hold NaN or None")
    return vector


def to_matrix(values: Any, name: str, columns: int) -> Any:
    import scipy.sparse

    if values is None:
        return scipy.sparse.csc_array((0, columns))
    if not scipy.sparse.issparse(values):
        values = to_numbers(values, name)
    if values.ndim != 2 or values.shape[1] != columns:
        raise _core.InputError(f"{name} must have two dimensions and a column for each entry of "
                               f"c, but its shape is {values.shape}")
    return scipy.sparse.csc_array(values)


def to_bounds(bounds: Any, columns: int) -> tuple[Vector, Vector]:
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.array(() if bounds is None else bounds, dtype=np.float64)  # None becomes NaN
    if pairs.size == 0:
        pairs = np.array([0, np.inf])
    if pairs.shape != (columns, 2):
        if pairs.size != 2:
            raise _core.InputError(f"bounds must be one (lower, upper) pair or {columns} of them, "
                                   f"but its shape is {pairs.shape}")
        pairs = np.tile(pairs.ravel(), (columns, 1))
    lower, upper = pairs.T
    return np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)


def to_model(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> tuple[Model, int]:
    """The model, and the number of its inequalities, which come first."""
    import scipy.sparse

    cost = to_vector(c, "c")
    if cost.size == 0:
        raise _core.InputError("c must not be empty")
    above, equal = to_matrix(A_ub, "A_ub", cost.size), to_matrix(A_eq, "A_eq", cost.size)
    limits, sides = to_vector(b_ub, "b_ub", above.shape[0]), to_vector(b_eq, "b_eq", equal.shape[0])
    model = Model(cost, scipy.sparse.vstack([above, equal], format="csc"),
                  np.concatenate([np.full(limits.size, -np.inf), sides]),
                  np.concatenate([limits, sides]), *to_bounds(bounds, cost.size))
    return model, limits.size


def translate(options: dict[str, Any]) -> dict[str, Any]:
    from scipy.optimize import OptimizeWarning

    given = {RENAMED.get(name, name): value for name, value in options.items() if value is not None}
    # SciPy's tolerances are absolute and ours is relative, so one of theirs may only tighten it.
    tightest = min((given.pop(name) for name in TOLERANCES if name in given), default=np.inf)
    if tightest < DEFAULT_TOLERANCE:
        given.setdefault("tol", tightest)
    unknown = sorted(set(given) - {"log", "threads", *_core.option_names()})
    if unknown:
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning,
                      stacklevel=3)
    return {"crossover": True} | {name: given[name] for name in given if name not in unknown}


def to_scipy(model: Model, inequalities: int, result: Result) -> Any:
    from scipy.optimize import OptimizeResult

    status, message = OUTCOMES[result.status]
    answer = OptimizeResult(
        x=None, fun=None, slack=None, con=None, success=status == 0, status=status, message=message,
        nit=result.record["ipm_iterations"], crossover_nit=result.record["crossover_pivots"],
        ritzlp=result)
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        answer[key] = OptimizeResult(residual=None, marginals=None)
    if status != 0:
        return answer
    x, price = result.value, result.reduced_cost
    slack, con = np.split(model.row_upper - result.activity, [inequalities])
    below, above = model.column_lower, model.column_upper
    answer.update(x=x, fun=result.objective, slack=slack, con=con)
    answer.ineqlin.update(residual=slack, marginals=result.dual[:inequalities])
    answer.eqlin.update(residual=con, marginals=result.dual[inequalities:])
    answer.lower.update(residual=x - below,
                        marginals=np.where(np.isfinite(as_limits(below)), np.maximum(price, 0), 0))
    answer.upper.update(residual=above - x,
                        marginals=np.where(np.isfinite(as_limits(above)), np.minimum(price, 0), 0))
    return answer
