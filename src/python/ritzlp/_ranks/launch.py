"""Solves in a job of its own, whose ranks run worker.py.

The task and the answer pass through a private folder, which only rank 0 needs to see. The job stops
when its standard input closes, so it also ends if this process is killed.
"""

from __future__ import annotations

import collections
import json
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import _core
from .._data import Fields
from .task import Callback, Task, Write

TASK, ANSWER = "task.pickle", "answer.pickle"
LOG_MARK = "ritzlp | "  # sets the log's lines apart from the launcher's messages
ITERATION_MARK = "ritzlp ? "  # rank 0 then waits for one of two characters on its input
GO_ON, STOP = "+", "-"
GRACE_SECONDS = 2


def launch(ranks: int, *arguments: str) -> subprocess.Popen[str]:
    launcher, environment = _core.plan_launch(ranks)
    environment.setdefault(b"GLIBC_TUNABLES", b"glibc.malloc.hugetlb=1")  # huge pages
    # `python -m` would put the working folder on the path, where a file could hide a module.
    start = ("import sys; sys.path[0] = sys.argv.pop(1); "
             "import ritzlp._ranks.worker as worker; worker.main()")
    home = str(Path(__file__).absolute().parents[2])
    command = [*map(os.fsdecode, launcher), sys.executable, "-c", start, home, *arguments]
    try:
        # In a session of its own the job does not get the terminal's Ctrl-C, which would kill it.
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, env=environment, encoding="utf-8",
                                errors="replace", start_new_session=True)
    except OSError as error:
        raise _core.SolverError(
            f"cannot run {command[0]}: {error.strerror}. On Debian or Ubuntu, run "
            "'sudo apt-get install openmpi-bin', or name a launcher in RITZLP_LAUNCHER") from None


def stop(job: subprocess.Popen[str], saves_state: bool) -> None:
    """Asks the job to stop. It is waited for while it saves a checkpoint, or else briefly."""
    try:
        job.communicate(timeout=None if saves_state else GRACE_SECONDS)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        job.terminate()  # a launcher then kills its ranks
        try:
            job.communicate(timeout=2 * GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            job.kill()


def solve_in_job(task: Task, ranks: int, write: Write | None, callback: Callback | None) -> Fields:
    with tempfile.TemporaryDirectory(prefix="ritzlp-") as folder:
        with open(Path(folder, TASK), "wb") as file:
            pickle.dump((task, callback is not None), file, pickle.HIGHEST_PROTOCOL)
        settings = json.dumps({name: value.hex() for name, value in task.settings.items()})
        messages: collections.deque[str] = collections.deque(maxlen=40)
        with launch(ranks, folder, str(ranks), "file" if task.file else "model", settings) as job:
            assert job.stdin is not None and job.stdout is not None
            try:
                for line in job.stdout:
                    if callback and line.startswith(ITERATION_MARK):
                        job.stdin.write(STOP if callback(line.removeprefix(ITERATION_MARK))
                                        else GO_ON)
                        job.stdin.flush()
                    elif not line.startswith(LOG_MARK):
                        messages.append(line)
                    elif write:
                        write(line.removeprefix(LOG_MARK))
            except BaseException:
                stop(job, "checkpoint" in task.settings)
                raise
        if not Path(folder, ANSWER).exists():
            raise _core.SolverError(f"the job ended with code {job.returncode} and no answer:\n"
                                    + "".join(messages))
        with open(Path(folder, ANSWER), "rb") as source:
            answer: Fields | Exception = pickle.load(source)
    if isinstance(answer, Exception):
        raise answer
    return answer
