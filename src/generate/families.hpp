// The families, and what they share.
#pragma once

#include <cstdint>
#include <limits>
#include <random>
#include <utility>
#include <vector>

#include "generate/portion.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// The standard fixes the engine's output but not its distributions or std::shuffle. For the same
// reason no expression may draw twice: the order of evaluation is the compiler's choice.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  // From 0 to count - 1. The bias of the remainder is below 2^-32.
  Index below(Index count) { return static_cast<Index>(engine_() % count); }
  Index between(Index least, Index most) { return least + below(most - least + 1); }
  bool percent(int chance) { return below(100) < chance; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (auto k = static_cast<Index>(items.size()); k > 1; --k) {
      std::swap(items[k - 1], items[below(k)]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

// A family goes through all its rows and columns in order, and makes only those of one portion.
class Selection {
 public:
  Selection(std::int64_t nonzeros, Portion portion)
      : portion_(portion),
        begin_(start(nonzeros, portion.index)),
        end_(portion.index + 1 < portion.count ? start(nonzeros, portion.index + 1)
                                               : std::numeric_limits<Offset>::max()),
        share_(nonzeros / portion.count) {}

  void reserve(Model& model) const {
    model.matrix.index.reserve(share_ + share_ / 25);
    model.matrix.value.reserve(model.matrix.index.capacity());
  }

  // Comes before the first row.
  void expect_rows(Offset rows) {
    first_row_ = start(rows, portion_.index);
    end_row_ = start(rows, portion_.index + 1);
  }
  Index next_row() const { return next_row_; }
  // Whether the portion has the next row.
  bool takes_row() {
    const Index row = next_row_++;
    return first_row_ <= row && row < end_row_;
  }
  // Returns the row's index in the whole model.
  Index add_row(Model& model, double lower, double upper) {
    if (takes_row()) model.add_row(lower, upper);
    return next_row_ - 1;
  }

  // Whether the portion has the next column, or group of columns, with about this many entries.
  bool takes_columns(Offset nonzeros) {
    const Offset before = std::exchange(passed_, passed_ + nonzeros);
    return begin_ <= before && before < end_;
  }

 private:
  Offset start(Offset total, int index) const { return total * index / portion_.count; }

  Portion portion_;
  Offset begin_, end_, share_, passed_ = 0;
  Offset first_row_ = 0, end_row_ = 0;
  Index next_row_ = 0;
};

Model generate_ken(std::int64_t nonzeros, Random& random, Selection& selection);
Model generate_pds(std::int64_t nonzeros, Random& random, Selection& selection);
Model generate_energy(std::int64_t nonzeros, std::uint64_t seed, Selection& selection);

}  // namespace ritzlp
