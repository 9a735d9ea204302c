"""Models, results and errors, on one rank."""

import html
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import ritzlp


def workshop(**more):
    return ritzlp.Model([50, 40], [[4, 2], [2, 3]], row_upper=[120, 90], maximize=True, **more)


def test_a_file_gives_names_values_and_duals(root):
    model = ritzlp.read(root / "examples" / "shipping.lp")
    result = model.solve()
    assert (result.status, result.objective) == ("optimal", pytest.approx(745))
    assert result.values["flour_north_ash"] == result.value[0]
    assert list(result.duals) == model.row_names == result.rows["name"]
    assert result.reduced_cost == pytest.approx(model.cost - model.matrix.T @ result.dual)
    assert result.verify()
    model.cost[0] = -100
    assert not result.verify()


def test_a_vertex_is_written_and_the_command_accepts_it(command, tmp_path):
    model = workshop(offset=5, column_names=["desks", "shelves"], row_names=["wood", "labour"])
    result = model.solve(crossover=True)
    assert result.objective == pytest.approx(1730, abs=1e-10)
    assert result.duals == pytest.approx({"wood": 8.75, "labour": 7.5})
    assert (list(result.column_basis), list(result.row_basis)) == (["basic"] * 2, ["upper"] * 2)
    model.write(tmp_path / "m.mps")
    result.write(tmp_path / "s.json")
    result.write_basis(tmp_path / "m.bas")
    assert "desks" in (tmp_path / "m.bas").read_text()
    said = subprocess.check_output([command, "verify", "m.mps", "s.json"], cwd=tmp_path, text=True)
    assert said.startswith("Accepted: optimal vertex")


def test_certificates():
    result = ritzlp.Model([1, 1], [[1, 1], [1, 1]], [3, -np.inf], [np.inf, 2]).solve()
    assert result.status == "infeasible" and result.row_ray[0] > 0 > result.row_ray[1]
    assert result.verify()
    result = ritzlp.Model([-1, 0], [[1, -1]], row_upper=1).solve()
    assert result.status == "unbounded" and result.column_ray[0] > 0
    assert result.verify()


def test_a_bound_of_1e20_or_more_is_none():
    assert ritzlp.linprog([-1, 0], [[-1, 1]], [0], bounds=(0, 1e30)).status == 3


def test_huge_limits_have_residuals_as_in_scipy_and_no_marginals():
    answer = ritzlp.linprog([-1, 1], [[1, 0], [1, 1]], [4, 1e30], bounds=[(-1e30, 1e20), (1, 1e30)])
    assert answer.x == pytest.approx([4, 1]) and answer.slack == pytest.approx([0, 1e30])
    assert answer.ineqlin.marginals == pytest.approx([-1, 0])
    assert answer.upper.residual == pytest.approx([1e20, 1e30])
    assert list(answer.lower.marginals) == [0, pytest.approx(1)]
    assert list(answer.upper.marginals) == [0, 0]


def test_every_kind_of_start_saves_iterations(flows, tmp_path):
    model = ritzlp.read(flows)
    first = model.solve()
    first.write(tmp_path / "first.json")
    model.cost *= np.random.default_rng(1).uniform(0.995, 1.005, len(model.cost))
    cold = model.solve()
    for start in (first, tmp_path / "first.json", ritzlp.Start(first.value, first.dual)):
        warm = model.solve(start=start)
        assert warm.objective == pytest.approx(cold.objective, rel=1e-7)
        assert warm.record["ipm_iterations"] < cold.record["ipm_iterations"]


def test_repeated_entries_are_summed_and_the_callers_matrix_is_kept():
    matrix = scipy.sparse.csc_array(([1.0, 1.0], [0, 0], [0, 2]), shape=(1, 1))
    assert ritzlp.Model([-1], matrix, row_upper=4).solve().value == pytest.approx([2])
    assert matrix.nnz == 2


def test_names_stay_text_in_the_notebook():
    result = workshop(name='"><script>alert(1)</script>').solve()
    assert "<script>" not in result.report() and "<script>" in html.unescape(result.report())
    assert html.escape(result.report()) in result._repr_html_()


def test_the_log_goes_only_where_it_is_asked_for(capfd):
    stream = io.StringIO()
    workshop().solve(log=stream, presolve=False)
    assert "primal objective" in stream.getvalue() and "Status: optimal" in stream.getvalue()
    workshop().solve()
    assert capfd.readouterr() == ("", "")


def test_options_override_a_preset_in_any_order():
    record = workshop().solve(eta=7, preset="paper", max_iterations=1e3, time_limit=np.inf).record
    assert (record["options"]["eta"], record["options"]["heuristic"]) == (7, "ritz")


@pytest.mark.parametrize("attempt, cause", [
    (lambda: workshop().solve(tolerance=1), "unknown option 'tolerance'"),
    (lambda: workshop().solve(tol=2), "between 0 and 1"),
    (lambda: workshop().solve(ranks=0), "at least 1"),
    (lambda: workshop(column_names=["one"]).solve(), "names"),
    (lambda: workshop(column_names=["\udc80", "b"]).solve(), "Unicode"),
    (lambda: ritzlp.Model([1, 2, 3], [[1, 1]]), "cost must have 2 entries"),
    (lambda: ritzlp.Model([np.nan], [[1]]).solve(), "cost"),
    (lambda: ritzlp.read(os.fsdecode(b"absent\xff.mps")), "absent"),
    (lambda: ritzlp.linprog([1], integrality=[1]), "integer"),
])
def test_bad_input_names_its_cause(attempt, cause):
    with pytest.raises(ritzlp.InputError, match=cause):
        attempt()


def test_a_file_with_a_fault_names_its_line_and_a_doubt_is_a_warning(root):
    with pytest.raises(ritzlp.InputError, match=r"unknown-row\.mps:\d+"):
        ritzlp.read(root / "tests" / "cases" / "unknown-row.mps")
    with pytest.warns(UserWarning, match="does not occur in COLUMNS"):
        ritzlp.read(root / "tests" / "cases" / "bounds-only-column.mps")


def test_a_missing_library_names_the_command_that_installs_it(tmp_path):
    package = shutil.copytree(Path(ritzlp.__file__).parent, tmp_path / "ritzlp")
    module, = package.glob("_core.*so")
    module.write_bytes(module.read_bytes().replace(b"libpetsc", b"libabsnt"))
    done = subprocess.run([sys.executable, "-c", "import ritzlp"], cwd=tmp_path,
                          capture_output=True, text=True)
    assert "libabsnt" in done.stderr and "sudo apt-get install libpetsc-real-dev" in done.stderr
