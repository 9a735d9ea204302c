// Products A B' of a few columns, formed in registers. For the small panels of a sparse factor, a
// call of BLAS would spend longer on copying its operands and its result than on the arithmetic.
#pragma once

#include <array>
#include <cstring>
#include <type_traits>

#include "ritzlp/model.hpp"

namespace ritzlp {

// A strip is this many consecutive rows of a column, and a group this many consecutive columns.
inline constexpr int kStrip = 4, kGroup = 4;
using Strip = double __attribute__((vector_size(kStrip * sizeof(double))));

inline void subtract_strip(const Strip& strip, double* target) {
  Strip own;
  std::memcpy(&own, target, sizeof own);
  own -= strip;
  std::memcpy(target, &own, sizeof own);
}

// Calls kernel(min(width, kGroup)), as a compile-time constant.
template <class Kernel>
inline void with_group(Index width, const Kernel& kernel) {
  switch (width) {
    case 1:
      return kernel(std::integral_constant<int, 1>{});
    case 2:
      return kernel(std::integral_constant<int, 2>{});
    case 3:
      return kernel(std::integral_constant<int, 3>{});
    default:
      return kernel(std::integral_constant<int, kGroup>{});
  }
}

// A has `depth` columns, at least one, which are `stride` apart. B has kColumns rows, and its
// entries are stored as B(j, k) = b[k * kGroup + j].
template <int kColumns>
struct TileProduct {
  using Row = std::array<Strip, kColumns>;

  // Calls take(r, skipped, strips) for strips of the product that start at row r and together cover
  // the rows [begin, end). The last one is moved back to end at `end`, so its first `skipped` rows
  // are to be ignored. They may lie before `begin`, and A must be readable there.
  template <class Take>
  void for_each_strip(Index begin, Index end, const Take& take) const {
    Index r = begin;
    for (; r + 3 * kStrip <= end; r += 3 * kStrip) multiply<3>(r, 0, take);
    for (; r + kStrip <= end; r += kStrip) multiply<1>(r, 0, take);
    if (r < end) multiply<1>(end - kStrip, r + kStrip - end, take);
  }

  template <int kStrips, class Take>
  void multiply(Index r, int skipped, const Take& take) const {
    std::array<Row, kStrips> sum{};
    const double *column = a + r, *scale = b;
    for (Index k = 0; k < depth; ++k, column += stride, scale += kGroup) {
      std::array<Strip, kStrips> own;
#pragma GCC unroll 4
      for (int i = 0; i < kStrips; ++i) std::memcpy(&own[i], column + i * kStrip, sizeof(Strip));
#pragma GCC unroll 4
      for (int j = 0; j < kColumns; ++j) {
#pragma GCC unroll 4
        for (int i = 0; i < kStrips; ++i) sum[i][j] += own[i] * scale[j];
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < kStrips; ++i) take(r + i * kStrip, skipped, sum[i]);
  }

  const double* a;
  Offset stride;
  const double* b;
  Index depth;
};

// Fills B with kColumns rows of A, from `rows` on, each column times its sign.
template <int kColumns, class Sign>
inline void copy_signed_rows(const double* rows, Offset stride, Index depth, const Sign* sign,
                             double* b) {
  for (Index k = 0; k < depth; ++k, rows += stride, b += kGroup) {
    for (int j = 0; j < kColumns; ++j) b[j] = sign[k] * rows[j];
  }
}

}  // namespace ritzlp
