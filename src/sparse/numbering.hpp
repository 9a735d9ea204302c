// Consecutive numbers for the few indices of a large range that one rank meets.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

class Numbering {
 public:
  // The number of an index that is not negative. A new one gets the next number.
  Index operator()(Index index) {
    if (2 * indices_.size() >= slots_.size()) grow();
    Slot& slot = slots_[place(index)];
    if (slot.index < 0) {
      slot = {index, size()};
      indices_.push_back(index);
    }
    return slot.number;
  }
  // -1 if it has none.
  Index find(Index index) const { return slots_[place(index)].number; }

  Index size() const { return static_cast<Index>(indices_.size()); }
  const std::vector<Index>& indices() const { return indices_; }  // by number

 private:
  struct Slot {
    Index index = -1, number = -1;
  };

  // Open addressing. Eight neighbouring indices stay together, in one cache line.
  std::size_t place(Index index) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    const auto key = static_cast<std::uint64_t>(index);
    const std::size_t mask = slots_.size() - 1;
    std::size_t s = (((key >> 3) * kGoldenRatio >> std::countl_zero(mask)) ^ (key & 7)) & mask;
    while (slots_[s].index >= 0 && slots_[s].index != index) s = (s + 1) & mask;
    return s;
  }

  void grow() {
    slots_.assign(4 * slots_.size(), {});
    for (Index k = 0; k < size(); ++k) slots_[place(indices_[k])] = {indices_[k], k};
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::vector<Index> indices_;
};

}  // namespace ritzlp
