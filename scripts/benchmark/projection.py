"""Projects the time of a solve to more ranks than were measured, from counted work and messages."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import linear_regression

from .tables import markdown

SERIAL_PHASES = ("read", "presolve", "check")
PARALLEL_PHASES = ("factor", "basis", "cg", "step")


@dataclass(frozen=True)
class Counts:
    """What the projection uses of one run."""

    ranks: int
    rows: int  # of the presolved model
    border_rows: int
    cg_iterations: int
    busiest_work: float
    messages: int  # over all ranks
    message_bytes: int
    reductions: int  # on one rank
    phases: dict[str, float]  # seconds

    @property
    def passes(self) -> float:
        """One pass up or down the separator tree sends a message along each of its edges."""
        return self.messages / (self.ranks - 1)


def depth(ranks: int) -> int:
    return (ranks - 1).bit_length()


def power_law(points: Sequence[tuple[int, float]]) -> Callable[[int], float]:
    """y = a ranks^b with b >= 0, through the last point and with the least-squares slope."""
    logs = [(math.log(ranks), math.log(y)) for ranks, y in points if y > 0]
    slope = 0.0
    if len(logs) > 1:
        slope = max(slope, linear_regression([x for x, _ in logs], [y for _, y in logs]).slope)
    last_ranks, last_y = points[-1]
    return lambda ranks: float(last_y * (ranks / last_ranks) ** slope)


class Projection:
    """From runs by rising rank count: one on 1 rank, and at least two on more."""

    def __init__(self, runs: Sequence[Counts], latency: float, bandwidth: float) -> None:
        self.serial, *self.parallel = runs
        self.latency, self.bandwidth = latency, bandwidth  # seconds, and bytes a second
        self.border_rows = power_law([(run.ranks, run.border_rows) for run in self.parallel])
        self.message_size = power_law(
            [(run.ranks, run.message_bytes / run.messages) for run in self.parallel])
        pairs = [(run.border_rows / run.rows, self.work_share(run) - 1 / run.ranks)
                 for run in self.parallel]
        squares = sum(border**2 for border, _ in pairs)
        products = sum(border * excess for border, excess in pairs)
        self.border_cost = max(0.0, products / squares) if squares else 0.0

    def work_share(self, run: Counts) -> float:
        return run.busiest_work / self.serial.busiest_work

    def border_share(self, ranks: int) -> float:
        return min(1.0, self.border_rows(ranks) / self.serial.rows)

    def fitted_share(self, ranks: int) -> float:
        return 1 / ranks + self.border_cost * self.border_share(ranks)

    def terms(self, ranks: int) -> dict[str, float]:
        """Seconds by cause."""
        first, last = self.parallel[0], self.parallel[-1]
        iterating = sum(self.serial.phases[name] for name in PARALLEL_PHASES)
        hop = self.latency + self.message_size(ranks) / self.bandwidth
        return {
            "rank 0 alone": sum(self.serial.phases[name] for name in SERIAL_PHASES),
            "partition": first.phases["partition"] * depth(ranks) / depth(first.ranks),
            "interior": iterating / ranks,
            "border": iterating * self.border_cost * self.border_share(ranks),
            "messages": last.passes * depth(ranks) * hop,
            "reductions": last.reductions * depth(ranks) * self.latency,
        }

    def assumptions(self) -> str:
        first, last = self.parallel[0], self.parallel[-1]
        per_cg = max(1, last.cg_iterations)
        return f"""\
These are not measurements. With p ranks on cores of their own, and a tree of depth d = ⌈log₂ p⌉:

- Reading, presolve and the final check take rank 0 as long as in the 1-rank run. Partitioning
  grows as d from the {first.ranks}-rank run. The start of MPI is left out.
- The busiest rank does 1/p + {self.border_cost:.2f} f of the 1-rank run's work, at that run's \
speed. The factor is a
  least-squares fit, and also absorbs imbalance and added iterations. The border's share f of the
  rows and the size of a message follow power laws in p, fitted to the runs.
- As on {last.ranks} ranks, there are {last.cg_iterations:,} CG iterations, with \
{last.passes / per_cg:.1f} passes along the tree and {last.reductions / per_cg:.1f} reductions
  for each, set-up included. A pass is d messages in a row, and a reduction costs d latencies.
- The network is assumed to have a latency of {self.latency * 1e6:g} µs and a bandwidth of \
{self.bandwidth / 1e9:g} GB/s.
"""

    def render(self, targets: Sequence[int]) -> str:
        one_rank = sum(self.serial.phases[name]
                       for name in (*SERIAL_PHASES, "partition", *PARALLEL_PHASES))
        rows = [["ranks", "border rows", *self.terms(1), "total", "speed-up", "largest term"]]
        for ranks in targets:
            terms = self.terms(ranks)
            total = sum(terms.values())
            rows.append([f"{ranks:,}", f"{self.border_share(ranks):.1%}",
                         *(f"{seconds:.2f}" for seconds in (*terms.values(), total)),
                         f"{one_rank / total:.1f}", max(terms, key=terms.__getitem__)])
        fit = [["ranks", "counted", "fitted"]]
        fit += [[str(run.ranks), f"{self.work_share(run):.3f}",
                 f"{self.fitted_share(run.ranks):.3f}"] for run in self.parallel]
        return "\n".join([markdown("Projection, in seconds", rows), self.assumptions(),
                          markdown("The fit: the busiest rank's share of the 1-rank work", fit)])
