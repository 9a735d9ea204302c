// A second thread, for the steps that one rank takes alone. It runs only on processors that a
// waiting rank has lent, so a job never uses more than it was given. No result may depend on
// whether there are any.
#pragma once

#include <sched.h>

#include <functional>
#include <future>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Those that the calling thread may run on.
cpu_set_t own_processors();

// While it lives, all threads of the process may use these processors for work aside.
class SpareCore {
 public:
  explicit SpareCore(const cpu_set_t& processors);
  SpareCore(const SpareCore&) = delete;
  SpareCore& operator=(const SpareCore&) = delete;
  ~SpareCore();
};

bool has_spare_core();

// Starts the task on the spare core. Without one, it runs when the result is asked for. It must
// call neither MPI, METIS nor an observer. The future waits for a running task as it is destroyed.
std::future<void> run_aside(std::function<void()> task);

// Covers the numbers below `count` by calls of work(begin, end): two at once on a spare core, and
// otherwise one.
void in_halves(Index count, const std::function<void(Index, Index)>& work);

}  // namespace ritzlp
