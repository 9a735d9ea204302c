// A model that is spread over the ranks, so that none of them has to hold all of it.
#pragma once

#include <mpi.h>

#include "ritzlp/error.hpp"
#include "ritzlp/model.hpp"
#include "ritzlp/options.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// One rank's columns and rows. The whole model has rank 0's columns, then rank 1's, and so on, and
// likewise the rows. A rank may have none of either, and its columns need not touch its rows.
//
// rows() and columns() count this rank's own. But a column is given whole, and the row of each of
// its entries is an index into the whole model. So is that of each entry of its column of Q. The
// name, sense and offset are read on rank 0.
struct ModelPart : Model {};

// Collective, and otherwise like solve(). Each rank's Result::solution has the entries of its own
// columns and rows.
RITZLP_API Result solve_distributed(const ModelPart& part, const Options& options = {},
                                    MPI_Comm comm = MPI_COMM_WORLD, Observer* observer = nullptr);

// Collective. verify(), for each rank's part of the model and of the solution. The status and the
// objective are read on rank 0, and all ranks get the verdict.
RITZLP_API Verdict verify_distributed(const ModelPart& part, const Solution& solution,
                                      double tolerance = 1e-8, MPI_Comm comm = MPI_COMM_WORLD);

}  // namespace ritzlp
