// The files of a model that is spread over the ranks. Every function is collective, and otherwise
// like its namesake in io.hpp. Only rank 0's path counts, and only rank 0 touches the file. MPI and
// PETSc are initialized as by solve(), and an error is thrown on every rank.
#pragma once

#include "ritzlp/distributed.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// All ranks parse a large file, and each gets about an equal part. A small model goes to rank 0
// whole, unless `all_ranks` is set. Rank 0 gets the warnings.
RITZLP_API ModelPart read_model_part(const std::string& path, const ReadOptions& options = {},
                                     MPI_Comm comm = MPI_COMM_WORLD, bool all_ranks = false);

// `solution` has the entries of the part's own columns and rows.
RITZLP_API void write_solution_part(const std::string& path, const ModelPart& part,
                                    const Solution& solution, MPI_Comm comm = MPI_COMM_WORLD);
RITZLP_API Solution read_solution_part(const std::string& path, const ModelPart& part,
                                       MPI_Comm comm = MPI_COMM_WORLD);

// Rank 0 gathers the whole model for these two.
RITZLP_API void write_basis_part(const std::string& path, const ModelPart& part,
                                 const Solution& solution, MPI_Comm comm = MPI_COMM_WORLD);

RITZLP_API void write_iis_part(const std::string& path, const ModelPart& part,
                               const Solution& solution, MPI_Comm comm = MPI_COMM_WORLD);

}  // namespace ritzlp
