#include "cli/job.hpp"

#include <petscsys.h>

#include <chrono>
#include <future>
#include <thread>

#include "cli/commands.hpp"
#include "cli/failure.hpp"
#include "cli/launcher.hpp"
#include "cli/process.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {

Job::Job(const std::vector<std::string>& petsc_arguments, const std::function<void()>& load) {
  catch_stop_signals();
  skip_network_probes();
  // Network transports patch the allocator's system calls as they start, which is not safe beside
  // a running thread. The fallback also serves where no thread can be had.
  const bool overlap = is_single_node() && launcher_rank().value_or(0) == 0;
  std::future<void> loaded = std::async(
      overlap ? std::launch::async | std::launch::deferred : std::launch::deferred, load);

  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
  hasten_farewell();
  start_petsc(petsc_arguments);
  started_ = seconds_since_start();
  on_root([&] { loaded.get(); });
}

void Job::start_petsc(const std::vector<std::string>& arguments) {
  // PETSc's own handler would abort on SIGTERM.
  words_ = {"ritzlp", "-no_signal_handler"};
  words_.insert(words_.end(), arguments.begin(), arguments.end());
  for (std::string& word : words_) argv_.push_back(word.data());
  int argc = static_cast<int>(argv_.size());
  argv_.push_back(nullptr);
  char** argv = argv_.data();
  if (PetscInitialize(&argc, &argv, nullptr, nullptr) == 0) return;
  // PETSc has said why, but perhaps on this rank only.
  if (ranks_ > 1) MPI_Abort(MPI_COMM_WORLD, kBadInput);
  MPI_Finalize();
  exit_now(kBadInput);
}

void Job::on_root(const std::function<void()>& task) const {
  int code = kProven;
  if (is_root()) {
    try {
      task();
    } catch (const std::exception&) {
      code = report_failure(true);
    }
  }
  // A blocking call would spin, on a core or a power budget that rank 0 may share.
  constexpr std::chrono::microseconds kBetweenTests(200);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&code, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;) {
    std::this_thread::sleep_for(kBetweenTests);
  }
  if (code != kProven) finish(code);
}

void Job::on_all(const std::function<void()>& task) const {
  try {
    task();
  } catch (const InputError&) {
    finish(report_failure(is_root()));
  } catch (const RuntimeError&) {
    finish(report_failure(is_root()));
  } catch (const std::exception&) {
    // The other ranks do not know, and may be waiting for this one.
    MPI_Abort(MPI_COMM_WORLD, report_failure(true));
    exit_now(kFailure);
  }
}

double Job::from_root(double value) const {
  MPI_Bcast(&value, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return value;
}

void Job::finish(int code) const {
  std::fflush(nullptr);
  if (PetscFinalize() != 0 && code == kProven) code = kFailure;
  MPI_Finalize();
  if (code != kProven) cut_launcher_wait();
  exit_now(code);
}

}  // namespace ritzlp::cli
