"""The rows and bounds that explain a verdict, under the names of the tool that stated them."""
from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _core


@dataclass(frozen=True)
class Limit:
    """A side of a row or a bound of a column.

    `value` is the row's activity or the column's value in the result. `share` is a suspect's part
    in the proof, or a violation. `source` is the constraint or variable of a modelling tool.
    """

    name: str
    index: int
    is_row: bool
    is_upper: bool
    limit: float
    value: float
    share: float = 0.0
    source: Any = None


@dataclass(frozen=True)
class Origins:
    """What a modelling tool's model stands for. Names cost time, so they are made only for a
    verdict that needs explaining."""

    names: Callable[[], tuple[list[str], list[str]]]  # of the columns, and of the rows
    columns: Sequence[Any]
    rows: Sequence[Any]


def to_limit(fields: dict[str, Any], origins: Origins | None) -> Limit:
    known = dict(fields)
    if fields["limit"] is None:
        known["limit"] = float("inf") if fields["is_upper"] else float("-inf")
    if origins is not None:
        known["source"] = (origins.rows if fields["is_row"] else origins.columns)[fields["index"]]
    return Limit(**known)


def rename(record: dict[str, Any], model: dict[str, Any], solution: dict[str, Any]) -> None:
    """Gives the record's explanation the names that the model has now."""
    explanation = record["explanation"]
    if not explanation["suspects"]:
        return
    proof = json.loads(_core.explain(model, solution, record["options"]["tol"]))["explanation"]
    for move in explanation["repair"]:
        move["name"] = model["row_names" if move["is_row"] else "column_names"][move["index"]]
    explanation.update(suspects=proof["suspects"], families=proof["families"])
