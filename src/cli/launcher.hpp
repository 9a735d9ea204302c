// What the launcher (mpirun, srun, ...) shows of the other copies of this command, without MPI.
#pragma once

#include <string>

namespace ritzlp::cli {

// True only if it is certain that another copy of this command line has rank 0. A program that a
// launched script runs or becomes may have other arguments on each rank, so it does not count.
bool is_spare_copy();

// True only if it is certain that this command line runs on several ranks, and on all of its job.
// Every copy gets the same answer.
bool has_identical_copies();

// The setting, as NAME=value, by which a launcher says that it started several processes. Empty if
// there is none, or if RITZLP_INDEPENDENT=1 says that they are meant to run apart.
std::string sign_of_other_copies();

}  // namespace ritzlp::cli
