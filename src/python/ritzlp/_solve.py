"""Chooses where a solve runs: in this process, in a job of its own, or on a communicator."""

from __future__ import annotations

import functools
import json
import operator
import sys
import warnings
from collections.abc import Callable
from typing import Any, TextIO

from . import _core
from ._data import ModelData, PathLike, to_fields
from ._ranks.collective import solve_together
from ._ranks.launch import solve_in_job
from ._ranks.task import Callback, Task, Write, to_settings
from ._result import Result, Start, start_fields


def solve(model: ModelData | None, *, ranks: int | None = None, comm: Any = None,
          threads: int | None = None, spread: bool = False,
          start: Result | Start | PathLike | None = None,
          log: bool | TextIO = False, callback: Callable[[dict[str, Any]], object] | None = None,
          **options: Any) -> Result:
    """Solves `model`. Ctrl-C stops the solve and raises KeyboardInterrupt.

    ranks:    Starts a job of this many MPI ranks. The default is one rank, in this process.
    comm:     An mpi4py communicator, all of whose ranks make this call. Rank 0's model, start and
              options count. The others may pass None as the model, and then get no vectors.
    threads:  The same as `ranks`, for those who come from other solvers. 0 is the default.
    spread:   With `comm`, each rank passes its own columns of the model, and gets those back.
    start:    An earlier Result, a Start, or the path of a JSON solution or of a basis.
    log:      True prints the log, and a text stream receives it.
    callback: Gets each iteration as the record has it, on rank 0. A true result stops the solve.
    options:  As in the JSON record, such as tol, time_limit, crossover and checkpoint.

    A limit or a numerical failure is a status of the Result. Bad input raises InputError.
    """
    write = writer(log)
    ask = None if callback is None else lambda text: bool(callback(json.loads(text)))
    if threads is not None and int(threads) > 0:
        is_root = comm is None or comm.rank == 0
        if write and is_root:
            write(_core.note_on_threads(int(threads), ranks if comm is None else comm.size) + "\n")
        if ranks is None and comm is None:
            ranks = int(threads)
    result = run(model, ranks, comm, spread, start, write, ask, options)
    if comm is None:
        return complete(result, model, ranks, options, write)
    return complete(result, None, None, options, write if comm.rank == 0 else None)


def complete(result: Result, model: ModelData | None, ranks: int | None, options: dict[str, Any],
             write: Write | None) -> Result:
    """Says what the status does not, and lets the result solve `model` again, if that is given."""
    if write and result.explanation:
        write(f"\n{result.explanation}\n")
    asked = result.record["options"]
    if (result.status == "optimal" and (asked["crossover"] or asked["ranging"])
            and not result.record["vertex"]):
        warnings.warn("the crossover did not reach a vertex, so this is the interior optimum, "
                      "without a basis", RuntimeWarning, stacklevel=4)
    if model is not None:
        again: dict[str, Any] = options | {"checkpoint": None}
        result._solve_again = functools.partial(solve, model, ranks=ranks, **again)
    return result


def run(model: ModelData | None, ranks: int | None, comm: Any, spread: bool,
        start: Result | Start | PathLike | None, write: Write | None, callback: Callback | None,
        options: dict[str, Any]) -> Result:
    def prepare(whole: ModelData | None) -> Task:
        if whole is None:
            raise _core.InputError("there is no model; under comm=, rank 0 must pass it")
        if comm is not None and ranks is not None:
            raise _core.InputError("give ranks or comm, not both")
        return Task(to_settings(options), to_fields(whole, spread), start_fields(start))

    if comm is not None:
        return solve_together(comm, model, spread, prepare, write, callback)
    if spread:
        raise _core.InputError("spread=True needs comm")
    count = 1 if ranks is None else operator.index(ranks)
    if count < 1:
        raise _core.InputError("ranks must be at least 1")
    if count > 1 and model is not None and (file := model._unread_file()):
        task = Task(to_settings(options), None, start_fields(start), (file.path, file.relax))
        with file.naming_the_original():
            answer = solve_in_job(task, count, write, callback)
        for message in answer["warnings"]:
            warnings.warn(file.in_callers_words(message), stacklevel=2)
        return Result(model, answer)
    task = prepare(model)
    if count == 1 and _core.can_solve_alone():
        answer = task.run(_core.own_communicator(), write, callback)
    else:
        answer = solve_in_job(task, count, write, callback)
    assert task.model is not None
    return Result(model, answer | {key: task.model[key] for key in ("column_names", "row_names")})


def writer(log: bool | TextIO) -> Write | None:
    if not log:
        return None
    stream = log if hasattr(log, "write") and not isinstance(log, bool) else sys.stdout
    return lambda line: print(line, end="", file=stream, flush=True)
