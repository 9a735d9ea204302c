"""Chooses where a solve runs: in this process, in a job of its own, or on a communicator."""

from __future__ import annotations

import operator
import sys
import warnings
from typing import Any, TextIO

from . import _core
from ._data import ModelData, PathLike, to_fields
from ._ranks.collective import solve_together
from ._ranks.launch import solve_in_job
from ._ranks.task import Task, Write, to_settings
from ._result import Result, Start, start_fields


def solve(model: ModelData | None, *, ranks: int | None = None, comm: Any = None,
          spread: bool = False, start: Result | Start | PathLike | None = None,
          log: bool | TextIO = False, **options: Any) -> Result:
    """Solves `model`. Ctrl-C stops the solve and raises KeyboardInterrupt.

    ranks:    Starts a job of this many MPI ranks. The default is one rank, in this process.
    comm:     An mpi4py communicator, all of whose ranks make this call. Rank 0's model, start and
              options count. The others may pass None as the model, and then get no vectors.
    spread:   With `comm`, each rank passes its own columns of the model, and gets those back.
    start:    An earlier Result, a Start, or the path of a JSON solution.
    log:      True prints the log, and a text stream receives it.
    options:  As in the JSON record, such as tol, time_limit, crossover and checkpoint.

    A limit or a numerical failure is a status of the Result. Bad input raises InputError.
    """
    def prepare(whole: ModelData | None) -> Task:
        if whole is None:
            raise _core.InputError("there is no model; under comm=, rank 0 must pass it")
        if comm is not None and ranks is not None:
            raise _core.InputError("give ranks or comm, not both")
        return Task(to_settings(options), to_fields(whole), start_fields(start))

    if comm is not None:
        return solve_together(comm, model, spread, prepare, writer(log))
    if spread:
        raise _core.InputError("spread=True needs comm")
    count = 1 if ranks is None else operator.index(ranks)
    if count < 1:
        raise _core.InputError("ranks must be at least 1")
    if count > 1 and model is not None and (file := model._unread_file()):
        task = Task(to_settings(options), None, start_fields(start), (file.path, file.relax))
        with file.naming_the_original():
            answer = solve_in_job(task, count, writer(log))
        for message in answer["warnings"]:
            warnings.warn(file.in_callers_words(message), stacklevel=2)
        return Result(model, answer)
    task = prepare(model)
    if count == 1 and _core.can_solve_alone():
        answer = task.run(_core.own_communicator(), writer(log))
    else:
        answer = solve_in_job(task, count, writer(log))
    assert task.model is not None
    return Result(model, answer | {key: task.model[key] for key in ("column_names", "row_names")})


def writer(log: bool | TextIO) -> Write | None:
    if not log:
        return None
    stream = log if hasattr(log, "write") and not isinstance(log, bool) else sys.stdout
    return lambda line: print(line, end="", file=stream, flush=True)
