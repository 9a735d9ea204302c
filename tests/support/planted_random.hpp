// The random numbers of the seeded test models.
#pragma once

#include <cstdint>

#include "ritzlp/model.hpp"

namespace ritzlp::testing {

// SplitMix64. The standard distributions differ between libraries.
class PlantedRandom {
 public:
  explicit PlantedRandom(std::uint64_t seed) : state_(seed) {}

  double uniform() {
    std::uint64_t word = state_ += 0x9e3779b97f4a7c15;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    return static_cast<double>((word ^ word >> 31) >> 11) * 0x1p-53;
  }
  bool chance(double probability) { return uniform() < probability; }
  Index below(Index count) { return static_cast<Index>(uniform() * count); }
  double sign() { return chance(0.5) ? 1 : -1; }
  // A multiple of 1/4 in (0, 4], often 1.
  double positive() { return chance(0.4) ? 1 : (1 + below(16)) / 4.0; }
  double nonzero() {
    const double size = positive();
    return sign() * size;
  }

 private:
  std::uint64_t state_;
};

}  // namespace ritzlp::testing
