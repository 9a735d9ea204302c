"""One solve's input, in the form that the compiled module takes and another process can be sent."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._data import Fields

Write = Callable[[str], object]
Callback = Callable[[str], bool]  # it gets an iteration as JSON, and says whether to stop

# PETSc is not safe under threads, so solves within one process take turns.
ONE_AT_A_TIME = threading.Lock()


@dataclass
class Task:
    settings: dict[str, bytes]
    model: Fields | None = None  # this rank's part of it; a whole model is rank 0's
    start: Fields | None = None  # on rank 0
    file: tuple[bytes, bool] | None = None  # in place of a model, on every rank: path and relax

    def run(self, communicator: int, write: Write | None, callback: Callback | None = None,
            should_stop: Callable[[], bool] | None = None) -> Fields:
        with ONE_AT_A_TIME:
            return _core.solve(self.file or self.model, self.settings, self.start, communicator,
                               write, should_stop, callback)


def as_text(value: Any) -> bytes:
    if isinstance(value, (bool, np.bool_)):
        return b"true" if value else b"false"
    if isinstance(value, (float, np.floating)) and float(value).is_integer():
        return f"{value:.0f}".encode()  # so that 1e3 can be a number of iterations
    return os.fsencode(value if isinstance(value, (bytes, os.PathLike)) else str(value))


def to_settings(options: dict[str, Any]) -> dict[str, bytes]:
    """Checks the options. None means the default. A preset comes first, so the rest override it."""
    names = sorted(options, key=lambda name: name != "preset")
    settings = {name: as_text(options[name]) for name in names if options[name] is not None}
    _core.check_options(settings)
    return settings
