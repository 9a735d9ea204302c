"""Runs the built command under mpirun, and reads its record."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
RITZLP = Path(os.environ.get("RITZLP_BUILD", ROOT / "build")).resolve() / "ritzlp"
LAUNCH = ROOT / "scripts" / "launch"


@dataclass(frozen=True)
class Run:
    record: dict[str, Any]
    seconds: float  # of the whole job, mpirun included

    def phase(self, name: str) -> float:
        return float(sum(each["seconds"] for each in self.record["phases"] if each["name"] == name))

    def matches(self, other: "Run") -> bool:
        ours, theirs = self.record["objective"], other.record["objective"]
        return bool(self.record["status"] == other.record["status"] == "optimal"
                    and abs(ours - theirs) <= 1e-7 * max(1, abs(theirs)))


def solve(folder: Path, ranks: int, *arguments: object, code: int = 0,
          timeout: float | None = None) -> Run:
    """Runs in `folder`, and ends this script unless the job ends with `code`."""
    record = folder / "record.json"
    record.unlink(missing_ok=True)
    command = [str(word) for word in (LAUNCH, ranks, RITZLP, *arguments, "--json", record)]
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as job:
        try:
            output, _ = job.communicate(timeout=timeout)
        finally:
            job.terminate()  # does nothing unless the wait was cut short
    seconds = time.perf_counter() - start
    if job.returncode != code:
        raise SystemExit(f"{output}\n{' '.join(command)}: exit code {job.returncode}, not {code}")
    return Run(json.loads(record.read_text(encoding="utf-8")), seconds)
