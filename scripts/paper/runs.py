"""Carries out tasks, and keeps each outcome in a journal so that a stopped study can go on."""

import hashlib
import json
import sys
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmark.instances import Instance
from benchmark.process import run_timed
from benchmark.solvers import OVERRUN_SECONDS, Sample, judge

from .plan import Task


@dataclass(frozen=True)
class Outcome:
    verdict: str  # as scripts/bench judges it
    seconds: float  # CPU time of the whole process
    record: dict[str, Any]  # ritzlp's --json; empty if it wrote none

    @property
    def solved(self) -> bool:
        return self.verdict == "ok"

    @property
    def switch(self) -> int | None:
        iteration: int | None = self.record.get("switch_iteration")
        return iteration

    def count(self, field: str) -> int:
        return int(self.record.get(field, 0))


Outcomes = Mapping[Task, Outcome]


def run_task(program: Path, task: Task, instance: Instance, limit: float) -> Outcome:
    """Without mpirun, which would bind the runs of all jobs to the same core."""
    with tempfile.TemporaryDirectory(prefix="ritzlp-study-") as scratch:
        folder = Path(scratch)
        # Lone Open MPI processes share a session folder, and one that ends may remove it under
        # one that starts.
        command = ["env", f"TMPDIR={folder}", str(program), *(["audit"] if task.audit else [])]
        command += [instance.unpack(folder).name]
        command += ["--json", "record.json", "--time-limit", str(limit), *task.options]
        finished = run_timed(command, folder, limit + OVERRUN_SECONDS)
        path = folder / "record.json"
        record = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    status = "time_limit" if finished.timed_out else record.get("status", "error")
    if status == "interrupted":
        raise KeyboardInterrupt
    if status == "error":
        print(*finished.output.splitlines()[-5:], sep="\n", file=sys.stderr)
    for finding in record.get("audit", []):
        del finding["spectrum"]
    sample = Sample(status, record.get("objective"), finished.seconds, finished.peak_mb, "")
    return Outcome(judge(sample, instance), finished.cpu_seconds, record)


class Journal:
    """A line of JSON for each run. Only those of the same program and limit are used again."""

    def __init__(self, path: Path, program: Path, limit: float) -> None:
        self.path, self.program, self.limit = path, program, limit
        self.conditions = [hashlib.sha256(program.read_bytes()).hexdigest(), limit]
        self.outcomes: dict[Task, Outcome] = {}
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a+b") as file:
            file.seek(0)
            # A kill may have left half a line.
            whole, newline, _ = file.read().rpartition(b"\n")
            file.truncate(len(whole + newline))
        for entry in map(json.loads, whole.splitlines()):
            # A run that wrote no record may have been killed along with the study.
            if entry["conditions"] == self.conditions and entry["outcome"]["record"]:
                task = Task(entry["instance"], tuple(entry["options"]), entry["audit"])
                self.outcomes[task] = Outcome(**entry["outcome"])

    def add(self, task: Task, outcome: Outcome) -> None:
        self.outcomes[task] = outcome
        entry = {**vars(task), "conditions": self.conditions, "outcome": vars(outcome)}
        with self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    def complete(self, tasks: Sequence[Task], instances: Mapping[str, Instance], jobs: int) -> None:
        """Runs those of `tasks` that it does not hold."""
        missing = [task for task in tasks if task not in self.outcomes]
        print(f"{len(missing)} of {len(tasks)} runs to do", file=sys.stderr)
        pool = ThreadPoolExecutor(jobs)
        try:
            pending = {
                pool.submit(run_task, self.program, task, instances[task.instance], self.limit):
                task for task in missing
            }
            for number, future in enumerate(as_completed(pending), 1):
                task, outcome = pending[future], future.result()
                self.add(task, outcome)
                print(f"{number:4} {task.instance:<14} {outcome.seconds:6.2f} s",
                      f"{outcome.verdict:<6}", *(["audit"] if task.audit else []), *task.options,
                      file=sys.stderr, flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
