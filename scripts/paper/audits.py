"""The study's tables of the Ritz values' errors, in Markdown."""

from collections.abc import Sequence
from statistics import median
from typing import Any

from benchmark.tables import markdown

from .plan import AUDITS, Task
from .runs import Outcomes

Finding = dict[str, Any]  # an entry of "audit" in the record
PHASES = ("ccf", "splitting")


def findings(outcomes: Outcomes, names: Sequence[str], setting: str, phase: str) -> list[Finding]:
    """Of the iterations in which CG ran long enough to give Ritz values."""
    return [finding for name in names
            for finding in outcomes[Task(name, AUDITS[setting], True)].record.get("audit", [])
            if finding["preconditioner"] == phase and finding["kappa"]["ritz"] is not None]


def errors(found: Sequence[Finding], quantity: str) -> list[float]:
    return [each[quantity]["error"] for each in found if each[quantity]["error"] is not None]


def spread(values: Sequence[float]) -> str:
    sizes = [abs(value) for value in values]
    return f"{median(sizes):.0e} / {max(sizes):.0e}" if sizes else "-"


def by_model(outcomes: Outcomes, names: Sequence[str]) -> str:
    rows = [["model", "phase", "iterations", "smallest", "largest", "κ", "least Ritz κ / true κ"]]
    for name in names:
        for phase in PHASES:
            found = findings(outcomes, [name], "preset", phase)
            kappa = errors(found, "kappa")
            rows.append([name, phase, str(len(found)), spread(errors(found, "min")),
                         spread(errors(found, "max")), spread(kappa),
                         f"{1 + min(kappa):.2g}" if kappa else "-"])
    return markdown("Relative errors under the preset: median / worst", rows)


def classify(finding: Finding) -> str:
    error = finding["kappa"]["error"]
    if error is None:
        return "singular" if finding["converged"] else "SLEPc did not converge"
    if abs(error) <= 0.1:
        return "within 10%"
    if error > 0:
        return "too high"
    # The factors by which each end falls short multiply to that of kappa.
    at_small_end = 1 + finding["min"]["error"] > 1 / (1 + finding["max"]["error"])
    return "too low: smallest missed" if at_small_end else "too low: largest missed"


def underestimates(outcomes: Outcomes, names: Sequence[str]) -> str:
    kinds = ("within 10%", "too low: smallest missed", "too low: largest missed", "too high",
             "singular", "SLEPc did not converge")
    rows = [["settings", "phase", *kinds, "median Ritz κ / true κ"]]
    for setting in AUDITS:
        for phase in PHASES:
            found = findings(outcomes, names, setting, phase)
            classes, kappa = list(map(classify, found)), errors(found, "kappa")
            rows.append([setting, phase, *(str(classes.count(kind)) for kind in kinds),
                         f"{1 + median(kappa):.2g}" if kappa else "-"])
    return markdown("Iterations by the quality of κ", rows)
