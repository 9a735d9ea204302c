"""Solves on the ranks of an mpi4py communicator. An error on one rank is raised on all."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._model import Fields, Model, as_columns, as_vector
from ._result import BY_COLUMN, BY_ROW, Result
from ._task import Task, Write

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


def join(parts: list[Model | None]) -> Model:
    """The model whose columns are those of `parts`, in turn. The first part gives the rest."""
    import scipy.sparse

    models = [part for part in parts if part is not None]
    if len(models) < len(parts):
        raise _core.InputError("with spread=True every rank passes a model, perhaps of no columns")
    blocks = [as_columns(model.matrix) for model in models]
    if len({block.shape[0] for block in blocks}) > 1:
        raise _core.InputError("with spread=True every rank's matrix must have all the rows")
    vectors: dict[str, Any] = {
        key: np.concatenate([as_vector(getattr(model, key), block.shape[1], key)
                             for model, block in zip(models, blocks)])
        for key in ("cost", "column_lower", "column_upper")}
    first = models[0]
    return Model(matrix=scipy.sparse.hstack(blocks, format="csc"), row_lower=first.row_lower,
                 row_upper=first.row_upper, maximize=first.maximize, offset=first.offset,
                 name=first.name, row_names=first.row_names,
                 column_names=[name for model in models for name in model.column_names], **vectors)


def share(answer: Fields, columns: slice, rows: slice) -> Fields:
    return (answer | {key: answer[key][columns] for key in (*BY_COLUMN.values(), "column_names")}
            | {key: answer[key][rows] for key in (*BY_ROW.values(), "row_names")})


def solve_together(comm: Any, model: Model | None, spread: bool,
                   prepare: Callable[[Model | None], Task], write: Write | None) -> Result:
    private = checked(comm).Dup()  # so that the caller's own messages are not met
    try:
        return solve_on(private, model, spread, prepare, write)
    finally:
        private.Free()


def solve_on(comm: Any, model: Model | None, spread: bool, prepare: Callable[[Model | None], Task],
             write: Write | None) -> Result:
    is_root = comm.rank == 0
    spread = comm.bcast(spread)
    widths = comm.gather(on_all(comm, lambda: None if model is None else model.matrix.shape[1]))
    parts = comm.gather(model) if spread else None
    task = on_all(comm, lambda: prepare(join(parts) if parts else model) if is_root else Task({}))
    parts = None  # the pieces are freed before the solve
    task.settings = comm.bcast(task.settings)
    answer = on_all(comm, lambda: task.run(comm.py2f(), write))

    shares = None
    if task.model is not None:
        answer |= {key: task.model[key] for key in ("column_names", "row_names")}
        everything, nothing = slice(None), slice(0)
        ends = np.cumsum([width or 0 for width in widths])
        shares = [share(answer, nothing, nothing) if width is None else
                  share(answer, slice(end - width, end), everything) if spread else answer
                  for width, end in zip(widths, ends)]
    return Result(None if spread else model, comm.scatter(shares))
