// A set of indices that gives up its least or greatest member quickly, for triangular solves whose
// cost should follow the nonzeros of the result.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

class BitQueue {
 public:
  explicit BitQueue(Index size = 0) : words_(size / 64 + 1, 0), summary_(size / 4096 + 1, 0) {}

  void insert(Index i) {
    words_[i >> 6] |= bit(i);
    summary_[i >> 12] |= bit(i >> 6);
  }

  // Empties the set in ascending order. `visit` may insert greater indices. It saves time to know
  // that no member is under `least`, or that there will be `count` of them.
  template <class Visit>
  void drain_up(Visit visit, Index least = 0, Index count = std::numeric_limits<Index>::max()) {
    for (Index s = least >> 12; count > 0 && s < static_cast<Index>(summary_.size()); ++s) {
      while (summary_[s] != 0) {
        const Index w = s * 64 + std::countr_zero(summary_[s]);
        while (words_[w] != 0) {
          const Index i = w * 64 + std::countr_zero(words_[w]);
          words_[w] &= words_[w] - 1;
          --count;
          visit(i);
        }
        summary_[s] &= ~bit(w);
      }
    }
  }

  // The same in descending order. `visit` may insert lesser indices.
  template <class Visit>
  void drain_down(const Visit& visit) {
    for (auto s = static_cast<Index>(summary_.size()) - 1; s >= 0; --s) {
      while (summary_[s] != 0) {
        const Index w = s * 64 + 63 - std::countl_zero(summary_[s]);
        while (words_[w] != 0) {
          const Index i = w * 64 + 63 - std::countl_zero(words_[w]);
          words_[w] &= ~bit(i);
          visit(i);
        }
        summary_[s] &= ~bit(w);
      }
    }
  }

 private:
  static std::uint64_t bit(Index i) { return std::uint64_t{1} << (i & 63); }
  std::vector<std::uint64_t> words_, summary_;
};

}  // namespace ritzlp
