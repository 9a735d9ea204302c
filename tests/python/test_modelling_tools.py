"""Pyomo, CVXPY and PuLP, each on the same four models.

    optimize  sign (50 x + 40 y + 5)
    subject to  4 x + 2 y <= 120,  2 x + 3 y = 90,  x >= least,  y >= 0

Without its rows the model is unbounded, and with least = 100 it is infeasible.
"""

import cvxpy
import pulp
import pyomo.environ as pyo
import pyomo.kernel as kernel
import pytest

import ritzlp
import ritzlp.cvxpy
import ritzlp.pulp
import ritzlp.pyomo


def pyomo_model(sign=1, least=0, rows=True):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(least, None)), pyo.Var(bounds=(0, None))
    model.profit = pyo.Objective(expr=sign * (50 * model.x + 40 * model.y + 5),
                                 sense=pyo.maximize if sign > 0 else pyo.minimize)
    if rows:
        model.wood = pyo.Constraint(expr=4 * model.x + 2 * model.y + 1 <= 121)
        model.labour = pyo.Constraint(expr=2 * model.x + 3 * model.y == 90)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def with_pyomo(sign, least=0, rows=True, **arguments):
    model = pyomo_model(sign, least, rows)
    results = pyo.SolverFactory("ritzlp").solve(model, **arguments)
    if not pyo.check_optimal_termination(results):
        return str(results.solver.termination_condition)
    return [model.profit(), model.x.value, model.dual[model.wood], model.dual[model.labour]]


def with_cvxpy(sign, least=0, rows=True, **arguments):
    x, y = cvxpy.Variable(), cvxpy.Variable(nonneg=True)
    constraints = [4 * x + 2 * y <= 120, 2 * x + 3 * y == 90] if rows else []
    goal = (cvxpy.Maximize if sign > 0 else cvxpy.Minimize)(sign * (50 * x + 40 * y + 5))
    problem = cvxpy.Problem(goal, [*constraints, x >= least])
    problem.solve(solver=ritzlp.cvxpy.Ritzlp(), **arguments)
    if problem.status != "optimal":
        return problem.status
    # CVXPY's multipliers do not change sign with the sense.
    return [problem.value, x.value, *(sign * each.dual_value for each in constraints)]


def with_pulp(sign, least=0, rows=True, kind="Continuous", **arguments):
    problem = pulp.LpProblem("workshop", pulp.LpMaximize if sign > 0 else pulp.LpMinimize)
    x, y = problem.add_variable("x", least, cat=kind), problem.add_variable("y", 0)
    problem += sign * (50 * x + 40 * y + 5)
    if rows:
        problem += 4 * x + 2 * y <= 120, "wood"
        problem += 2 * x + 3 * y == 90, "labour"
    outcome = problem.solve(ritzlp.pulp.Ritzlp(msg=False, **arguments))
    status = pulp.LpStatus[outcome] if isinstance(outcome, int) else outcome.status.name
    if status != "Optimal":
        return status.lower()
    return [problem.objective.value(), x.value(), *(each.pi for each in problem.constraints())]


TOOLS = pytest.mark.parametrize("solve", [with_pyomo, with_cvxpy, with_pulp])


@TOOLS
@pytest.mark.parametrize("sign, ranks", [(1, 1), (-1, 2)])
def test_an_optimum_with_its_duals(solve, sign, ranks):
    assert solve(sign, ranks=ranks) == pytest.approx([sign * 1730, 22.5, sign * 8.75, sign * 7.5])


@TOOLS
def test_infeasible_unbounded_and_unfinished(solve):
    assert solve(1, least=100) == "infeasible"
    assert solve(1, rows=False) == "unbounded"
    assert solve(1, max_iterations=0, presolve=False) in (
        "maxIterations", "user_limit", "not solved", "iterationlimit")


def test_pyomo_loads_later_if_asked():
    model = pyomo_model()
    results = pyo.SolverFactory("ritzlp").solve(model, load_solutions=False)
    assert model.x.value is None
    model.solutions.load_from(results)
    assert model.x.value == pytest.approx(22.5)


def test_pyomo_reads_the_answer_of_ritzlp_cbc(command, monkeypatch):
    monkeypatch.delenv("RITZLP_LAUNCHER")
    model = pyomo_model()
    pyo.SolverFactory("cbc", executable=str(command.with_name("ritzlp-cbc"))).solve(model)
    assert [model.profit(), model.dual[model.wood]] == pytest.approx([1730, 8.75])


def test_what_is_not_a_linear_program_is_refused():
    model, solver = pyomo_model(), pyo.SolverFactory("ritzlp")
    model.x.domain = pyo.Integers
    with pytest.raises(ritzlp.InputError, match="x is integer"):
        solver.solve(model)
    assert pyo.check_optimal_termination(solver.solve(model, relax=True))
    model.curve = pyo.Constraint(expr=model.x * model.y <= 1)
    with pytest.raises(ritzlp.InputError, match="curve is not linear"):
        solver.solve(model, relax=True)
    with pytest.raises(pulp.PulpSolverError, match="integer"):
        with_pulp(1, kind="Integer")
    assert with_pulp(1, kind="Integer", mip=False)[1] == pytest.approx(22.5)
    with pytest.raises(cvxpy.SolverError, match="mixed-integer"):
        cvxpy.Problem(cvxpy.Minimize(cvxpy.Variable(boolean=True))).solve(ritzlp.cvxpy.Ritzlp())


def test_cvxpy_refuses_a_finite_set():
    x = cvxpy.Variable()
    problem = cvxpy.Problem(cvxpy.Minimize(x), [cvxpy.FiniteSet(x, [1, 5]), x >= 2])
    with pytest.raises(cvxpy.SolverError, match="FiniteSet"):
        problem.solve(solver=ritzlp.cvxpy.Ritzlp())


def test_pyomo_refuses_a_model_that_is_not_constructed():
    model, solver = pyo.AbstractModel(), pyo.SolverFactory("ritzlp")
    model.x = pyo.Var(bounds=(2, 3))
    model.cost = pyo.Objective(rule=lambda instance: instance.x)
    with pytest.raises(ritzlp.InputError, match="create_instance"):
        solver.solve(model)
    instance = model.create_instance()
    solver.solve(instance)
    assert instance.x.value == pytest.approx(2)


def test_special_ordered_sets_are_refused():
    stated, marked, small = pyomo_model(), pyomo_model(), kernel.block()
    stated.z = pyo.Var([1, 2], bounds=(0, 1))
    stated.one = pyo.SOSConstraint(var=stated.z, sos=1)
    marked.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    marked.sosno[marked.x] = marked.sosno[marked.y] = 1
    small.x, small.y = kernel.variable(lb=0, ub=1), kernel.variable(lb=0, ub=1)
    small.cost = kernel.objective(-small.x - small.y)
    small.one = kernel.sos1([small.x, small.y])
    for model in (stated, marked, small):
        with pytest.raises(ritzlp.InputError, match="SOS|special ordered"):
            pyo.SolverFactory("ritzlp").solve(model, relax=True)


@pytest.mark.parametrize("least, limit", [(0, 0), (100, None)])
def test_pyomo_says_that_it_keeps_earlier_values(caplog, least, limit):
    model, solver = pyomo_model(), pyo.SolverFactory("ritzlp")
    solver.solve(model)
    assert not model.x.stale and not caplog.records
    model.x.setlb(least)
    solver.solve(model, max_iterations=limit, presolve=False)
    assert "from before this solve" in caplog.text and solver.result.status in caplog.text
    assert model.x.stale and model.x.value == pytest.approx(22.5)


def test_pulp_says_that_it_keeps_earlier_values():
    problem = pulp.LpProblem("workshop")
    x = problem.add_variable("x", 1, 2)
    problem += x
    problem.solve(ritzlp.pulp.Ritzlp(msg=False))
    problem += x >= 3
    with pytest.warns(RuntimeWarning, match="infeasible, so workshop keeps the values"):
        problem.solve(ritzlp.pulp.Ritzlp(msg=False))


def test_a_constant_does_not_make_pyomos_huge_side_finite():
    model = pyomo_model(rows=False)
    model.none = pyo.Constraint(expr=model.x + model.y + 1e6 <= 1e20)
    results = pyo.SolverFactory("ritzlp").solve(model)
    assert results.solver.termination_condition == pyo.TerminationCondition.unbounded
