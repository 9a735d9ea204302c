"""Quadratic objectives, through the package and the tools, against HiGHS and Clarabel."""

import cvxpy
import highspy
import linopy
import numpy as np
import pyomo.environ as pyo
import pypsa
import pytest

import ritzlp
import ritzlp.cvxpy
import ritzlp.linopy
import ritzlp.pyomo

Q = np.array([[2.0, -1.0], [-1.0, 4.0]])


def bowl(hessian=Q):
    """Its row is slack, so the optimum solves Q x = (1, 3)."""
    return ritzlp.Model([-1, -3], [[1, 1]], row_upper=9, hessian=hessian)


@pytest.mark.parametrize("ranks", [1, 2])
def test_only_the_symmetric_part_of_the_hessian_counts(ranks):
    result = bowl([[2, -2], [0, 4]]).solve(ranks=ranks)
    assert [result.objective, *result.value] == pytest.approx([-2, 1, 1], abs=1e-6)
    assert result.verify()


def test_a_bad_hessian_is_refused():
    with pytest.raises(ritzlp.InputError, match="shape"):
        bowl(np.eye(3)).solve()
    with pytest.raises(ritzlp.InputError, match="not convex.*c1"):
        bowl(np.diag([1, -1])).solve()


@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_highs_and_we_read_each_others_files(tmp_path, suffix):
    ours, theirs = tmp_path / f"ours.{suffix}", tmp_path / f"theirs.{suffix}"
    bowl().write(ours)
    highs = highspy.Highs()
    highs.readModel(str(ours))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(-2)
    highs.writeModel(str(theirs))
    assert (ritzlp.read(theirs).hessian.toarray() == Q).all()


@pytest.mark.parametrize("sign", [1, -1])
def test_linopy_in_memory_and_in_its_file(tmp_path, sign):
    model = linopy.Model()
    x, y = model.add_variables(0, name="x"), model.add_variables(0, name="y")
    model.add_constraints(x + y <= 9)
    model.add_objective(sign * (x * x - x * y + 2 * y * y - x - 3 * y),
                        sense="min" if sign > 0 else "max")
    model.to_file(tmp_path / "m.lp")
    model.solve("ritzlp")
    assert model.objective.value == pytest.approx(-2 * sign)
    assert ritzlp.read(tmp_path / "m.lp").solve().objective == pytest.approx(-2 * sign)


def test_pyomo_leaves_out_its_crossover():
    model = pyo.ConcreteModel()
    model.x, model.y = x, y = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    model.cost = pyo.Objective(expr=x**2 - x * y + 2 * (y - 0.75)**2 - x)
    pyo.SolverFactory("ritzlp").solve(model)
    assert [x.value, y.value] == pytest.approx([1, 1], abs=1e-6)
    with pytest.raises(ritzlp.InputError, match="crossover"):
        pyo.SolverFactory("ritzlp").solve(model, crossover=True)
    model.cost.expr = x**3
    with pytest.raises(ritzlp.InputError, match="cost is neither linear nor quadratic"):
        pyo.SolverFactory("ritzlp").solve(model)


def market(hours=24):
    """Demand that is not served costs more with each unit, which makes it elastic."""
    random = np.random.default_rng(30)
    network = pypsa.Network()
    network.set_snapshots(range(hours))
    network.add("Bus", ["north", "south"])
    network.add("Line", "tie", bus0="north", bus1="south", x=0.1, s_nom=30)
    for bus, cost in (("north", 20), ("south", 45)):
        network.add("Load", bus, bus=bus, p_set=random.uniform(150, 250, hours))
        network.add("Generator", f"{bus} plant", bus=bus, p_nom=170, marginal_cost=cost,
                    marginal_cost_quadratic=0.05)
        network.add("Generator", f"{bus} elastic", bus=bus, p_nom=250, marginal_cost_quadratic=0.6)
    network.add("StorageUnit", "dam", bus="south", p_nom=20, max_hours=3, efficiency_store=0.9)
    return network


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_market_in_pypsa_has_the_objective_and_prices_of_highs(ranks):
    ours, theirs = market(), market()
    assert ours.optimize(solver_name="ritzlp", ranks=ranks, all_ranks=True) == ("ok", "optimal")
    theirs.optimize(solver_name="highs")
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    assert ours.buses_t.marginal_price.to_numpy() == pytest.approx(
        theirs.buses_t.marginal_price.to_numpy(), abs=0.01)


def markowitz(random):
    loadings = random.normal(size=(40, 6))
    risk = loadings @ loadings.T + np.diag(random.uniform(0.1, 1, 40))
    weights = cvxpy.Variable(40)
    gain = random.uniform(0, 1, 40) @ weights - cvxpy.quad_form(weights, risk)
    return cvxpy.Problem(cvxpy.Maximize(gain), [cvxpy.sum(weights) == 1, weights >= 0])


def lasso(random):
    features = random.normal(size=(60, 30))
    observed = features[:, :4].sum(axis=1) + random.normal(scale=0.1, size=60)
    weights = cvxpy.Variable(30)
    loss = cvxpy.sum_squares(features @ weights - observed) + 5 * cvxpy.norm1(weights)
    return cvxpy.Problem(cvxpy.Minimize(loss), [weights <= 0.9])


@pytest.mark.parametrize("build", [markowitz, lasso])
def test_cvxpy_agrees_with_clarabel(build):
    ours, theirs = (build(np.random.default_rng(30)) for _ in range(2))
    ours.solve(solver=ritzlp.cvxpy.Ritzlp())
    theirs.solve(solver=cvxpy.CLARABEL)
    assert ours.value == pytest.approx(theirs.value, rel=1e-6)
    assert ours.variables()[0].value == pytest.approx(theirs.variables()[0].value, abs=1e-4)
    assert ours.constraints[0].dual_value == pytest.approx(theirs.constraints[0].dual_value,
                                                           abs=1e-3)


def test_cvxpy_refuses_a_cone():
    x = cvxpy.Variable(2)
    with pytest.raises(cvxpy.SolverError):
        cvxpy.Problem(cvxpy.Minimize(x[0]), [cvxpy.norm2(x) <= 1]).solve(ritzlp.cvxpy.Ritzlp())
