// The rows, or the columns, that have changed since the rules last looked at them.
#pragma once

#include <numeric>
#include <vector>

#include "presolve/large_array.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp::reduction {

class WorkQueue {
 public:
  explicit WorkQueue(Index lines) : changes_(lines, 0) {
    waiting_.reserve(lines);
    batch_.reserve(lines);
  }

  bool empty() const { return waiting_.empty(); }

  void push(Index line) {
    if (changes_[line] == kWaiting) return;
    changes_[line] = kWaiting;
    waiting_.push_back(line);
  }

  void push_all() {
    waiting_.resize(changes_.size());
    std::iota(waiting_.begin(), waiting_.end(), 0);
    changes_.assign(changes_.size(), kWaiting);
  }

  // A look at a line costs its length, so a long line waits until enough changes have come together
  // to pay for it. That keeps dense lines from making the work quadratic.
  void note_change(Index line, Index length) {
    Index& changes = changes_[line];
    if (changes == kWaiting) return;
    if (++changes > length / kEntriesPerChange) {
      push(line);
    } else if (changes == 1) {
      postponed_.push_back(line);
    }
  }

  // Queues the long lines that were still waiting for more changes.
  void push_postponed() {
    for (const Index line : postponed_) {
      if (changes_[line] > 0) push(line);
    }
    postponed_.clear();
  }

  // Visits the lines queued so far. Those queued meanwhile wait for the next call.
  template <class Visit>
  void drain(Visit visit) {
    batch_.swap(waiting_);
    waiting_.clear();
    for (const Index line : batch_) {
      changes_[line] = 0;
      visit(line);
    }
  }

 private:
  static constexpr Index kWaiting = -1;
  static constexpr Index kEntriesPerChange = 16;

  LargeArray<Index> changes_, waiting_, batch_;
  std::vector<Index> postponed_;
};

}  // namespace ritzlp::reduction
