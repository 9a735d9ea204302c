// The solver.
#pragma once

#include <mpi.h>

#include "ritzlp/error.hpp"
#include "ritzlp/model.hpp"
#include "ritzlp/options.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Collective on `comm`. Only rank 0's model is read; the others may pass an empty one. All ranks
// pass the same options. MPI and PETSc are initialized if the host has not done so, and then
// finalized at exit. Nothing is printed. Throws InputError or RuntimeError on every rank. If one
// rank of several fails in the middle of an exchange, the others cannot be told: it prints the
// cause and calls MPI_Abort.
RITZLP_API Result solve(const Model& model, const Options& options = {},
                        MPI_Comm comm = MPI_COMM_WORLD, Observer* observer = nullptr);

}  // namespace ritzlp
