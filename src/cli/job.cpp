#include "cli/job.hpp"

#include <fmt/core.h>
#include <petscsys.h>

#include <chrono>
#include <optional>

#include "cli/commands.hpp"
#include "cli/failure.hpp"
#include "cli/launcher.hpp"
#include "cli/petsc_options.hpp"
#include "cli/process.hpp"
#include "comm/lending.hpp"
#include "report/text.hpp"
#include "ritzlp/error.hpp"
#include "runtime/held_sigterm.hpp"
#include "runtime/start_up.hpp"

namespace ritzlp::cli {
namespace {

// A model that arrives this soon after a stop still gets its full outputs.
constexpr std::chrono::seconds kGrace(1);

// Asks the ranks to stop reading, once a limit or a signal is older than the grace.
class Patience : public Observer {
 public:
  explicit Patience(double time_limit) : time_limit_(time_limit) {}

  bool should_stop() override {
    const double now = seconds_since_start();
    if (stop_requested() || now >= time_limit_) since_ = std::min(since_, now);
    return now - since_ >= std::chrono::duration<double>(kGrace).count();
  }

 private:
  double time_limit_, since_ = kInfinity;
};

void give_up_reading(Status status, const EarlyEnd& early_end) {
  fmt::print("Status: {}, while reading the model\n", to_string(status));
  if (early_end.write_outputs) early_end.write_outputs(status);
}

// Returns nothing once the load has ended, or the status with which it was given up.
std::optional<Status> wait_within_limits(const std::future<void>& loaded, double time_limit) {
  constexpr std::chrono::milliseconds kBetweenLooks(20);
  while (loaded.wait_for(kBetweenLooks) == std::future_status::timeout) {
    if (!stop_requested() && seconds_since_start() < time_limit) continue;
    if (loaded.wait_for(kGrace) != std::future_status::timeout) break;
    return stop_requested() ? Status::kInterrupted : Status::kTimeLimit;
  }
  return std::nullopt;
}

// Under the launcher of another MPI every copy believes itself alone, and would solve the whole
// model and write the same files.
[[noreturn]] void refuse_foreign_launcher(const std::string& sign, bool spare) {
  std::string library(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(library.data(), &length);
  library.resize(std::min(library.find_first_of(",\n"), library.find('\0')));
  if (!spare) {
    fmt::print(stderr,
               "ritzlp: a launcher started several processes ({}), but {} finds this one alone. "
               "Use that MPI's own launcher, or the srun --mpi type that suits it. If each process "
               "is to solve a model of its own, set RITZLP_INDEPENDENT=1\n",
               report::printable(sign), report::printable(library));
  }
  MPI_Finalize();
  exit_now(spare ? kProven : kBadInput);  // as in main()
}

}  // namespace

Job::Job(const std::vector<std::string>& petsc_arguments, const std::function<void(int)>& load,
         const EarlyEnd& early_end) {
  catch_stop_signals();
  std::optional<HeldSigterm> held(std::in_place);  // for the threads that start here
  runtime::skip_network_probes();
  // The load is deferred only where no thread can be had.
  const auto start_load = [&](int ranks) {
    return std::async(std::launch::async | std::launch::deferred, load, ranks);
  };
  // Network transports patch the allocator's system calls as they start, which is not safe beside
  // a running thread.
  std::future<void> loaded;
  if (const std::optional<int> ranks = runtime::ranks_without_network();
      ranks && runtime::launcher_rank().value_or(0) == 0) {
    loaded = start_load(*ranks);
  }

  // MPI changes the environment that these read.
  const std::string sign = sign_of_other_copies();
  const bool spare = is_spare_copy();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
  if (ranks_ == 1 && !sign.empty()) refuse_foreign_launcher(sign, spare);
  start_petsc(petsc_arguments);
  started_ = seconds_since_start();
  since_started_ = {};
  on_all([&] {
    for (const std::string& sentence : remove_overridden_options()) {
      if (is_root()) fmt::print(stderr, "Warning: {}\n", report::printable(sentence));
    }
  });
  if (is_root() && !loaded.valid()) loaded = start_load(ranks_);
  held.reset();
  await(loaded, early_end);
}

// A load that is given up keeps its thread until the process ends.
void Job::await(std::future<void>& loaded, const EarlyEnd& early_end) const {
  std::optional<SpareCore> core;
  if (const auto processors = lendable_processors(MPI_COMM_WORLD)) core.emplace(*processors);
  int given_up = 0;
  on_root([&] {
    const std::optional<Status> stop = wait_within_limits(loaded, early_end.time_limit);
    if (!stop) return loaded.get();
    given_up = 1;
    give_up_reading(*stop, early_end);
  });
  if (from_root(given_up) != 0) finish(kUnfinished);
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
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&code, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
  sleep_until_complete(request);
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

void Job::read_on_all(const std::function<void(Team&)>& task, const EarlyEnd& early_end) const {
  Patience patience(is_root() ? early_end.time_limit : kInfinity);
  try {
    return on_all([&] {
      Team team(MPI_COMM_WORLD, &patience);
      task(team);
    });
  } catch (const Stopped&) {
    on_root([&] {
      const bool is_late = !stop_requested() && seconds_since_start() >= early_end.time_limit;
      give_up_reading(is_late ? Status::kTimeLimit : Status::kInterrupted, early_end);
    });
  }
  finish(kUnfinished);
}

double Job::from_root(double value) const {
  MPI_Bcast(&value, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);
  return value;
}

void Job::finish(int code) const {
  std::fflush(nullptr);
  if (PetscFinalize() != 0 && code == kProven) code = kFailure;
  MPI_Finalize();
  exit_now(code);
}

}  // namespace ritzlp::cli
