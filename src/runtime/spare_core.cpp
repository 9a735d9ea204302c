#include "runtime/spare_core.hpp"

#include <mutex>
#include <optional>
#include <utility>

#include "runtime/held_sigterm.hpp"

namespace ritzlp {
namespace {

std::mutex guard;
std::optional<cpu_set_t> lent;

std::optional<cpu_set_t> lent_processors() {
  const std::scoped_lock lock(guard);
  return lent;
}

// Where the system refuses, the thread stays where it is, which costs only time.
void run_on(const cpu_set_t& processors) { sched_setaffinity(0, sizeof processors, &processors); }

// A new thread inherits its maker's processors, and on those alone it would wait for its turn.
class Widened {
 public:
  explicit Widened(cpu_set_t more) : own_(own_processors()) {
    CPU_OR(&more, &more, &own_);
    run_on(more);
  }
  Widened(const Widened&) = delete;
  Widened& operator=(const Widened&) = delete;
  ~Widened() { run_on(own_); }

 private:
  cpu_set_t own_;
};

}  // namespace

cpu_set_t own_processors() {
  cpu_set_t processors{};
  sched_getaffinity(0, sizeof processors, &processors);
  return processors;
}

SpareCore::SpareCore(const cpu_set_t& processors) {
  const std::scoped_lock lock(guard);
  lent = processors;
}

SpareCore::~SpareCore() {
  const std::scoped_lock lock(guard);
  lent.reset();
}

bool has_spare_core() { return lent_processors().has_value(); }

std::future<void> run_aside(std::function<void()> task) {
  const std::optional<cpu_set_t> spare = lent_processors();
  if (!spare) return std::async(std::launch::deferred, std::move(task));
  const HeldSigterm held;
  const Widened widened(*spare);
  const auto move_and_run = [processors = *spare, work = std::move(task)] {
    run_on(processors);
    work();
  };
  return std::async(std::launch::async | std::launch::deferred, move_and_run);
}

void in_halves(Index count, const std::function<void(Index, Index)>& work) {
  // Starting a thread takes as long as a visit to a few thousand rows.
  constexpr Index kLeastShared = 1 << 13;
  if (count < kLeastShared || !has_spare_core()) return work(0, count);
  std::future<void> second = run_aside([&] { work(count / 2, count); });
  work(0, count / 2);
  second.get();
}

}  // namespace ritzlp
