"""Times one whole process."""

import os
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

KILL_GRACE_SECONDS = 10


@dataclass(frozen=True)
class Finished:
    seconds: float
    peak_mb: float  # of the largest process, if it started others
    timed_out: bool
    output: str
    cpu_seconds: float  # user and system, with those of the processes that it waited for


def run_timed(command: list[str], folder: Path, limit: float) -> Finished:
    """Runs `command` in `folder`, and ends it after `limit` seconds."""
    log = folder / "output.log"
    with log.open("wb") as output:
        start = time.perf_counter()
        with subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        ) as child:
            timers = [
                threading.Timer(limit, child.terminate),
                threading.Timer(limit + KILL_GRACE_SECONDS, child.kill),
            ]
            try:
                for timer in timers:
                    timer.start()
                _, status, usage = os.wait4(child.pid, 0)
                seconds = time.perf_counter() - start
                child.returncode = os.waitstatus_to_exitcode(status)
            finally:
                for timer in timers:
                    timer.cancel()
                child.terminate()  # does nothing unless the wait was interrupted
    text = log.read_text(encoding="utf-8", errors="replace")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Finished(seconds, usage.ru_maxrss / 1024, seconds >= limit, text, cpu_seconds)
