// Random bits that depend on nothing but their key.
#pragma once

#include <cstdint>

namespace ritzlp {

// The output function of SplitMix64.
inline std::uint64_t random_bits(std::uint64_t seed, std::uint64_t key) {
  std::uint64_t z = seed + (key + 1) * 0x9e3779b97f4a7c15ULL;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
  return z ^ (z >> 31);
}

}  // namespace ritzlp
