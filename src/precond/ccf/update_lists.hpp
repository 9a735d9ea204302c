// For each column of a left-looking factorization, the earlier columns that update it.
//
// The usual chain through the columns makes every step wait for a cache miss. Here each list is a
// few short arrays, reused as soon as their column is done.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "model/prefetch.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

class UpdateLists {
 public:
  // Subtract `scale` times the factor's `count` entries from `first` on.
  struct Update {
    Update() = default;
    Update(double by, Offset from, Index entries)
        : scale(by), place(from << kCountBits | entries) {}
    Offset first() const { return place >> kCountBits; }
    Index count() const { return static_cast<Index>(place & kLongestColumn); }

    double scale;
    Offset place;  // to store a bit field, GCC would first read it, and miss the cache
  };
  static constexpr int kCountBits = 24;
  static constexpr Index kLongestColumn = (1 << kCountBits) - 1;

  void clear(Index columns) {
    lists_.assign(columns, {});
    chunks_.clear();
    free_ = -1;
  }

  void add(Index column, const Update& update) {
    List& list = lists_[column];
    if (list.used == kChunkSize) {
      const Index chunk = free_ >= 0 ? std::exchange(free_, chunks_[free_].next) : grow();
      chunks_[chunk].next = std::exchange(list.head, chunk);
      list.used = 0;
    }
    chunks_[list.head].updates[list.used++] = update;
    list.entries += update.count();
  }

  // The sum of the counts.
  Offset entries(Index column) const { return lists_[column].entries; }

  // Starts to load what drain() reads first.
  void prefetch(Index column) const {
    if (column < std::ssize(lists_) && lists_[column].head >= 0)
      prefetch_chunk(lists_[column].head);
  }

  // Visits a column's updates, once.
  template <class Visit>
  void drain(Index column, const Visit& visit) {
    for (Index chunk = lists_[column].head, used = lists_[column].used; chunk >= 0;
         used = kChunkSize) {
      const Index next = std::exchange(chunks_[chunk].next, free_);
      if (next >= 0) prefetch_chunk(next);
      for (Index k = 0; k < used; ++k) visit(chunks_[chunk].updates[k]);
      free_ = std::exchange(chunk, next);
    }
  }

 private:
  static constexpr Index kChunkSize = 7;  // a chunk fills two cache lines
  struct alignas(64) Chunk {
    std::array<Update, kChunkSize> updates;
    Index next;
  };
  struct List {
    Index head = -1, used = kChunkSize;
    Offset entries = 0;
  };

  void prefetch_chunk(Index chunk) const {
    ritzlp::prefetch(&chunks_[chunk].updates);
    ritzlp::prefetch(&chunks_[chunk].next);
  }

  Index grow() {
    chunks_.emplace_back();
    return static_cast<Index>(chunks_.size()) - 1;
  }

  std::vector<List> lists_;
  std::vector<Chunk> chunks_;
  Index free_ = -1;
};

}  // namespace ritzlp
