// This process: its clock, threads and signals.
#pragma once

#include <chrono>

namespace ritzlp::cli {

// Call first in main(). Gives BLAS one thread unless the environment asks for more.
void prepare_process();

// The time to load the shared libraries is included.
double seconds_since_start();

// Times a phase by the clock that the solver's phases use, which a simulated cluster replaces.
class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// From now on SIGTERM, SIGINT and SIGUSR1 only make stop_requested() true. A second SIGINT kills.
// A file that outgrows its limit is a failed write, not a signal.
void catch_stop_signals();
bool stop_requested();
// From now on those three end the process again, as does one that has been caught.
void release_stop_signals();

// Flushes the standard streams and ends the process, without the cost of freeing anything.
[[noreturn]] void exit_now(int code);

}  // namespace ritzlp::cli
