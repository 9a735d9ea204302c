// How ritzlp-cbc, ritzlp-ampl and the Python package start a job of their own:
//
//   [RITZLP_LAUNCHER] [RANKS] PROGRAM
//
// With ranks but no launcher, the launcher is "mpirun -n". A wheel or a conda package is installed
// together with its MPI, and takes that one's mpiexec whether or not it is on the path.
#pragma once

#include <map>
#include <optional>

#include "runtime/words.hpp"

namespace ritzlp::runtime {

struct Launch {
  Words launcher;  // what goes before the program; perhaps nothing
  // This process's, without what ties it to a job, and with defaults for what it does not set.
  // Under those the ranks may run on all the processors that this thread may, and on no others.
  std::map<std::string, std::string> environment;
};

// Throws InputError if RITZLP_LAUNCHER cannot be split.
Launch plan_launch(std::optional<int> ranks);

// The same for one process, which no launcher starts.
Launch plan_lone_process();

}  // namespace ritzlp::runtime
