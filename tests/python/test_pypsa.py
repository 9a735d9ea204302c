"""PyPSA and linopy, through ritzlp.linopy and through ritzlp-cbc."""

import os
import runpy

import linopy
import pytest

import ritzlp
import ritzlp.linopy


def test_the_example_gets_the_objective_and_prices_of_highs(root):
    build_network = runpy.run_path(root / "examples" / "network_in_pypsa.py")["build_network"]
    ours, theirs = build_network(), build_network()
    assert ours.optimize(solver_name="ritzlp", ranks=2) == ("ok", "optimal")
    theirs.optimize(solver_name="highs")
    assert ours.model.solver_model.record["ranks"] == 2
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    assert ours.storage_units.p_nom_opt.sum() > 1
    assert ours.buses_t.marginal_price.to_numpy() == pytest.approx(
        theirs.buses_t.marginal_price.to_numpy(), abs=0.01)
    assert ours.global_constraints.mu.to_numpy() == pytest.approx(
        theirs.global_constraints.mu.to_numpy(), rel=1e-4)


def workshop(sense="max", integer=False):
    model = linopy.Model()
    desks = model.add_variables(lower=0, name="desks", integer=integer)
    shelves = model.add_variables(lower=0, name="shelves")
    model.add_constraints(4 * desks + 2 * shelves <= 120, name="wood")
    model.add_constraints(-2 * desks - 3 * shelves >= -90, name="labour")
    model.add_objective((1 if sense == "max" else -1) * (50 * desks + 40 * shelves), sense=sense)
    return model


def answer(model):
    return [model.objective.value,
            *(float(model.constraints[row].dual) for row in model.constraints)]


@pytest.mark.parametrize("sense", ["min", "max"])
def test_duals_have_the_signs_of_highs_and_no_file_is_left(sense, tmp_path):
    ours, theirs = workshop(sense), workshop(sense)
    ours.solver_dir = tmp_path
    ours.solve("ritzlp")
    theirs.solve("highs")
    assert answer(ours) == pytest.approx(answer(theirs))
    assert list(tmp_path.iterdir()) == []


def test_what_is_not_optimal_is_not_ok():
    model = workshop()
    assert model.solve("ritzlp", max_iterations=0, presolve=False) == ("warning", "iteration_limit")
    model.add_constraints(model.variables["desks"] >= 100)
    assert model.solve("ritzlp") == ("warning", "infeasible")
    with pytest.raises(ritzlp.InputError, match="integer"):
        workshop(integer=True).solve("ritzlp")


def test_the_route_through_cbc(command, tmp_path, monkeypatch):
    (tmp_path / "cbc").symlink_to(command.with_name("ritzlp-cbc"))
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.delenv("RITZLP_LAUNCHER")
    linopy.available_solvers.refresh()
    model = workshop("min")
    model.solve("cbc", log_fn=tmp_path / "log")
    assert answer(model) == pytest.approx([-1725, -8.75, 7.5])
    with pytest.raises(FileNotFoundError):
        workshop(integer=True).solve("cbc", log_fn=tmp_path / "log")
    assert "--relax" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("kind", ["SOS", "semi-continuous", "indicator"])
def test_what_is_no_linear_program_is_refused(kind):
    model = workshop()
    extra = model.add_variables(1, 2, coords={"k": [0, 1]}, name="extra",
                                semi_continuous=kind == "semi-continuous")
    if kind == "SOS":
        model.add_sos_constraints(extra, sos_type=1, sos_dim="k")
    if kind == "indicator":
        switch = model.add_variables(binary=True, name="switch")
        model.add_indicator_constraints(switch, 1, extra.sum() <= 3)
    with pytest.raises(ValueError, match=kind):
        model.solve("ritzlp")
