// The MPI job of a collective command, from the start of MPI and PETSc to the end of the process.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ritzlp::cli {

// Every method but the accessors is collective on MPI_COMM_WORLD. A failure ends the process on all
// ranks, with one message, so none throws.
class Job {
 public:
  // Starts MPI and PETSc, and runs `load` on rank 0: meanwhile, where that is safe. `load` must
  // use neither of them.
  Job(const std::vector<std::string>& petsc_arguments, const std::function<void()>& load);

  bool is_root() const { return rank_ == 0; }
  int ranks() const { return ranks_; }
  // When MPI and PETSc were up, on the clock of seconds_since_start().
  double started() const { return started_; }

  // Runs `task` on rank 0 while the others sleep.
  void on_root(const std::function<void()>& task) const;
  // Runs a collective `task`, which throws InputError or RuntimeError on all ranks or on none.
  void on_all(const std::function<void()>& task) const;
  double from_root(double value) const;

  [[noreturn]] void finish(int code) const;

 private:
  void start_petsc(const std::vector<std::string>& arguments);

  int rank_ = 0, ranks_ = 1;
  double started_ = 0.0;
  // PETSc keeps pointers into these.
  std::vector<std::string> words_;
  std::vector<char*> argv_;
};

}  // namespace ritzlp::cli
