"""One rank of a job that launch.py has started."""

import contextlib
import json
import os
import pickle
import queue
import signal
import sys
import threading
from pathlib import Path

from .. import _core
from .._data import Fields
from .launch import ANSWER, ITERATION_MARK, LOG_MARK, STOP, TASK
from .task import Task


def write_line(line: str, mark: str = LOG_MARK) -> None:
    # If the caller is gone, the solve should still end in order and save its checkpoint.
    with contextlib.suppress(OSError):
        os.write(sys.stdout.fileno(), (mark + line).encode())


def read_input(replies: queue.SimpleQueue[str], stop: threading.Event) -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])  # see ordering/metis_guard.hpp
    while reply := os.read(sys.stdin.fileno(), 1):
        replies.put(reply.decode())
    stop.set()
    replies.put(STOP)


def main() -> None:
    folder, expected_ranks, source_kind, settings = sys.argv[1:]
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGUSR1):  # a scheduler's warnings
        signal.signal(number, lambda *_: stop.set())
    world, rank, ranks = _core.join_job()
    if ranks != int(expected_ranks):
        sys.exit(f"{expected_ranks} ranks were asked for, but MPI finds {ranks}. RITZLP_LAUNCHER "
                 f"must name the launcher of {_core.mpi_library().splitlines()[0]}")
    task = Task({name: bytes.fromhex(value) for name, value in json.loads(settings).items()})
    if source_kind == "file":
        task.file = b"", False  # only rank 0's counts
    replies: queue.SimpleQueue[str] = queue.SimpleQueue()
    calls_back = False

    def ask_caller(iteration: str) -> bool:
        write_line(iteration + "\n", ITERATION_MARK)
        return stop.is_set() or replies.get() == STOP

    if rank == 0:
        threading.Thread(target=read_input, args=(replies, stop), daemon=True).start()
        try:
            with open(Path(folder, TASK), "rb") as source:
                task, calls_back = pickle.load(source)
        except (OSError, MemoryError) as error:
            print(f"rank 0 cannot read the model: {error!r}. TMPDIR must name a folder that it "
                  "shares with the caller", file=sys.stderr, flush=True)
            os._exit(1)  # an orderly exit would wait for the other ranks
    answer: Fields | Exception
    try:
        answer = task.run(world, write_line, ask_caller if calls_back else None, stop.is_set)
    except (_core.InputError, _core.SolverError) as error:  # every rank has it
        answer = error
    except BaseException as error:
        print(f"rank {rank} failed: {error!r}", file=sys.stderr, flush=True)
        os._exit(1)
    if rank == 0:
        unfinished = Path(folder, "unfinished")
        with open(unfinished, "wb") as file:
            pickle.dump(answer, file, pickle.HIGHEST_PROTOCOL)
        unfinished.rename(Path(folder, ANSWER))
