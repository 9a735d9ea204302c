// The MPI job of a collective command, from the start of MPI and PETSc to the end of the process.
#pragma once

#include <functional>
#include <future>
#include <string>
#include <vector>

#include "cli/process.hpp"
#include "comm/team.hpp"

namespace ritzlp::cli {

// What to do if a limit or a signal finds the model still unread, as on a stalled pipe.
struct EarlyEnd {
  double time_limit = kInfinity;  // on the clock of seconds_since_start()
  // Runs on rank 0 beside the unfinished load, so it must not touch what that one writes.
  std::function<void(Status)> write_outputs;
};

// Every method but the accessors is collective on MPI_COMM_WORLD. A failure ends the process on all
// ranks, with one message, so none throws.
class Job {
 public:
  // Starts MPI and PETSc, and runs `load` on rank 0: meanwhile, where that is safe. `load` is
  // told the number of ranks, and must use neither library. If it is still running a moment after a
  // limit or a signal, the job ends.
  Job(const std::vector<std::string>& petsc_arguments, const std::function<void(int)>& load,
      const EarlyEnd& early_end = {});

  bool is_root() const { return rank_ == 0; }
  int ranks() const { return ranks_; }
  // When MPI and PETSc were up, on the clock of seconds_since_start().
  double started() const { return started_; }
  double seconds_since_then() const { return since_started_.seconds(); }

  // Runs `task` on rank 0 while the others sleep.
  void on_root(const std::function<void()>& task) const;
  // Runs a collective `task`, which throws InputError or RuntimeError on all ranks or on none.
  void on_all(const std::function<void()>& task) const;
  // The same, for a task that reads the model. If a limit or a signal stops it, the job ends.
  void read_on_all(const std::function<void(Team&)>& task, const EarlyEnd& early_end) const;
  double from_root(double value) const;

  [[noreturn]] void finish(int code) const;

 private:
  void await(std::future<void>& loaded, const EarlyEnd& early_end) const;
  void start_petsc(const std::vector<std::string>& arguments);

  int rank_ = 0, ranks_ = 1;
  double started_ = 0.0;
  Stopwatch since_started_;
  // PETSc keeps pointers into these.
  std::vector<std::string> words_;
  std::vector<char*> argv_;
};

}  // namespace ritzlp::cli
