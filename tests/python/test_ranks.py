"""Jobs of several ranks, communicators, and stopping a solve."""

import gzip
import io
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile

import numpy as np
import pytest

import ritzlp


def test_ranks_from_a_plain_interpreter_also_after_a_solve_in_it(flows):
    model, log = ritzlp.read(flows), io.StringIO()
    alone = model.solve()
    together = model.solve(ranks=2, log=log, start=alone, crossover=True)
    assert together.objective == pytest.approx(alone.objective, rel=1e-7)
    assert together.record["ranks"] == 2 and together.record["vertex"] and together.verify()
    assert log.getvalue().startswith(f"ritzlp {ritzlp.__version__} on 2 ranks\n")
    assert "OMPI_MCA" not in subprocess.check_output(["env"], text=True) or any(
        name.startswith("OMPI_MCA") for name in os.environ)


def padded(source, target, edit=lambda text: text):
    """The same model, in a file that is large enough to be left to the ranks."""
    text = edit(source.read_text()) + ("*" + "-" * 1022 + "\n") * (16 << 10)
    target.write_bytes(gzip.compress(text.encode()) if target.suffix == ".gz" else text.encode())
    return target


@pytest.mark.parametrize("name, all_ranks", [("m.mps", True), ("m.mps.gz", False)])
def test_the_ranks_read_a_large_file(flows, tmp_path, monkeypatch, name, all_ranks):
    alone = ritzlp.read(flows).solve()
    model = ritzlp.read(padded(flows, tmp_path / name))
    (tmp_path / name).write_text("The caller may reuse the file.")
    with monkeypatch.context() as patch:
        patch.delattr(ritzlp._core, "read_model")  # so this process cannot read it
        together = model.solve(ranks=3, all_ranks=all_ranks, start=alone)
        assert name in repr(model)
    assert together.objective == pytest.approx(alone.objective, rel=1e-7)
    assert (list(together.values), list(together.duals)) == (list(alone.values), list(alone.duals))
    assert together.verify()


def test_a_large_files_model_can_be_changed_and_copied(flows, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path, small = padded(flows, tmp_path / "m.mps"), ritzlp.read(flows)
    model = ritzlp.read(path)
    model.offset = 1e9
    assert model.solve(ranks=2).objective == pytest.approx(small.solve().objective + 1e9, rel=1e-7)
    assert list(pickle.loads(pickle.dumps(ritzlp.read(path))).cost) == list(small.cost)
    assert list(tmp_path.glob("ritzlp-*")) == []


@pytest.mark.parametrize("ranks", [1, 2])
def test_messages_about_a_large_file_name_it(flows, tmp_path, ranks):
    path = padded(flows, tmp_path / "m.mps", lambda text: text.replace("ROWS", "ROWS\n Q r"))
    with pytest.raises(ritzlp.InputError, match=re.escape(f"{path}:3: expected a row type")):
        ritzlp.read(path).solve(ranks=ranks)
    padded(flows, path, lambda text: text + "more\n")
    with pytest.warns(UserWarning, match=re.escape(str(path)) + r":\d+: 'more' follows ENDATA"):
        ritzlp.read(path).solve(ranks=ranks, max_iterations=0)


def test_an_error_in_the_job_is_raised_here(monkeypatch):
    monkeypatch.delenv("RITZLP_LAUNCHER")  # plain mpirun, perhaps with too few cores
    with pytest.raises(ritzlp.InputError, match="cost"):
        ritzlp.Model([np.inf], [[1]]).solve(ranks=3)


@pytest.mark.parametrize("launcher, cause", [
    ("absent-launcher", "apt-get install openmpi-bin"),
    ("sh -c 'exec \"$@\"'", "2 ranks were asked for, but MPI finds 1"),
])
def test_a_launcher_that_does_not_work_is_explained(monkeypatch, launcher, cause):
    monkeypatch.setenv("RITZLP_LAUNCHER", launcher)
    with pytest.raises(ritzlp.SolverError, match=cause):
        ritzlp.linprog([1], ranks=2)


def under_launcher(root, ranks, *arguments):
    done = subprocess.run([root / "scripts" / "launch", str(ranks), sys.executable, *arguments],
                          capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_a_communicator(root, flows):
    script = root / "tests" / "python" / "on_a_communicator.py"
    optimum = repr(ritzlp.read(flows).solve().objective)
    assert under_launcher(root, 3, "-m", "mpi4py", script, flows, optimum) == "all held\n"


def test_one_process_of_a_launched_script_solves_without_the_others(root):
    script = """if True:
        import os, ritzlp
        if os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK")) == "1":
            print([ritzlp.linprog([1], bounds=(3, 4), ranks=ranks).fun for ranks in (1, 2)])"""
    assert under_launcher(root, 2, "-c", script) == "[3.0, 3.0]\n"


@pytest.mark.parametrize("ranks", [1, 2])
def test_ctrl_c_stops_the_solve_and_its_checkpoint_goes_on(command, tmp_path, ranks):
    subprocess.run([command, "generate", "pds", tmp_path / "m.mps", "--nonzeros", "2e5"],
                   check=True)
    script = f"""if True:
        import signal, ritzlp
        signal.signal(signal.SIGINT, signal.default_int_handler)
        model = ritzlp.read("m.mps")
        try:
            model.solve(ranks={ranks}, log=True, checkpoint="state", preset="paper")
        except KeyboardInterrupt:
            record = model.solve(checkpoint="state", preset="paper", max_iterations=0).record
            print("stopped", record["status"], record["resumed_from"])"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, text=True,
                          stdout=subprocess.PIPE) as child:
        next(line for line in child.stdout if line.startswith("   2 "))
        child.send_signal(signal.SIGINT)
        word, status, iteration = child.communicate(timeout=300)[0].split()[-3:]
    assert (word, status) == ("stopped", "iteration_limit") and int(iteration) >= 2
