"""The instance collections: folders of models, and reference.tsv with their answers."""

import bz2
import csv
import gzip
import lzma
import re
import shutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

NAMED_SETS = {
    "headline": "cre-b ken-13 ken-18 pds-20 pds-40 pds-60 pds-100 qap15".split(),
    # The paper's Table 1. Its scr15 and scr20 are lost; the stand-ins relax the same data.
    "paper": """25fv47 80bau3b agg2 agg3 bnl2 cre-b cre-d cycle finnis grow15 grow22 ken-13 ken-07
        ken-18 pds-06 pds-10 pds-20 pilotnov scr15-standin scr20-standin scrs8""".split(),
    # The energy models but for two long runs.
    "energy-set": """calliope_national genx3_co2 genx4_policies grid-dispatch grid-expansion
        osemosys_simplicity plan-1x2920 plan-20x417 plan-5x2920 plan-6x584 pypsa_sector_3reg_4h
        pypsa_sector_8reg_24h pypsa_sector_8reg_6h pypsa_stoch_cvar_6sc sienna_dc_h48
        spineopt_electrolyzer tulipa_eu_invest_672h""".split(),
}
OPENERS: dict[str, Callable[[Path], Any]] = {".bz2": bz2.open, ".gz": gzip.open, ".xz": lzma.open}
OBJECTIVE_TOLERANCE = 1e-6  # relative; the references are confirmed to 1e-7


class UnknownInstance(Exception):
    """A word names no set, folder, instance or file."""


@dataclass(frozen=True)
class Instance:
    name: str
    path: Path
    status: str | None = None  # None: no reference answer
    objective: float | None = None
    relax: bool = False  # integer columns are to be read as continuous

    def has_objective(self, objective: float | None) -> bool:
        """Whether `objective` is the reference optimum."""
        if objective is None or self.objective is None:
            return False
        return abs(objective - self.objective) <= OBJECTIVE_TOLERANCE * max(1, abs(self.objective))

    def unpack(self, folder: Path) -> Path:
        """An uncompressed copy in `folder`, so that no solver is timed on decompression."""
        opener = OPENERS.get(self.path.suffix)
        copy = folder / (self.path.stem if opener else self.path.name)
        with opener(self.path) if opener else self.path.open("rb") as source:
            with copy.open("wb") as target:
                shutil.copyfileobj(source, target)
        return copy


def bare_name(path: Path) -> str:
    return re.sub(r"(\.mps|\.lp)?(\.bz2|\.gz|\.xz)?$", "", path.name, count=1)


def read_collection(root: Path, relax: bool = False) -> list[Instance]:
    """The rows of reference.tsv. A name that occurs in two folders becomes `folder/name`."""
    table = root / "reference.tsv"
    if not table.is_file():
        return []
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = [bare_name(Path(row["file"])) for row in rows]
    return [
        Instance(
            name if names.count(name) == 1 else f"{Path(row['file']).parent}/{name}",
            root / row["file"],
            None if row["status"] == "unknown" else row["status"],
            float(row["objective"]) if row["objective"] else None,
            relax,
        )
        for name, row in zip(names, rows)
    ]


def read_wide_set(table: Path, folder: Path | None) -> list[Instance]:
    """The relaxations that `table` lists with their objectives. Each is NAME.mps.gz in `folder`."""
    if folder is None or not table.is_file():
        raise UnknownInstance(f"the wide set needs {table}, and the folder of its files (--wide)")
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    found = [Instance(row["name"], folder / f"{row['name']}.mps.gz", "optimal",
                      float(row["objective"]), relax=True) for row in rows]
    for each in found:
        if not each.path.is_file():
            raise UnknownInstance(f"{each.path} of the wide set is missing")
    return found


def expand(word: str, collection: list[Instance], root: Path) -> list[Instance]:
    if word in NAMED_SETS:
        return [found for name in NAMED_SETS[word] for found in expand(name, collection, root)]
    matches = []
    for each in collection:
        folder, name = each.path.parent.name, bare_name(each.path)
        if word in ("real" if each.relax else "all", folder, name, f"{folder}/{name}"):
            matches.append(each)
    if matches:
        return matches
    path = Path(word)
    if path.is_file():
        known = [each for each in collection if each.path.resolve() == path.resolve()]
        return known or [Instance(word, path)]
    if not collection:
        raise UnknownInstance(f"{word} is no file, and {root} has no reference.tsv (--instances)")
    raise UnknownInstance(f"{word} is no file, and no set, folder or instance of {root}")


def select(words: Iterable[str], root: Path, real: Path | None = None,
           wide: Path | None = None) -> list[Instance]:
    """The instances that `words` name, in order, each once.

    `real` is the second collection. `wide` holds the files that wide.tsv, beside `root`, lists.
    """
    collection = read_collection(root) + (read_collection(real, relax=True) if real else [])
    return list(dict.fromkeys(
        found for word in words
        for found in (read_wide_set(root.parent / "wide.tsv", wide) if word == "wide"
                      else expand(word, collection, root))))
