// The caller may itself be a rank of an MPI job, as in a loop over scenarios under mpirun or srun.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::cbc {

// The names of the variables that tie this process to a launcher's job. Empty outside a job.
std::vector<std::string> callers_job_variables();

// Removes the variables by which a launcher makes this process one of its ranks. A child that saw
// them would join the caller's job. The user's settings of MPI, and a batch job's allocation, stay.
void leave_callers_job();

}  // namespace ritzlp::cbc
