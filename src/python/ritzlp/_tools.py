"""What the solvers for modelling tools share."""

from __future__ import annotations

import contextlib
import io
import sys
from collections.abc import Iterator
from typing import Any, TextIO

from ._data import PathLike
from ._model import Model
from ._result import Result
from ._series import solve_in_series


def solve_for_tool(model: Model, arguments: dict[str, Any]) -> Result:
    """The caller of a tool's loop cannot name a checkpoint for each model, so one serves all."""
    if arguments.get("checkpoint") and arguments.get("comm") is None:
        return solve_in_series(model, arguments)
    return model.solve(**arguments)


class FileAndConsole(io.TextIOBase):
    def __init__(self, file: TextIO) -> None:
        self.file = file

    def write(self, text: str) -> int:
        for stream in (self.file, sys.stdout):
            print(text, end="", file=stream, flush=True)
        return len(text)


@contextlib.contextmanager
def open_log(path: PathLike | None, shown: bool) -> Iterator[Any]:
    """The argument `log` that fills the file, if there is one, and the console if `shown`."""
    if not path:
        yield shown
        return
    with open(path, "w", encoding="utf-8") as file:
        yield FileAndConsole(file) if shown else file
