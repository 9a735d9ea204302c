"""Which runs the study consists of."""

from dataclasses import dataclass

from .published import GRIDS, RULES, TABLE_1

Words = tuple[str, ...]

PRESET = ("--preset", "paper")
COLUMNS: dict[str, Words] = {
    **{rule: (*PRESET, "--heuristic", rule) for rule in (*RULES, "ritz-cost")},
    "defaults": (),
}
RITZ = COLUMNS["ritz"]
BASES = {"maintained": RITZ, "norm": (*RITZ, "--basis", "norm")}
# The audit needs both phases. bocanegra switches on every model, once x'z has fallen far enough.
AUDITS = {
    "preset": COLUMNS["bocanegra"],
    "defaults": ("--heuristic", "bocanegra", "--eta", "5", "--eta-max", "20"),
}

TABLE_2_FOLDERS = ("netlib", "kennington")
SWEEP_SET = "25fv47 agg2 bnl2 finnis ken-07 scrs8".split()
BASIS_SET = "25fv47 agg2 agg3 bnl2 finnis grow15 grow22 ken-07 pilotnov scrs8".split()
AUDIT_SET = "adlittle bandm blend brandy e226 israel lotfi sc105 scagr7 share1b".split()


@dataclass(frozen=True)
class Task:
    instance: str
    options: Words
    audit: bool = False


@dataclass(frozen=True)
class Figure:
    instance: str
    curves: dict[str, Words]  # by label
    caption: str


def varied(option: str, value: str) -> Words:
    """The preset with one setting changed. The paper's own value shares the tables' run."""
    return RITZ if value == GRIDS[option][0] else (*RITZ, option, value)


FIGURES = {
    "ken-18": Figure("ken-18", {"ken-18, --preset paper": RITZ},
                     "Figure 1: κ and CG iterations on ken-18"),
    "25fv47": Figure("25fv47",
                     {f"25fv47, η = {eta}": varied("--eta", eta) for eta in ("5", "10", "20")},
                     "Figure 2: 25fv47 with η = 5, 10 and 20"),
    "rules": Figure("ken-13", {f"ken-13, {name}": words for name, words in COLUMNS.items()},
                    "The rules side by side on ken-13"),
}


@dataclass(frozen=True)
class Plan:
    """The instances of each part."""

    table_1: list[str]
    table_2: list[str]
    sweep: list[str]
    basis: list[str]
    audit: list[str]
    figures: dict[str, Figure]

    def tasks(self) -> list[Task]:
        tasks = [Task(name, words) for name in self.table_1 + self.table_2
                 for words in COLUMNS.values()]
        tasks += [Task(figure.instance, words) for figure in self.figures.values()
                  for words in figure.curves.values()]
        tasks += [Task(name, varied(option, value)) for name in self.sweep
                  for option, (_, grid) in GRIDS.items() for value in grid]
        tasks += [Task(name, words) for name in self.basis for words in BASES.values()]
        tasks += [Task(name, words, True) for name in self.audit for words in AUDITS.values()]
        return list(dict.fromkeys(tasks))


def make_plan(table_2: list[str], only: list[str] | None) -> Plan:
    def kept(names: list[str]) -> list[str]:
        return [name for name in names if only is None or name in only]

    figures = {name: figure for name, figure in FIGURES.items() if kept([figure.instance])}
    return Plan(kept(list(TABLE_1)), kept(table_2), kept(SWEEP_SET), kept(BASIS_SET),
                kept(AUDIT_SET), figures)
