"""Run under a launcher by test_ranks.py, with a model's file and its optimum."""

import sys

import numpy as np
import pytest
from mpi4py import MPI

import ritzlp

comm = MPI.COMM_WORLD
model, optimum = ritzlp.read(sys.argv[1]), pytest.approx(float(sys.argv[2]), rel=1e-7)

result = ritzlp.solve(model if comm.rank == 0 else None, comm=comm)
assert (result.objective, result.record["ranks"]) == (optimum, comm.size)
assert result.verify() if comm.rank == 0 else len(result.value) == 0
assert model.solve(comm=comm, crossover=True).verify()

# Rank 1 has no columns, and the others share them.
cuts = np.linspace(0, len(model.cost), comm.size).astype(int)
cuts = np.insert(cuts, 1, cuts[1])
mine = slice(cuts[comm.rank], cuts[comm.rank + 1])
part = ritzlp.Model(model.cost[mine], model.matrix[:, mine], model.row_lower, model.row_upper,
                    model.column_lower[mine], model.column_upper[mine],
                    column_names=model.column_names[mine])
result = part.solve(comm=comm, spread=True)
assert comm.allreduce(part.cost @ result.value) == optimum
assert comm.allreduce(part.matrix @ result.value) == pytest.approx(result.activity, abs=1e-8)
assert list(result.values) == part.column_names
assert result.record["model"]["columns"] == len(model.cost)
assert part.solve(comm=comm, spread=True, all_ranks=True).objective == optimum

if comm.rank == comm.size - 1:
    part.cost = part.cost[1:]
with pytest.raises(ritzlp.InputError, match="cost must have"):
    part.solve(comm=comm, spread=True)
with pytest.raises(ritzlp.InputError, match="rank 0 must pass it"):
    ritzlp.solve(None if comm.rank == 0 else model, comm=comm)
with pytest.raises(ritzlp.InputError, match="c must not"):
    ritzlp.linprog([np.nan if comm.rank == 1 else 1], comm=comm)

assert ritzlp.linprog([-1, -2], [[1, 1]], [4], comm=comm).x == pytest.approx([0, 4])
assert ritzlp.linprog([1], bounds=(comm.rank, None)).fun == comm.rank  # each rank on its own
if comm.rank == 0:
    print("all held")
