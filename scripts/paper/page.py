"""Writes all the study's tables to a file, and its main results into its page.

Each of those stands between `<!-- begin NAME -->` and its end.
"""

import json
import os
import platform
import re
import subprocess
import tempfile
from pathlib import Path

from . import audits, tables
from .plan import Figure, Plan, Task
from .runs import Journal

BLOCKS = ("conditions", "table-2", "figures")


def block_pattern(name: str) -> re.Pattern[str]:
    return re.compile(f"(?<=<!-- begin {name} -->\n).*?(?=<!-- end {name} -->)", re.DOTALL)


def missing_blocks(text: str) -> list[str]:
    return [name for name in BLOCKS if not block_pattern(name).search(text)]


def fill(text: str, name: str, content: str) -> str:
    return block_pattern(name).sub(lambda _: f"\n{content.strip()}\n\n", text)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = info.exists() and re.search(r"^model name\s*: (.*)", info.read_text(), re.MULTILINE)
    return found[1] if found else platform.machine()


def conditions(plan: Plan, journal: Journal, command: str) -> str:
    runs = [journal.outcomes[task] for task in plan.tasks()]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (f"```\n{command}\n```\n\n"
            f"{len(runs)} runs on one rank each, with a limit of {journal.limit:g} s. "
            f"{processor()}, {os.cpu_count()} cores, {memory:.0f} GB.\n"
            f"The shortest run took {min(run.seconds for run in runs):.2f} s, "
            "which bounds the start-up that every time includes.")


def draw(figure: Figure, journal: Journal, image: Path) -> str:
    """Writes `image`, and returns the Markdown that shows it on a page one folder up."""
    arguments: list[str] = []
    with tempfile.TemporaryDirectory(prefix="ritzlp-study-") as scratch:
        for label, words in figure.curves.items():
            run = journal.outcomes[Task(figure.instance, words)]
            if not run.record:
                return f"{figure.caption}: not drawn, since a run left no record."
            record = Path(scratch) / f"{len(arguments)}.json"
            record.write_text(json.dumps(run.record), encoding="utf-8")
            remark = "" if run.solved else f" ({run.record['status'].replace('_', ' ')})"
            arguments += [str(record), "--label", label + remark]
        image.parent.mkdir(exist_ok=True)
        subprocess.run([str(journal.program), "report", *arguments, "-o", str(image)], check=True)
    return f"### {figure.caption}\n\n![{figure.caption}]({image.parent.name}/{image.name})"


def refresh(page: Path, all_tables: Path, plan: Plan, journal: Journal, command: str) -> None:
    outcomes = journal.outcomes
    parts = {
        "conditions": [conditions(plan, journal, command)],
        "table-1": [table(outcomes, plan.table_1)
                    for table in (tables.table_1, tables.table_1_ratios) if plan.table_1],
        "table-2": [tables.table_2(outcomes, plan.table_2)] if plan.table_2 else [],
        "figures": [draw(figure, journal, page.parent / "figures" / f"{name}.svg")
                    for name, figure in plan.figures.items()],
        "sweeps": [tables.sweeps(outcomes, plan.sweep)] if plan.sweep else [],
        "bases": [tables.bases(outcomes, plan.basis)] if plan.basis else [],
        "audit": [table(outcomes, plan.audit)
                  for table in (audits.by_model, audits.underestimates) if plan.audit],
    }
    details = [part.strip() for name in parts if name != "figures" for part in parts[name]]
    all_tables.write_text("\n\n".join(details) + "\n", encoding="utf-8")
    text = page.read_text(encoding="utf-8")
    for name in BLOCKS:
        text = fill(text, name, "\n\n".join(part.strip() for part in parts[name]) or "Not run.")
    page.write_text(text, encoding="utf-8")
