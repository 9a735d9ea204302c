// MPI inside an interpreter, which mpi4py may or may not have started.
#pragma once

#include <string>

namespace ritzlp::python {

// Whether this process can solve alone. It cannot once MPI has ended, nor where a launcher started
// it and MPI has not begun, because beginning would wait for the job's other processes.
bool can_solve_alone();

// Starts MPI unless it is running, and then ends it with the interpreter.
void start_mpi();

// The name and version of the MPI that the module was linked with.
std::string mpi_library();

}  // namespace ritzlp::python
