// The factorization L S L' of one dense panel of a complete factor, on any scale. It cannot break
// down, and it stores the diagonal of L inverted.
//
// Rounding in a pivot is in proportion to its *magnitude*, the sum of the terms of its own sign
// that formed it. For a positive pivot, those are its diagonal entry and the squares of the
// negative columns in its row. A negative pivot's are found by adding those same squares back to
// it. So the caller gathers for each row only a positive diagonal entry and those squares, which
// are few.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "triangular/trapezoid.hpp"

namespace ritzlp {

// How the pivots are kept clear of rounding. Both are shares of a pivot's magnitude.
struct PivotFloor {
  double shift = 0;     // is added to every pivot
  double replaced = 0;  // stands in for a pivot that rounding has taken most of that shift from

  // The one to use for a pivot with its sign taken out.
  double settle(double pivot, Sign sign, double gathered) const {
    const double size = sign > 0 ? gathered : gathered + pivot, raise = shift * size;
    if (pivot > -raise / 2 && size > 0) [[likely]] {
      return pivot + raise;
    }
    return size > 0 ? std::max(replaced * size, -pivot) : 1.0;
  }
};

// `gathered` is what each of the `width` rows has from outside the panel.
void factorize_supernode(const Trapezoid& panel, Index width, const double* gathered,
                         const PivotFloor& floor);

// The same for a few columns. `Height` is Index, or a constant where the loops are to be unrolled.
template <int kWidth, class Height>
inline void factorize_group(double* __restrict a, Height height, Offset stride, const Sign* sign,
                            const double* gathered, const PivotFloor& floor) {
  std::array<std::array<double, kWidth>, kWidth> scale;  // [j][k]: of column k in column j
  const auto finish_row = [&](Index r, int columns) {
    for (int j = 0; j < columns; ++j) {
      double value = a[j * stride + r];
      for (int k = 0; k < j; ++k) value -= scale[j][k] * a[k * stride + r];
      a[j * stride + r] = value * scale[j][j];
    }
  };
#pragma GCC unroll 4
  for (int j = 0; j < kWidth; ++j) {
    finish_row(j, j);
    double pivot = a[j * stride + j], squares = gathered[j];
    for (int k = 0; k < j; ++k) {
      const double entry = a[k * stride + j];
      scale[j][k] = sign[k] * entry;
      pivot -= scale[j][k] * entry;
      if (sign[k] < 0) squares += entry * entry;
    }
    a[j * stride + j] = 1 / std::sqrt(floor.settle(sign[j] * pivot, sign[j], squares));
    scale[j][j] = sign[j] * a[j * stride + j];
  }
#pragma omp simd
  for (Index r = kWidth; r < Index{height}; ++r) finish_row(r, kWidth);
}

}  // namespace ritzlp
