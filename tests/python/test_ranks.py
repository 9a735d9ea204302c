"""Jobs of several ranks, communicators, and stopping a solve."""

import io
import os
import signal
import subprocess
import sys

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
