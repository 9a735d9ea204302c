#include "cli/process.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <optional>
#include <string>
#include <string_view>

namespace ritzlp::cli {
namespace {

constexpr std::array kStopSignals = {SIGTERM, SIGINT, SIGUSR1};

double start_time = 0.0;
std::optional<int> hasty_exit_code;
std::atomic<bool> stop_flag = false;
static_assert(std::atomic<bool>::is_always_lock_free, "it is set in a signal handler");

double read_clock(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

void note_start_time() {
  // Loading is bound by the processor. The cap is for a process that worked before its exec().
  constexpr double kLongestLoad = 0.5;
  start_time =
      read_clock(CLOCK_MONOTONIC) - std::min(read_clock(CLOCK_PROCESS_CPUTIME_ID), kLongestLoad);
}

#ifdef __GLIBC__
// OpenBLAS starts a thread for each processor that it may use while it is being loaded, and those
// threads spin. That is before main(), and before a change to the environment would last. So the
// process holds only one processor while the libraries start.
cpu_set_t processors;
bool confined = false;

bool sets_thread_count(std::string_view setting) {
  const std::string_view name = setting.substr(0, setting.find('='));
  return (name == "OPENBLAS_NUM_THREADS" || name == "GOTO_NUM_THREADS" ||
          name == "OMP_NUM_THREADS") &&
         setting.find_first_of("123456789") != std::string_view::npos;
}

void before_libraries(int /*argc*/, char** /*argv*/, char** environment) {
  note_start_time();
  for (; *environment; ++environment) {
    if (sets_thread_count(*environment)) return;
  }
  const int current = sched_getcpu();
  if (current < 0 || sched_getaffinity(0, sizeof processors, &processors) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(current, &one);
  confined = sched_setaffinity(0, sizeof one, &one) == 0;
}

[[gnu::used, gnu::section(".preinit_array")]] const auto kBeforeLibraries = &before_libraries;

void after_libraries() {
  if (confined) sched_setaffinity(0, sizeof processors, &processors);
}
#else
void after_libraries() { note_start_time(); }
#endif

// Exit handlers run in reverse order, so this one follows MPI's and cuts off those of the libraries
// that were loaded with the program. MPI's must run: MPICH signs off with its launcher in one, and
// the launcher kills the job if a rank ends without that.
void skip_earlier_exit_handlers() {
#ifndef RITZLP_SANITIZE
  if (hasty_exit_code) std::_Exit(*hasty_exit_code);
#endif
}

}  // namespace

void prepare_process() {
  after_libraries();
  std::atexit(skip_earlier_exit_handlers);
  setenv("OMP_NUM_THREADS", "1", /*overwrite=*/0);  // for a BLAS that starts its threads later
}

double seconds_since_start() { return read_clock(CLOCK_MONOTONIC) - start_time; }

void catch_stop_signals() {
  for (const int number : kStopSignals) {
    struct sigaction action {};
    action.sa_handler = [](int) { stop_flag = true; };
    action.sa_flags = static_cast<int>(number == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART);
    sigaction(number, &action, nullptr);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested() { return stop_flag.load(std::memory_order_relaxed); }

void release_stop_signals() {
  for (const int number : kStopSignals) std::signal(number, SIG_DFL);
  if (stop_requested()) std::raise(SIGTERM);
}

void exit_now(int code) {
  std::fflush(nullptr);
  hasty_exit_code = code;
  std::exit(code);
}

}  // namespace ritzlp::cli
