"""Explanations under each tool's own names, ranges, callbacks and bases."""

import runpy

import cvxpy
import highspy
import linopy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

import ritzlp
import ritzlp.cvxpy
import ritzlp.linopy
import ritzlp.pulp
import ritzlp.pyomo


@pytest.mark.parametrize("ranks", [1, 2])
def test_pypsa_names_the_cap_and_its_repair_works(root, ranks):
    network = runpy.run_path(root / "examples" / "infeasible_in_pypsa.py")["build_network"]()
    assert network.optimize(solver_name="ritzlp", ranks=ranks) == ("warning", "infeasible")
    result = network.model.solver_model
    assert result.suspects[0].name == "GlobalConstraint-co2"
    assert "Bus-nodal_balance" in result.explanation
    cap = int(network.model.constraints["GlobalConstraint-co2"].labels)
    assert cap in network.model.compute_infeasibilities()
    assert "GlobalConstraint-co2" in network.model.format_infeasibilities()
    [move] = result.repair
    network.global_constraints.loc["co2", "constant"] = move.value
    assert network.optimize(solver_name="ritzlp") == ("ok", "optimal")


def test_linopys_labels_hold_under_a_mask():
    model = linopy.Model()
    x = model.add_variables(0, 10, coords={"k": range(5)}, name="x")
    floor = model.add_constraints(x >= 1, mask=x.labels > 1, name="floor")
    roof = model.add_constraints(x.sel(k=3) <= 0.5, name="roof")
    model.add_objective(x.sum())
    model.solve("ritzlp")
    assert model.compute_infeasibilities() == [int(floor.labels.sel(k=3)), int(roof.labels)]
    assert {each.name for each in model.solver_model.iis()} == {"floor[3]", "roof"}


def test_pyomo_gets_its_constraints_back():
    model = pyo.ConcreteModel()
    model.x = pyo.Var([1, 2], bounds=(0, None))
    model.idle = pyo.Constraint(expr=model.x[2] <= 7)
    model.low = pyo.Constraint(expr=model.x[1] + model.x[2] <= 1)
    model.high = pyo.Constraint(expr=model.x[1] + model.x[2] >= 2)
    solver = pyo.SolverFactory("ritzlp")
    solver.solve(model)
    assert {each.source for each in solver.result.iis()} == {model.low, model.high}
    assert {each.name for each in solver.result.suspects} >= {"low", "high"}


def test_pulp_gets_its_constraints_back(tmp_path):
    problem = pulp.LpProblem("clash")
    x = problem.add_variable("x", 0, 1)
    problem += x
    problem += x <= 7, "idle"
    problem += x >= 2, "high"
    problem.solve(ritzlp.pulp.Ritzlp(msg=False))
    assert {each.source.name for each in problem.solverModel.iis()} == {"x", "high"}
    problem.solverModel.write_iis(tmp_path / "subset.lp")
    assert ritzlp.read(tmp_path / "subset.lp").row_names == ["high"]


def test_cvxpy_gets_its_constraints_back():
    x = cvxpy.Variable(3)
    idle, low, high = x <= 9, cvxpy.sum(x) <= 1, x >= 1
    problem = cvxpy.Problem(cvxpy.Minimize(x[0]), [idle, low, high])
    problem.solve(solver=ritzlp.cvxpy.Ritzlp())
    assert [each.id for each in ritzlp.cvxpy.infeasible_constraints(problem)] == [low.id, high.id]


@pytest.mark.parametrize("maximize", [False, True])
def test_ranges_agree_with_highs(maximize, tmp_path):
    random = np.random.default_rng(29)
    matrix = random.uniform(0, 1, (8, 12))
    model = ritzlp.Model(random.uniform(1, 2, 12) * (1 if maximize else -1), matrix,
                         row_upper=random.uniform(2, 3, 8), column_upper=1, maximize=maximize)
    ours = model.solve(ranging=True)
    model.write(tmp_path / "m.mps")
    highs = highspy.Highs()
    highs.readModel(str(tmp_path / "m.mps"))
    highs.run()
    theirs = highs.getRanging()[1]
    assert ours.cost_lower == pytest.approx(theirs.col_cost_dn.value_[:12])
    assert ours.cost_upper == pytest.approx(theirs.col_cost_up.value_[:12])
    active = ours.row_basis != "basic"
    assert active.any()
    assert ours.side_lower[active] == pytest.approx(np.array(theirs.row_bound_dn.value_)[active])
    assert ours.side_upper[active] == pytest.approx(np.array(theirs.row_bound_up.value_)[active])


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_callback_sees_each_iteration_and_can_stop_the_run(flows, ranks):
    model, seen = ritzlp.read(flows), []
    whole = model.solve(ranks=ranks, callback=seen.append)
    assert [each["mu"] for each in seen] == [each["mu"] for each in whole.record["iterations"]]
    stopped = model.solve(ranks=ranks, callback=lambda each: each["iteration"] == 3)
    assert (stopped.status, stopped.record["ipm_iterations"]) == ("interrupted", 3)
    with pytest.raises(ZeroDivisionError):
        model.solve(ranks=ranks, callback=lambda each: 1 / 0)


def test_linopys_basis_is_its_warm_start(root, tmp_path):
    network = runpy.run_path(root / "examples" / "network_in_pypsa.py")["build_network"](24)
    model = network.optimize.create_model()
    model.solve("ritzlp", basis_fn=tmp_path / "basis.bas")
    cold = model.solver_model
    model.solve("ritzlp", warmstart_fn=tmp_path / "basis.bas")
    warm = model.solver_model
    assert warm.objective == pytest.approx(cold.objective)
    assert 2 * warm.record["ipm_iterations"] < cold.record["ipm_iterations"]
