"""What each tool's users pass to other solvers, and a checkpoint in a series of solves."""

import os
import runpy

import linopy
import pulp
import pyomo.environ as pyo
import pyomo.kernel as kernel
import pytest
from test_modelling_tools import pyomo_model, with_cvxpy, with_pulp
from test_pypsa import workshop

import ritzlp
import ritzlp.linopy
import ritzlp.pulp
import ritzlp.pyomo

NOTE = "threads=2 is taken as ranks=2"


def test_threads_are_ranks_in_every_tool(capsys):
    model = workshop()
    model.solve("ritzlp", threads=2)
    assert model.solver_model.record["ranks"] == 2
    pyo.SolverFactory("ritzlp").solve(pyomo_model(), tee=True, options={"threads": 2})
    with_cvxpy(1, verbose=True, threads=2)
    with_pulp(1, log=True, threads=2)
    log = capsys.readouterr().out
    assert log.count(NOTE) == log.count("on 2 ranks") == 4
    model.solve("ritzlp", threads=0)
    assert model.solver_model.record["ranks"] == 1


def test_threads_are_ranks_in_ritzlp_cbc(command, tmp_path, monkeypatch):
    monkeypatch.delenv("RITZLP_LAUNCHER")
    log = tmp_path / "log"
    plan().solve(pulp.COIN_CMD(path=str(command.with_name("ritzlp-cbc")), threads=2, msg=False,
                               logPath=str(log)))
    assert NOTE in log.read_text() and "on 2 ranks" in log.read_text()


def test_pyomos_keywords(tmp_path, capsys):
    model, log = pyomo_model(), tmp_path / "log"
    solver = pyo.SolverFactory("ritzlp", solver_io="python")
    solver.solve(model, logfile=log, report_timing=True, solver_io="lp")
    shown = capsys.readouterr().out
    assert shown.count("seconds required for") == 3 and "Status" not in shown
    assert "Status: optimal" in log.read_text() and model.profit() == pytest.approx(1730)
    solver.solve(model, logfile=log, tee=True)
    assert capsys.readouterr().out == log.read_text()


def test_a_sub_block_is_loaded_and_the_rest_is_kept():
    model = pyo.ConcreteModel()
    model.outer = pyo.Var(initialize=3)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.parts = pyo.Block([1, 2])
    part = model.parts[2]
    part.x = pyo.Var()
    part.floor = pyo.Constraint(expr=part.x >= 4)
    part.cost = pyo.Objective(expr=2 * part.x)
    assert pyo.check_optimal_termination(pyo.SolverFactory("ritzlp").solve(part))
    assert [part.x.value, model.dual[part.floor], model.outer.value] == pytest.approx([4, 2, 3])


def test_a_kernel_block_is_loaded():
    model = kernel.block()
    model.x = kernel.variable()
    model.floor = kernel.constraint(model.x >= 4)
    model.cost = kernel.objective(2 * model.x)
    model.dual = kernel.suffix(direction=kernel.suffix.IMPORT)
    kernel.SolverFactory("ritzlp").solve(model)
    assert [model.x.value, model.dual[model.floor]] == pytest.approx([4, 2])


def plan():
    problem = pulp.LpProblem("plan")
    x, y = problem.add_variable("x", 0), problem.add_variable("y", 0)
    problem += 2 * x + 3 * y
    problem += x + y >= 4, "total"
    problem += x - y <= 1
    return problem


def test_pulps_keywords(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    problem = plan()
    problem.solve(ritzlp.pulp.Ritzlp(msg=False))
    assert not os.listdir()
    solver = ritzlp.pulp.Ritzlp(warmStart=True, logPath="log", gapRel=0.5, keepFiles=True)
    problem.solve(solver.copy())
    assert capsys.readouterr().out == ""
    assert "Start: values for 2 of 2 columns" in (tmp_path / "log").read_text()
    assert problem.objective.value() == pytest.approx(9.5)
    assert problem.solverModel.record["options"]["tol"] == 1e-8
    assert ritzlp.read("plan-pulp.mps").solve().duals["total"] == pytest.approx(2.5)
    assert (tmp_path / "plan-pulp.sol").read_text().split() == ["x", "2.5", "y", "1.5"]


def test_linopy_relaxes_and_ignores_a_masked_binary():
    model = workshop(integer=True)
    model.solve("ritzlp", relax=True)
    assert model.objective.value == pytest.approx(1725)
    model = workshop()
    coords = {"k": [0, 1]}
    mask = linopy.Model().add_variables(coords=coords).labels < 0
    model.add_variables(binary=True, coords=coords, mask=mask, name="unused")
    assert model.solve("ritzlp") == ("ok", "optimal")


@pytest.mark.parametrize("keep", [True, False])
def test_linopys_files_are_never_stale(tmp_path, keep):
    problem, solution = tmp_path / "problem.lp", tmp_path / "solution.sol"
    for path in (problem, solution):
        path.write_text("stale")
    workshop().solve("ritzlp", problem_fn=problem, solution_fn=solution, keep_files=keep)
    assert problem.exists() == solution.exists() == keep
    if keep:
        assert ritzlp.read(problem).solve().objective == pytest.approx(1725)
        assert float(solution.read_text().split()[1]) == pytest.approx(22.5)


def test_a_failed_crossover_warns(flows):
    with pytest.warns(RuntimeWarning, match="did not reach a vertex"):
        result = ritzlp.read(flows).solve(crossover=True, preconditioner="splitting",
                                          memory_mb=1e-3)
    assert result.status == "optimal" and not result.record["vertex"]


@pytest.fixture
def build_network(root):
    return runpy.run_path(root / "examples" / "network_in_pypsa.py")["build_network"]


def roll(network, **options):
    """The records of a rolling horizon's solves."""
    records, solve = [], ritzlp.linopy.solve_for_tool

    def watched(model, arguments):
        result = solve(model, arguments)
        records.append(result.record)
        return result

    network.remove("StorageUnit", network.storage_units.index)  # whose state needs an optimum
    network.remove("GlobalConstraint", "emissions")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ritzlp.linopy, "solve_for_tool", watched)
        network.optimize.optimize_with_rolling_horizon(
            horizon=16, solver_name="ritzlp", log_to_console=False, **options)
    return records


def test_each_solve_of_a_rolling_horizon_resumes_its_own_state(build_network, tmp_path):
    plain = roll(build_network(48))
    path = tmp_path / "state"
    cut = roll(build_network(48), checkpoint=path, max_iterations=5)
    assert [each["status"] for each in cut] == ["iteration_limit"] * 3
    states = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert len(states) == 3

    assert workshop().solve("ritzlp", checkpoint=path, checkpoint_every=0) == ("ok", "optimal")
    assert all(file.read_bytes() == state for file, state in states.items())

    resumed = roll(build_network(48), checkpoint=path)
    assert [each["resumed_from"] for each in resumed] == [5] * 3
    assert [each["objective"] for each in resumed] == pytest.approx(
        [each["objective"] for each in plain])
    assert roll(build_network(48), checkpoint=path, max_iterations=0) == resumed


def test_a_kept_answer_that_is_damaged_or_asked_for_differently_is_solved_again(tmp_path):
    def solve(**options):
        model = workshop()
        model.solve("ritzlp", checkpoint=tmp_path / "state", **options)
        assert model.objective.value == pytest.approx(1725)
        return model.solver_model.record

    first = solve()
    [kept] = tmp_path.glob("*.npz")
    kept.write_bytes(kept.read_bytes()[:100])
    assert solve()["seconds"] != first["seconds"]
    assert solve(crossover=True)["vertex"]


def test_an_iterative_expansion_takes_a_checkpoint(build_network, tmp_path):
    network = build_network(24)
    network.lines["s_nom"] = 10.0
    outcome = network.optimize.optimize_transmission_expansion_iteratively(
        min_iterations=2, max_iterations=2, solver_name="ritzlp",
        solver_options={"checkpoint": tmp_path / "state", "checkpoint_every": 0})
    assert outcome == ("ok", "optimal")
    assert len(list(tmp_path.glob("*.npz"))) > 1
