"""How each solver is run, and how its answer is read and judged."""

import json
import math
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from .instances import Instance
from .process import run_timed

LAUNCH = Path(__file__).resolve().parent.parent / "launch"
PROVEN = ("optimal", "infeasible", "unbounded")
CLP_STATUSES = {"primalinfeasible": "infeasible", "dualinfeasible": "unbounded"}
# Clp solves the dual of a tall model. It prints that objective in full, and the model's rounded.
CLP_PRIMAL_OBJECTIVE = r"dual back to primal - objective value is (\S+)"
# ritzlp stops itself at the limit; this much later it is taken to hang.
OVERRUN_SECONDS = 30


@dataclass(frozen=True)
class Sample:
    status: str
    objective: float | None
    seconds: float
    peak_mb: float  # summed over ranks
    output: str
    record: dict[str, Any] | None = None  # ritzlp's --json
    verified: bool | None = None
    cpu_seconds: float | None = None


def judge(sample: Sample, instance: Instance) -> str:
    """One of: ok, unchecked, imprecise, limit, failed, WRONG."""
    if sample.status == "time_limit":
        return "limit"
    if sample.verified is False:
        return "WRONG"
    if sample.status not in PROVEN:
        # HiGHS can end at the optimum with the status "Unknown". Its time still counts.
        near = sample.status == "unknown" and instance.has_objective(sample.objective)
        return "imprecise" if near else "failed"
    if instance.status is None:
        return "ok" if sample.verified else "unchecked"
    if sample.status == "optimal" and not instance.has_objective(sample.objective):
        return "WRONG"
    return "ok" if sample.status == instance.status else "WRONG"


class Solver(Protocol):
    @property
    def label(self) -> str:
        """The heading of its column."""

    def run(self, model: Path, limit: float, relax: bool = False) -> Sample:
        """Solves `model`, and may write beside it."""


@dataclass(frozen=True)
class Ritzlp:
    program: Path
    ranks: int
    options: tuple[str, ...] = ()
    verify: bool = False
    name: str = "ritzlp"
    launcher: Path = LAUNCH
    writes_solution: bool = False  # also without `verify`

    @property
    def label(self) -> str:
        return " ".join((self.name, f"n={self.ranks}", *self.options))

    def run(self, model: Path, limit: float, relax: bool = False) -> Sample:
        record_path, solution = model.with_name("record.json"), model.with_name("solution.json")
        record_path.unlink(missing_ok=True)
        command = [str(self.launcher), str(self.ranks), str(self.program), str(model)]
        command += ["--json", str(record_path), "--time-limit", str(limit), *self.options]
        command += ["--relax"] if relax else []
        if self.verify or self.writes_solution:
            command += ["--solution", str(solution)]
        finished = run_timed(command, model.parent, limit + OVERRUN_SECONDS)
        if finished.timed_out or not record_path.exists():
            status = "hung" if finished.timed_out else "error"
            return Sample(status, None, finished.seconds, finished.peak_mb, finished.output,
                          cpu_seconds=finished.cpu_seconds)
        record = json.loads(record_path.read_text(encoding="utf-8"))
        checks = self.verify and record["status"] in PROVEN
        return Sample(
            record["status"],
            record["objective"],
            finished.seconds,
            sum(record["peak_rss_mb"]),
            finished.output,
            record,
            self.accepts(model, solution, record) if checks else None,
            finished.cpu_seconds,
        )

    def accepts(self, model: Path, solution: Path, record: dict[str, Any]) -> bool:
        command = [str(self.program), "verify", str(model), str(solution)]
        command += ["--tol", str(record["options"]["tol"]), "--" + record["model"]["sense"]]
        command += ["--relax"]  # the solve has refused integer columns unless it relaxed them
        return subprocess.run(command, capture_output=True, check=False).returncode == 0


@dataclass(frozen=True)
class Peer:
    label: str
    program: str
    options: tuple[str, ...]
    status_pattern: str
    objective_pattern: str
    relaxing: str = ""  # the options file that makes it solve a relaxation, if it needs one

    def available(self) -> bool:
        return shutil.which(self.program) is not None

    def run(self, model: Path, limit: float, relax: bool = False) -> Sample:
        program = Path(shutil.which(self.program) or self.program).absolute()
        command = [str(program), str(model), *self.options]
        if relax and self.relaxing:
            model.with_name("relax.opt").write_text(self.relaxing, encoding="utf-8")
            command += ["--options_file", "relax.opt"]
        finished = run_timed(command, model.parent, limit)
        statuses = re.findall(self.status_pattern, finished.output, re.MULTILINE)
        objectives = re.findall(self.objective_pattern, finished.output, re.MULTILINE)
        status = statuses[-1].strip().lower() if statuses else "error"
        objective = float(objectives[-1]) if objectives else None
        if objective and (primal := re.search(CLP_PRIMAL_OBJECTIVE, finished.output)):
            objective = math.copysign(objective, float(primal[1]))
        return Sample(
            "time_limit" if finished.timed_out else CLP_STATUSES.get(status, status),
            objective,
            finished.seconds,
            finished.peak_mb,
            finished.output,
            cpu_seconds=finished.cpu_seconds,
        )


def highs(solver: str, threads: int) -> Peer:
    options = ("--solver", solver, "--threads", str(threads), "--run_crossover", "off")
    patterns = r"^Model status +: (.*)", r"^Objective value +: +(\S+)"
    return Peer(solver, "highs", options, *patterns, relaxing="solve_relaxation = true\n")


def known_peers(threads: int = 2) -> dict[str, Peer]:
    """By label. `threads` is for HiGHS; Clp has one."""
    clp = Peer("clp", "clp", ("-dualsimplex",), r"^(?:Clp0032I )?(\w+) objective \S+ - ",
               r"^(?:Clp0032I )?\w+ objective (\S+) - ")
    return {peer.label: peer for peer in (clp, highs("ipx", threads), highs("hipo", threads))}
