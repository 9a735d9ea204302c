"""ritzlp-ampl through Pyomo's ASL route, against HiGHS."""

import subprocess

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError

SUFFIXES = ("dual", "rc", "sstatus", "iis", "unbdd", "sensobjlo", "sensrhshi",
            "lower_bound_duals", "upper_bound_duals")


@pytest.fixture
def program(command, monkeypatch):
    path = command.with_name("ritzlp-ampl")
    if not path.exists():
        pytest.skip("ritzlp-ampl was not built, for lack of the AMPL Solver Library")
    monkeypatch.delenv("RITZLP_LAUNCHER")
    return path


@pytest.fixture
def solve(program):
    def run(model, **options):
        for name in SUFFIXES:
            if model.component(name) is None:
                model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
        solver = pyo.SolverFactory(f"asl:{program.name}", executable=str(program))
        results = solver.solve(model, options=options, symbolic_solver_labels=True)
        run.log = solver._log
        return str(results.solver.termination_condition)
    return run


def workshop(sign=1, curvature=0):
    """It has a constant, an equation, a row with two sides, a slack row and a fixed column."""
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(range(4), bounds=(0, None))
    x[2].setub(5)
    x[3].bounds = 2, 2
    model.wood = pyo.Constraint(expr=(100, 4 * x[0] + 2 * x[1] + x[2] + 1, 126))
    model.labour = pyo.Constraint(expr=2 * x[0] + 3 * x[1] + x[3] == 92)
    model.space = pyo.Constraint(expr=x[0] + x[1] >= 3)
    gain = 50 * x[0] + 40 * x[1] + 30 * x[2] + x[3] + 5
    if curvature:
        gain -= curvature * ((x[0] - 3)**2 + x[0] * x[1] + x[1]**2)
    model.profit = pyo.Objective(expr=sign * gain, sense=pyo.maximize if sign > 0 else pyo.minimize)
    return model


def numbers(model):
    return [model.profit(), *(each.value for each in model.x.values()),
            *(model.dual[row] for row in (model.wood, model.labour, model.space))]


def with_highs(model):
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = pyo.SolverFactory("highs").solve(model, load_solutions=False)
    if pyo.check_optimal_termination(results):
        pyo.SolverFactory("highs").solve(model)
    return str(results.solver.termination_condition)


@pytest.mark.parametrize("sign, curvature, ranks", [(1, 0, 1), (-1, 0, 2), (1, 1, 3), (-1, 1, 1)])
def test_an_optimum_with_its_duals(solve, sign, curvature, ranks):
    ours, theirs = workshop(sign, curvature), workshop(sign, curvature)
    assert solve(ours, ranks=ranks) == with_highs(theirs) == "optimal"
    assert f"on {ranks} rank" in solve.log
    assert numbers(ours) == pytest.approx(numbers(theirs), rel=1e-6, abs=1e-4)


def test_statuses_reduced_costs_and_ranges(solve):
    model = workshop()
    solve(model, ranging=1)
    assert [model.sstatus[each] for each in model.x.values()] == [1, 1, 4, 5]
    assert [model.sstatus[row] for row in (model.wood, model.labour, model.space)] == [4, 5, 1]
    assert model.rc[model.x[2]] == pytest.approx(30 - 8.75)
    assert model.sensobjlo[model.x[0]] == pytest.approx(80 / 3)
    assert model.sensrhshi[model.labour] == pytest.approx(182)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_duals_of_bounds_as_jump_reads_them(solve, sign):
    model = workshop(sign)
    solve(model)
    at_upper, at_lower = model.x[2], model.x[3]
    assert model.upper_bound_duals[at_upper] == pytest.approx(sign * 21.25)
    assert model.lower_bound_duals[at_lower] == pytest.approx(sign * -6.5)
    assert not model.lower_bound_duals.get(at_upper) and not model.upper_bound_duals.get(at_lower)


def test_infeasible_with_its_subset(solve):
    ours, theirs = workshop(), workshop()
    for model in (ours, theirs):
        model.x[0].setlb(40)
        model.labour.deactivate()
    assert solve(ours, iis=1) == with_highs(theirs) == "infeasible"
    assert {each.name: mark for each, mark in ours.iis.items() if mark} == {
        "wood": 3, "x[0]": 1, "x[1]": 1, "x[2]": 1}
    assert "wood" in solve.log


def test_unbounded(solve):
    ours, theirs = workshop(), workshop()
    for model in (ours, theirs):
        model.wood.deactivate()
        model.labour.deactivate()
    assert solve(ours) == with_highs(theirs) == "unbounded"


@pytest.mark.parametrize("limit", [{"max_iterations": 1}, {"timelim": 0}])
def test_a_limit(solve, limit):
    assert solve(workshop(), presolve=0, **limit) == "maxIterations"


def test_threads_and_a_start(solve):
    model = workshop()
    solve(model, threads=2)
    assert "threads=2 is taken as ranks=2" in solve.log and "on 2 ranks" in solve.log
    assert solve(model, warmstart=1, presolve=0) == "optimal"
    assert "Start: values for 4 of 4" in solve.log


@pytest.mark.parametrize("change, cause", [
    (lambda m: setattr(m.x[0], "domain", pyo.Integers), "1 integer variable; relax=1"),
    (lambda m: m.space.set_value(m.x[0] * m.x[1] <= 9), "constraint space is not linear"),
    (lambda m: m.profit.set_value(pyo.exp(m.x[0])), "profit is neither linear nor quadratic"),
    (lambda m: m.profit.set_value(m.x[0]**2), "not concave"),
    (lambda m: m.add_component("one", pyo.SOSConstraint(var=m.x, sos=1)), "special ordered"),
])
def test_what_is_refused_has_its_cause(solve, caplog, change, cause):
    model = workshop()
    change(model)
    with pytest.raises(ApplicationError):
        solve(model)
    assert cause in caplog.text


def test_relax(solve):
    model = workshop()
    model.x[0].domain = pyo.Integers
    assert solve(model, relax=1) == "optimal"
    assert model.x[0].value == pytest.approx(22.5)


def test_bad_input_leaves_no_solution(program, tmp_path, monkeypatch):
    stub, answer = tmp_path / "a model", tmp_path / "a model.sol"
    workshop().write(f"{stub}.nl")
    text = stub.with_suffix(".nl").read_text()

    def run(*words, code=2):
        answer.write_text("stale")
        done = subprocess.run([program, stub, "-AMPL", *words], capture_output=True, text=True)
        assert done.returncode == code, done
        assert answer.exists() == (code == 0) and not list(tmp_path.glob(".*"))
        return done.stdout + done.stderr

    assert "bogus" in run("bogus=1")
    assert "tol" in run("tol=2")
    monkeypatch.setenv("ritzlp_options", "presolve=0 maxit 1")
    run(code=0)
    assert answer.read_text().startswith("ritzlp") and "iteration limit" in answer.read_text()
    for damaged in ("", "Minimize\n", text[:text.index("\nJ1")] + "\n", text[:-9]):
        stub.with_suffix(".nl").write_text(damaged)
        assert "a model.nl" in run()
    stub.with_suffix(".nl").unlink()
    assert "cannot open" in run()
