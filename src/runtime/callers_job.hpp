// The caller may itself be a rank of an MPI job, as in a loop over scenarios under mpirun or srun.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::runtime {

// The names of the variables by which a launcher makes this process one of its ranks. A child that
// saw them would join the caller's job. The user's settings of MPI, and a batch job's allocation,
// are not among them. Empty outside a job.
std::vector<std::string> callers_job_variables();

}  // namespace ritzlp::runtime
