"""The study's tables of solves, in Markdown."""

from collections.abc import Callable, Sequence
from statistics import geometric_mean

from benchmark.tables import markdown

from .plan import BASES, COLUMNS, Task, Words, varied
from .published import GRIDS, RULES, TABLE_1, TABLE_2, TABLE_2_PROBLEMS
from .runs import Outcome, Outcomes

TOTALS: dict[str, Callable[[Outcome], float]] = {
    "solved": lambda run: run.solved,
    "switched": lambda run: run.switch is not None,
    "at the time limit": lambda run: run.verdict == "limit",
    "failed or wrong": lambda run: not run.solved and run.verdict != "limit",
    "CG iterations": lambda run: run.count("cg_iterations"),
    "seconds": lambda run: run.seconds,
}
COSTS = ("CG iterations", "seconds")


def number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"


def ratio(top: float, bottom: float) -> str:
    return f"{top / bottom:.2f}" if bottom else "-"


def cell(switch: int | None, seconds: float, verdict: str) -> str:
    return f"{seconds:.2f} ({switch or '-'})" + ("" if verdict == "ok" else f" {verdict}")


def show(run: Outcome) -> str:
    return cell(run.switch, run.seconds, run.verdict)


def label(name: str) -> str:
    return name.replace("-standin", " (stand-in)")


def runs_of(outcomes: Outcomes, names: Sequence[str], options: Words) -> list[Outcome]:
    return [outcomes[Task(name, options)] for name in names]


def totals(runs: Sequence[Outcome]) -> dict[str, float]:
    return {name: sum(map(measure, runs)) for name, measure in TOTALS.items()}


def table_1(outcomes: Outcomes, names: Sequence[str]) -> str:
    rows = [["instance", *(f"paper: {rule}" for rule in RULES), *COLUMNS]]
    for name in names:
        theirs = [cell(switch, seconds, "ok" if optimal else "failed")
                  for switch, seconds, optimal in TABLE_1[name]]
        ours = [show(outcomes[Task(name, words)]) for words in COLUMNS.values()]
        rows.append([label(name), *theirs, *ours])
    return markdown("Seconds (iteration of the switch)", rows)


def time_ratio(top: Outcome, bottom: Outcome) -> tuple[str, float | None]:
    """Its text, and its value if both runs solved. A run at the limit makes it a bound."""
    bound = {("ok", "ok"): "", ("limit", "ok"): ">", ("ok", "limit"): "<"}.get(
        (top.verdict, bottom.verdict))
    if bound is None:
        return "-", None
    value = top.seconds / bottom.seconds
    return f"{bound}{value:.2f}", None if bound else value


def with_mean(cells: Sequence[tuple[str, float | None]]) -> list[str]:
    values = [value for _, value in cells if value is not None]
    mean = f"{geometric_mean(values):.2f} ({len(values)})" if values else "-"
    return [*(text for text, _ in cells), mean]


def table_1_ratios(outcomes: Outcomes, names: Sequence[str]) -> str:
    def theirs(rule: str) -> list[Outcome]:
        entries = [TABLE_1[name][RULES.index(rule)] for name in names]
        return [Outcome("ok" if optimal else "failed", seconds, {})
                for _, seconds, optimal in entries]

    def column(heading: str, top: list[Outcome], bottom: list[Outcome]) -> list[str]:
        return [heading, *with_mean(list(map(time_ratio, top, bottom)))]

    ritz = runs_of(outcomes, names, COLUMNS["ritz"])
    columns = [["instance", *map(label, names), "geometric mean (instances)"]]
    for name, words in COLUMNS.items():
        if name == "ritz":
            continue
        if name in RULES:
            columns.append(column(f"paper: {name}", theirs(name), theirs("ritz")))
        columns.append(column(name, runs_of(outcomes, names, words), ritz))
    return markdown("Time over that of `ritz`", list(zip(*columns)))


def table_2(outcomes: Outcomes, names: Sequence[str]) -> str:
    ours = [totals(runs_of(outcomes, names, words)) for words in COLUMNS.values()]
    common = [name for name in names
              if all(outcomes[Task(name, words)].solved for words in COLUMNS.values())]
    shared = [totals(runs_of(outcomes, common, words)) for words in COLUMNS.values()]
    ritz, blank = RULES.index("ritz"), [""] * len(RULES)

    def over_ritz(values: Sequence[float]) -> list[str]:
        return [ratio(value, values[ritz]) for value in values]

    rows = [["", *(f"paper: {rule}" for rule in RULES), *COLUMNS],
            ["problems", *[str(TABLE_2_PROBLEMS)] * len(RULES), *[str(len(names))] * len(ours)]]
    for total in TOTALS:
        theirs = list(map(number, TABLE_2[total])) if total in TABLE_2 else blank
        rows.append([total, *theirs, *(number(each[total]) for each in ours)])
    for cost in COSTS:
        rows.append([f"{cost} over `ritz`", *over_ritz(TABLE_2[cost]),
                     *over_ritz([each[cost] for each in ours])])
        rows.append([f"the same, on the {len(common)} that all solved", *blank,
                     *over_ritz([each[cost] for each in shared])])
    return markdown("Totals", rows) + "\n" + unsolved(outcomes, names)


def unsolved(outcomes: Outcomes, names: Sequence[str]) -> str:
    lines = []
    for column, words in COLUMNS.items():
        missed = [name if run.verdict == "limit" else f"{name} ({run.verdict})"
                  for name, run in zip(names, runs_of(outcomes, names, words)) if not run.solved]
        if missed:
            lines.append(f"- `{column}`: {', '.join(missed)}\n")
    return "Unsolved, at the time limit unless marked:\n\n" + "".join(lines) if lines else ""


def sweeps(outcomes: Outcomes, names: Sequence[str]) -> str:
    shown = ("solved", "switched", *COSTS)
    rows = [["setting", *shown, *(f"{cost} over the preset's" for cost in COSTS)]]
    preset = totals(runs_of(outcomes, names, COLUMNS["ritz"]))
    rows.append(["the preset", *(number(preset[total]) for total in shown), "", ""])
    for option, (chosen, grid) in GRIDS.items():
        for value in (each for each in grid if each != chosen):
            found = totals(runs_of(outcomes, names, varied(option, value)))
            rows.append([f"`{option} {value}`", *(number(found[total]) for total in shown),
                         *(ratio(found[cost], preset[cost]) for cost in COSTS)])
    return markdown(f"Totals over {', '.join(names)}", rows)


def bases(outcomes: Outcomes, names: Sequence[str]) -> str:
    def iterations(run: Outcome) -> str:
        return f"{run.count('ipm_iterations')} / {run.count('cg_iterations'):,}"

    runs = {basis: runs_of(outcomes, names, words) for basis, words in BASES.items()}
    columns = [["instance", *names, "geometric mean (instances)"]]
    for basis, each in runs.items():
        columns.append([f"{basis}: seconds (switch)", *map(show, each), ""])
        columns.append(["iterations / CG", *map(iterations, each), ""])
    ratios = list(map(time_ratio, runs["norm"], runs["maintained"]))
    columns.append(["time, norm over maintained", *with_mean(ratios)])
    return markdown("Under the preset", list(zip(*columns)))
