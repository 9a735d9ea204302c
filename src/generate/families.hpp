// The families, and what they share.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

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

Model generate_ken(std::int64_t nonzeros, Random& random);
Model generate_pds(std::int64_t nonzeros, Random& random);
Model generate_energy(std::int64_t nonzeros, std::uint64_t seed);

}  // namespace ritzlp
