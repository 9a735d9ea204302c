// The caller may itself be a rank of an MPI job, as in a loop over scenarios under mpirun or srun.
#pragma once

namespace ritzlp::cbc {

// Removes the variables by which a launcher makes this process one of its ranks. A child that saw
// them would join the caller's job. The user's settings of MPI, and a batch job's allocation, stay.
void leave_callers_job();

}  // namespace ritzlp::cbc
