"""One checkpoint's name for a series of models, as a modelling tool solves them in a loop.

A model's state goes to FILE unless that is another model's, and then to FILE.HASH. Its proven
answer is kept in FILE.HASH.npz. So a rerun passes at once over the models that were finished, and
builds the next ones from the very same numbers, by which alone they are recognized.
"""

from __future__ import annotations

import io
import json
import os
import warnings
import zipfile
from typing import Any

import numpy as np

from . import _core
from ._data import to_fields
from ._model import Model
from ._ranks.task import to_settings
from ._result import Result
from ._solve import complete, writer

PROVEN = ("optimal", "infeasible", "unbounded")
CONTENTS = ("crossover", "ranging", "iis", "explain", "tol")  # the options that shape an answer


def solve_in_series(model: Model, arguments: dict[str, Any]) -> Result:
    given = os.fsencode(arguments["checkpoint"])
    number = _core.model_hash(to_fields(model))
    own = b"%s.%016x" % (given, number)
    asked = repr(sorted(to_settings({name: arguments.get(name) for name in CONTENTS}).items()))
    if kept := read_answer(own + b".npz", model, asked):
        write = writer(arguments.get("log", False))
        if write:
            write(f"Checkpoint: {os.fsdecode(own)}.npz holds the answer, which is {kept.status}\n")
        options = {name: value for name, value in arguments.items() if name in _core.option_names()}
        return complete(kept, model, arguments.get("ranks"), options, write)
    is_free = not os.path.exists(own) and _core.checkpoint_owner(given) in (None, number)
    result = model.solve(**arguments | {"checkpoint": given if is_free else own})
    if result.status in PROVEN:
        write_answer(own + b".npz", result, asked)
    return result


def write_answer(path: bytes, result: Result, asked: str) -> None:
    contents = io.BytesIO()
    np.savez(contents, **result._both()[1], record=json.dumps(result.record), asked=asked)
    try:
        _core.write_file(path, contents.getvalue())
    except _core.SolverError as error:  # the caller still gets the answer
        warnings.warn(f"a rerun will solve this model again: {error}", RuntimeWarning)


def read_answer(path: bytes, model: Model, asked: str) -> Result | None:
    """None unless the file has an answer to the same request, and that passes the check."""
    try:
        with np.load(path) as file:
            fields = {name: each if each.ndim else each.item() for name, each in file.items()}
        if fields["asked"] != asked:
            return None
        result = Result(model, fields | {"column_names": model.column_names,
                                         "row_names": model.row_names})
        return result if result.verify(result.record["options"]["tol"]) else None
    except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile):
        return None
