#include "python/runtime.hpp"

#include <Python.h>
#include <mpi.h>
#include <unistd.h>

#include <cstdlib>
#include <set>

#include "runtime/callers_job.hpp"
#include "runtime/held_sigterm.hpp"
#include "runtime/start_up.hpp"

namespace ritzlp::python {
namespace {

pid_t starter = 0;

bool mpi_has(int (*ask)(int*)) {
  int answer = 0;
  ask(&answer);
  return answer != 0;
}

void end_mpi() {
  // A forked child shares the parent's connections, and must leave them open.
  if (getpid() == starter && !mpi_has(MPI_Finalized)) MPI_Finalize();
}

std::set<std::string> variable_names() {
  std::set<std::string> names;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    const std::string text = *setting;
    names.insert(text.substr(0, text.find('=')));
  }
  return names;
}

}  // namespace

bool can_solve_alone() {
  if (mpi_has(MPI_Initialized)) return !mpi_has(MPI_Finalized);
  return runtime::callers_job_variables().empty();
}

void start_mpi() {
  if (mpi_has(MPI_Initialized)) return;
  const std::set<std::string> before = variable_names();
  runtime::skip_network_probes();
  const HeldSigterm held;  // for MPI's threads
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  starter = getpid();
  Py_AtExit(end_mpi);
  // With what MPI adds to the environment, an mpirun that the user starts later would not run.
  for (const std::string& name : variable_names()) {
    if (!before.contains(name)) unsetenv(name.c_str());
  }
}

std::string mpi_library() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  text.resize(text.find('\0'));
  return text;
}

}  // namespace ritzlp::python
