#include "triangular/dense_cholesky.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/unroll.hpp"
#include "triangular/trapezoid.hpp"

namespace ritzlp {
namespace {

constexpr Index kSmallestBlock = 8;

// settle(j, pivot) gets pivot j with its known sign taken out, and returns the one to use. That is
// positive unless the factorization has broken down.
template <class Settle>
RITZLP_VECTORIZED bool factorize_block(const Trapezoid& t, Index first, Index last,
                                       const Settle& settle) {
  for (Index j = first; j < last; ++j) {
    double* __restrict column = t.at(0, j);
    for (Index k = first; k < j; ++k) {
      const double* __restrict earlier = t.at(0, k);
      const double scale = t.sign_of(k) * earlier[j];
      for (Index i = j; i < t.height; ++i) column[i] -= scale * earlier[i];
    }
    const double pivot = settle(j, t.sign_of(j) * column[j]);
    if (!(pivot > 0)) return false;
    const double root = std::sqrt(pivot), scale = t.sign_of(j) / root;
    column[j] = root;
    for (Index i = j + 1; i < t.height; ++i) column[i] *= scale;
  }
  return true;
}

template <class Settle>
bool factorize_columns(const Trapezoid& t, Index first, Index last, const Settle& settle) {
  return t.factorize(first, last, kSmallestBlock, [&](Index begin, Index end) {
    return factorize_block(t, begin, end, settle);
  });
}

// For a matrix of `rows` rows on a scale of one.
auto replacing_lost_pivots(const Trapezoid& t, Index rows) {
  return [&t, rows](Index j, double pivot) {
    if (!(pivot > -kPivotRounding) || pivot > kDependentPivot) return pivot;
    // What is below a lost pivot is no better than the pivot.
    std::fill(t.at(j + 1, j), t.at(rows, j), 0.0);
    return kReplacedPivot;
  };
}

}  // namespace

bool dense_cholesky(double* a, Index size, Index pivots, const Sign* sign,
                    const std::function<bool()>& stop) {
  constexpr Index kColumnsBetweenStopTests = 512;
  const Trapezoid t{a, size, size, sign};
  const auto settle = replacing_lost_pivots(t, size);
  for (Index first = 0; first < pivots; first += kColumnsBetweenStopTests) {
    const Index last = std::min(pivots, first + kColumnsBetweenStopTests);
    if ((first > 0 && stop && stop()) || !factorize_columns(t, first, last, settle)) return false;
    if (last < size) t.update(first, last, size);
  }
  return true;
}

bool dense_cholesky_panel(double* a, Index height, Index width, Offset stride, Index rows) {
  const Trapezoid t{a, height, stride, nullptr};
  return factorize_columns(t, 0, width, replacing_lost_pivots(t, rows));
}

double dense_cholesky_work(double size, double pivots) {
  constexpr double kDenseAdvantage = 10;
  const double rest = size - pivots;
  return (size * size * size - rest * rest * rest) / 6 / kDenseAdvantage;
}

}  // namespace ritzlp
