#include "sparse/dense_cholesky.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/lapack.hpp"

namespace ritzlp {
namespace {

constexpr Index kSmallestBlock = 8;

// The trapezoid of `height` rows and `width` columns.
bool factorize_panel(double* a, Index height, Index width, Offset stride) {
  if (width > kSmallestBlock) {
    const Index half = width / 2, rest = width - half;
    double* corner = a + half * stride + half;
    if (!factorize_panel(a, height, half, stride)) return false;
    lapack::subtract_square(rest, half, a + half, corner, static_cast<int>(stride));
    lapack::subtract_outer(height - width, rest, half, a + width, a + half, corner + rest,
                           static_cast<int>(stride));
    return factorize_panel(corner, height - half, rest, stride);
  }
  for (Index j = 0; j < width; ++j) {
    double* column = a + j * stride;
    for (Index k = 0; k < j; ++k) {
      const double* earlier = a + k * stride;
      const double scale = earlier[j];
      for (Index i = j; i < height; ++i) column[i] -= scale * earlier[i];
    }
    if (!(column[j] > -kPivotRounding)) return false;
    if (column[j] <= kDependentPivot) {
      // What is below a lost pivot is no better than the pivot.
      column[j] = kReplacedPivot;
      std::fill(column + j + 1, column + height, 0.0);
    }
    const double inverse = 1 / std::sqrt(column[j]);
    for (Index i = j; i < height; ++i) column[i] *= inverse;
  }
  return true;
}

}  // namespace

bool dense_cholesky(double* a, Index size, Index pivots) {
  if (!factorize_panel(a, size, pivots, size)) return false;
  if (pivots < size) {
    lapack::subtract_square(size - pivots, pivots, a + pivots, a + Offset{pivots} * size + pivots,
                            size);
  }
  return true;
}

double dense_cholesky_work(double size, double pivots) {
  constexpr double kDenseAdvantage = 10;
  return (std::pow(size, 3) - std::pow(size - pivots, 3)) / 6 / kDenseAdvantage;
}

}  // namespace ritzlp
