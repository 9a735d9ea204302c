#include "ordering/metis_guard.hpp"

#include <metis.h>

#include <algorithm>
#include <chrono>
#include <csetjmp>
#include <latch>
#include <mutex>
#include <new>
#include <system_error>
#include <thread>

#include "ritzlp/error.hpp"
#include "runtime/held_sigterm.hpp"

namespace ritzlp {
namespace {

// A signal's handler with its flags and mask, which is put back when this ends.
class SavedHandler {
 public:
  explicit SavedHandler(int number) : number_(number) { sigaction(number_, nullptr, &action_); }
  SavedHandler(const SavedHandler&) = delete;
  SavedHandler& operator=(const SavedHandler&) = delete;
  ~SavedHandler() { restore(); }

  bool is_replaced() const {
    struct sigaction now {};
    sigaction(number_, nullptr, &now);
    return now.sa_handler != action_.sa_handler;
  }
  void restore() const { sigaction(number_, &action_, nullptr); }

 private:
  int number_;
  struct sigaction action_ {};
};

// METIS's handler jumps into the stack of the thread that called it, so it crashes any other, and
// a host's threads cannot be made to hold a signal. This thread therefore puts the host's handler
// back as soon as METIS has replaced it. Returns no thread if none can be had.
std::jthread keep_in_place(const SavedHandler& handler, std::latch& started) {
  const auto watch = [&handler, &started](const std::stop_token& stop) {
    // METIS sets its handlers first of all, or never.
    constexpr std::chrono::microseconds kFirstPause(10), kLongestPause(1000);
    started.count_down();
    for (auto pause = kFirstPause; !stop.stop_requested() && !handler.is_replaced();) {
      std::this_thread::sleep_for(pause);
      pause = std::min(pause + kFirstPause, kLongestPause);
    }
    handler.restore();
  };
  try {
    std::jthread watcher(watch);
    started.wait();
    return watcher;
  } catch (const std::system_error&) {
    return {};
  }
}

// Handlers belong to the whole process, and so do METIS's random numbers.
std::mutex one_at_a_time;
// These three are of the call that holds that mutex.
pthread_t caller;
sigjmp_buf out_of_memory;
const SavedHandler* hosts_abort = nullptr;

void on_abort(int number) {
  if (pthread_equal(pthread_self(), caller) != 0) siglongjmp(out_of_memory, 1);
  hosts_abort->restore();
  std::raise(number);
}

// What a function without handlers of its own has allocated before it fails is lost.
int status_of(const std::function<int()>& call, const SavedHandler& abort_handler) {
  caller = pthread_self();
  hosts_abort = &abort_handler;
  if (sigsetjmp(out_of_memory, 1) != 0) return METIS_ERROR_MEMORY;
  struct sigaction action {};
  action.sa_handler = on_abort;
  sigaction(SIGABRT, &action, nullptr);
  return call();
}

}  // namespace

void call_metis(const std::function<int()>& call) {
  const std::scoped_lock lock(one_at_a_time);
  const HeldSigterm held;
  const SavedHandler term_handler(SIGTERM), abort_handler(SIGABRT);
  std::latch started(1);
  const std::jthread watcher = keep_in_place(term_handler, started);
  const int status = status_of(call, abort_handler);
  term_handler.restore();  // without waiting for the watcher to end
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw RuntimeError("METIS refused the graph of A A'");
}

}  // namespace ritzlp
