"""Markdown tables of times, memory and their ratios."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, median

from .instances import Instance
from .solvers import Sample, judge

# From best to worst. The first three reached the answer, so their times can be compared.
VERDICTS = ("ok", "unchecked", "imprecise", "limit", "failed", "WRONG")
BEST_HIGHS = "best HiGHS"
BEST_PEER = "best peer"
GROUPS = {BEST_HIGHS: ("ipx", "hipo"), BEST_PEER: ("clp", "ipx", "hipo")}


@dataclass(frozen=True)
class Cell:
    """One solver on one instance: medians over the repeats, and the worst verdict."""

    seconds: float
    peak_mb: float
    verdict: str
    iterations: str

    @property
    def solved(self) -> bool:
        return self.verdict in VERDICTS[:3]


Row = dict[str, Cell]  # by solver label
Results = dict[str, Row]  # by instance name


def summarize(samples: Sequence[Sample], instance: Instance, cpu: bool = False) -> Cell:
    record = samples[0].record
    return Cell(
        median(cpu and sample.cpu_seconds or sample.seconds for sample in samples),
        median(sample.peak_mb for sample in samples),
        max((judge(sample, instance) for sample in samples), key=VERDICTS.index),
        f"{record['ipm_iterations']} / {record['cg_iterations']}" if record else "",
    )


def markdown(title: str, rows: Sequence[Sequence[str]]) -> str:
    cells = [[text.replace("|", "\\|") for text in row] for row in rows]
    widths = [max(3, *map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    lines = [
        " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells
    ]
    return f"### {title}\n\n" + "".join(f"| {line} |\n" for line in lines)


def by_solver(
    title: str, results: Results, labels: Sequence[str], show: Callable[[Cell], str]
) -> str:
    rows = [[name, *(show(row[label]) for label in labels)] for name, row in results.items()]
    return markdown(title, [["instance", *labels], *rows])


def show_cost(cell: Cell) -> str:
    return f"{cell.seconds:.2f} ({cell.peak_mb:.0f})" + (
        "" if cell.verdict == "ok" else f" {cell.verdict}"
    )


def baseline(row: Row, label: str) -> Cell:
    """For a group, its fastest member that has the answer, or else the first to be cut off."""
    cells = [row[member] for member in GROUPS.get(label, (label,))]
    return min(cells, key=lambda cell: (0 if cell.solved else 1 if cell.verdict == "limit" else 2,
                                        cell.seconds))


def ratio_column(
    results: Results, ours: str, theirs: str, measure: Callable[[Cell], float]
) -> list[str]:
    """A ratio for each instance, then their geometric mean. `<`: the baseline hit the limit."""
    column, ratios = [], []
    for row in results.values():
        top, bottom = row[ours], baseline(row, theirs)
        comparable = top.solved and (bottom.solved or bottom.verdict == "limit")
        if not comparable or min(measure(top), measure(bottom)) <= 0:
            column.append("-")
            continue
        ratios.append(measure(top) / measure(bottom))
        column.append(f"{'' if bottom.solved else '<'}{ratios[-1]:.2f}")
    if not ratios:
        return [*column, "-"]
    bound = "<" if any(text.startswith("<") for text in column) else ""
    share = "" if len(ratios) == len(results) else f" ({len(ratios)} of {len(results)})"
    return [*column, f"{bound}{geometric_mean(ratios):.2f}{share}"]


def ratio_table(results: Results, ours: str, baselines: Sequence[str]) -> str:
    measures: dict[str, Callable[[Cell], float]] = {
        "time": lambda cell: cell.seconds,
        "memory": lambda cell: cell.peak_mb,
    }
    columns = [["instance", *results, "geometric mean"]]
    for name, measure in measures.items():
        for theirs in baselines:
            columns.append([f"{name} / {theirs}", *ratio_column(results, ours, theirs, measure)])
    return markdown(f"Ratios of {ours}", list(zip(*columns)))


def render(results: Results, ours: Sequence[str], peers: Sequence[str]) -> str:
    """Each of `ours` is set against the peers, and against the first of `ours`."""
    labels = [*ours, *peers]
    parts = [
        by_solver("Seconds (peak MB over all ranks)", results, labels, show_cost),
        by_solver("Iterations: interior point / CG", results, ours, lambda cell: cell.iterations),
    ]
    for label in ours:
        baselines = [*peers, *(name for name, group in GROUPS.items() if set(group) <= set(peers))]
        baselines += [ours[0]] if label != ours[0] else []
        if baselines:
            parts.append(ratio_table(results, label, baselines))
    counts = [["solver", *VERDICTS]]
    for label in labels:
        verdicts = [row[label].verdict for row in results.values()]
        counts.append([label, *(str(verdicts.count(verdict)) for verdict in VERDICTS)])
    return "\n".join([*parts, markdown("Answers", counts)])
