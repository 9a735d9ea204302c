"""Solves on the ranks of an mpi4py communicator. An error on one rank is raised on all."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .. import _core
from .._data import Fields, ModelData, to_fields
from .._result import BY_COLUMN, BY_ROW, Result
from .task import Callback, Task, Write

T = TypeVar("T")


def on_all(comm: Any, step: Callable[[], T]) -> T:
    """Runs `step` on every rank. If it fails on one, that rank's error is raised on all."""
    failure: BaseException | None = None
    try:
        value = step()
    except (Exception, KeyboardInterrupt) as error:
        failure = error
    for each in comm.allgather(failure):
        if each is not None:
            raise failure or each
    return value


def checked(comm: Any) -> Any:
    """`comm`, able to send objects of over 2 GB."""
    from mpi4py import MPI
    from mpi4py.util import pkl5

    if not isinstance(comm, MPI.Intracomm) or comm == MPI.COMM_NULL:
        raise _core.InputError("comm must be an intracommunicator of mpi4py")
    theirs, ours = (text.rstrip("\0") for text in (MPI.Get_library_version(), _core.mpi_library()))
    if theirs != ours:
        raise _core.InputError(
            f"mpi4py uses {theirs.splitlines()[0]}, but ritzlp uses {ours.splitlines()[0]}. Run "
            "'pip install --force-reinstall --no-binary mpi4py mpi4py'")
    return pkl5.Intracomm(comm)


def columns_only(model: ModelData | None, rows: int) -> Fields:
    """The part of a rank other than 0, which owns none of the `rows` that its columns touch."""
    if model is None:
        raise _core.InputError("with spread=True every rank passes a model, perhaps of no columns")
    part = copy.copy(model)
    part.row_lower = part.row_upper = np.zeros(model.matrix.shape[0])  # only rank 0's count
    fields = to_fields(part, is_part=True)
    if fields["rows"] != rows:
        raise _core.InputError("with spread=True every rank's matrix must have all the rows")
    return fields | {"rows": 0, "row_lower": np.empty(0), "row_upper": np.empty(0), "row_names": []}


def solve_together(comm: Any, model: ModelData | None, spread: bool,
                   prepare: Callable[[ModelData | None], Task], write: Write | None,
                   callback: Callback | None) -> Result:
    private = checked(comm).Dup()  # so that the caller's own messages are not met
    try:
        return solve_on(private, model, spread, prepare, write, callback)
    finally:
        private.Free()


def solve_on(comm: Any, model: ModelData | None, spread: bool,
             prepare: Callable[[ModelData | None], Task], write: Write | None,
             callback: Callback | None) -> Result:
    is_root = comm.rank == 0
    spread = comm.bcast(spread)
    wants_vectors = comm.gather(model is not None)
    task = on_all(comm, lambda: prepare(model) if is_root else Task({}))
    task.settings = comm.bcast(task.settings)
    if spread:
        rows = comm.bcast(task.model and task.model["rows"])
        task.model = on_all(comm, lambda: task.model or columns_only(model, rows))
    answer = on_all(comm, lambda: task.run(comm.py2f(), write, callback))
    if task.model is not None:
        answer |= {key: task.model[key] for key in ("column_names", "row_names")}

    if spread:
        own = {key: answer.pop(key) for key in (*BY_COLUMN.values(), "column_names")}
        return Result(None, comm.bcast(answer) | own)
    shares = None
    if is_root:
        lists = (*BY_COLUMN.values(), *BY_ROW.values(), "column_names", "row_names")
        bare = answer | {key: answer[key][:0] for key in lists}
        shares = [answer if wants else bare for wants in wants_vectors]
    return Result(model, comm.scatter(shares))
