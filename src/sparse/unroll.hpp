// Compile-time lengths for the kernels that run over many short columns of one length.
#pragma once

#include <algorithm>
#include <array>
#include <type_traits>
#include <vector>

#include "ritzlp/model.hpp"

// Compiles a function for newer x86-64 processors too; the loader picks the version. The library
// would export such a function whatever its visibility, so one that is no template stays in its
// file.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__AVX2__) && \
    !defined(__SANITIZE_ADDRESS__)
#define RITZLP_VECTORIZED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define RITZLP_VECTORIZED
#endif

namespace ritzlp {

// Calls body(k) for each k in [begin, end), several at once, so no call may read what another
// writes. The body should capture pointers by value, which lets them stay in registers.
template <class Body>
RITZLP_VECTORIZED void for_each_at_once(Index begin, Index end, Body body) {
#pragma omp simd
  for (Index k = begin; k < end; ++k) body(k);
}

// The sum of term(k) for k in [0, end), in the same way.
template <class Term>
RITZLP_VECTORIZED double sum_at_once(Index end, Term term) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index k = 0; k < end; ++k) sum += term(k);
  return sum;
}

// Consecutive columns of one length.
struct Run {
  Index length, count;
};

inline void extend(std::vector<Run>& runs, Index length, Index count = 1) {
  if (runs.empty() || runs.back().length != length) runs.push_back({length, 0});
  runs.back().count += count;
}

inline constexpr Index kLongestUnrolled = 8;

// Calls kernel(length), as a compile-time constant if it is at most kLongestUnrolled.
template <class Kernel>
inline void with_length(Index length, const Kernel& kernel) {
  switch (length) {
    case 1:
      return kernel(std::integral_constant<Index, 1>{});
    case 2:
      return kernel(std::integral_constant<Index, 2>{});
    case 3:
      return kernel(std::integral_constant<Index, 3>{});
    case 4:
      return kernel(std::integral_constant<Index, 4>{});
    case 5:
      return kernel(std::integral_constant<Index, 5>{});
    case 6:
      return kernel(std::integral_constant<Index, 6>{});
    case 7:
      return kernel(std::integral_constant<Index, 7>{});
    case 8:
      return kernel(std::integral_constant<Index, 8>{});
    default:
      return kernel(length);
  }
}

// Long columns are padded with zeros to a multiple of four.
inline Index padded_length(Index length) {
  return length <= kLongestUnrolled ? length : (length + 3) & ~3;
}

template <class Value, class Length>
inline double packed_dot(const Index* index, const Value* value, Length length, const double* x) {
  if constexpr (std::is_same_v<Length, Index>) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (Index p = 0; p < length; p += 4) {
      s0 += value[p] * x[index[p]];
      s1 += value[p + 1] * x[index[p + 1]];
      s2 += value[p + 2] * x[index[p + 2]];
      s3 += value[p + 3] * x[index[p + 3]];
    }
    return (s0 + s1) + (s2 + s3);
  } else {
    double sum = value[0] * x[index[0]];
    for (Index p = 1; p < length; ++p) sum += value[p] * x[index[p]];
    return sum;
  }
}

template <class Value, class Length>
inline void packed_add(const Index* index, const Value* value, Length length, double scale,
                       double* x) {
  if constexpr (std::is_same_v<Length, Index>) {
    for (Index p = 0; p < length; p += 4) {
      for (Index q = 0; q < 4; ++q) x[index[p + q]] += scale * value[p + q];
    }
  } else {
    for (Index p = 0; p < length; ++p) x[index[p]] += scale * value[p];
  }
}

// The block kernels take this many vectors at once, interleaved.
inline constexpr Index kSweepBlock = 16;
using Block = std::array<double, kSweepBlock>;

// Subtracts row `pivot` of x, times each value, from the listed rows.
template <class Value>
inline void eliminate_block(Index pivot, const Index* index, const Value* value, Index length,
                            double* x) {
  Block source;
  std::copy_n(x + Offset{pivot} * kSweepBlock, kSweepBlock, source.begin());
  for (Index p = 0; p < length; ++p) {
    double* target = x + Offset{index[p]} * kSweepBlock;
    const double entry = value[p];
#pragma omp simd
    for (Index b = 0; b < kSweepBlock; ++b) target[b] -= entry * source[b];
  }
}

// The transpose of that.
template <class Value>
inline void substitute_block(Index pivot, const Index* index, const Value* value, Index length,
                             double* x) {
  Block sum{};
  for (Index p = 0; p < length; ++p) {
    const double* source = x + Offset{index[p]} * kSweepBlock;
#pragma omp simd
    for (Index b = 0; b < kSweepBlock; ++b) sum[b] += value[p] * source[b];
  }
  double* target = x + Offset{pivot} * kSweepBlock;
  for (Index b = 0; b < kSweepBlock; ++b) target[b] -= sum[b];
}

}  // namespace ritzlp
