// The rows, or the columns, that have changed since the rules last looked at them.
#pragma once

#include <numeric>
#include <vector>

#include "presolve/large_array.hpp"
#include "presolve/parameters.hpp"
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
    if (++changes > length / tuning::kEntriesPerChange) {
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
  // `ahead(line, depth)` is called before the visit with rising depths, so that it can prefetch
  // one pointer further each time without waiting for memory.
  template <class Visit, class Ahead>
  void drain(Visit visit, Ahead ahead) {
    batch_.swap(waiting_);
    waiting_.clear();
    for (std::size_t k = 0; k < batch_.size(); ++k) {
      if (k + kDepths * kStride < batch_.size()) {
#pragma GCC unroll 8
        for (int depth = 0; depth < kDepths; ++depth) {
          ahead(batch_[k + (kDepths - depth) * kStride], depth);
        }
      }
      changes_[batch_[k]] = 0;
      visit(batch_[k]);
    }
  }

 private:
  static constexpr int kDepths = 5;
  static constexpr std::size_t kStride = 2;
  static constexpr Index kWaiting = -1;

  LargeArray<Index> changes_, waiting_, batch_;
  std::vector<Index> postponed_;
};

}  // namespace ritzlp::reduction
