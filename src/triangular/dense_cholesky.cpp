#include "triangular/dense_cholesky.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/lapack.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

constexpr Index kSmallestBlock = 8;

// A trapezoid whose first entry is on the diagonal.
struct Trapezoid {
  double* a;
  Index height;
  Offset stride;
  const Sign* sign;

  double* at(Index i, Index j) const { return a + j * stride + i; }
  double sign_of(Index j) const { return sign == nullptr || sign[j] > 0 ? 1 : -1; }

  // Subtracts the finished columns [first, middle) from the columns [middle, last).
  void update(Index first, Index middle, Index last) const {
    const auto lead = static_cast<int>(stride);
    for_each_sign_run(
        sign == nullptr ? sign : sign + first, middle - first,
        [&](Index begin, Index end, double s) {
          const double* top = at(middle, first + begin);
          lapack::subtract_square(last - middle, end - begin, top, at(middle, middle), lead, s);
          if (last == height) return;
          lapack::add_outer(height - last, last - middle, end - begin, -s, at(last, first + begin),
                            top, lead, 1, at(last, middle), lead);
        });
  }
};

// settle(j, pivot) gets pivot j with its known sign taken out, and returns the one to use. That is
// positive unless the factorization has broken down.
template <class Settle>
inline bool factorize_block(const Trapezoid& t, Index first, Index last, const Settle& settle) {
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
RITZLP_VECTORIZED bool factorize_narrow(const Trapezoid& t, Index first, Index last,
                                        const Settle& settle) {
  return factorize_block(t, first, last, settle);
}

template <class Settle>
bool factorize_columns(const Trapezoid& t, Index first, Index last, const Settle& settle) {
  if (last - first <= kSmallestBlock) return factorize_narrow(t, first, last, settle);
  const Index middle = first + (last - first) / 2;
  if (!factorize_columns(t, first, middle, settle)) return false;
  t.update(first, middle, last);
  return factorize_columns(t, middle, last, settle);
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

void factorize_supernode(double* a, Index height, Index width, Offset stride, const Sign* sign,
                         const double* magnitude, const PivotFloor& floor) {
  const Trapezoid t{a, height, stride, sign};
  bool mixed = false;  // the columns so far have both signs
  factorize_columns(t, 0, width, [&](Index j, double pivot) {
    double size = magnitude[j];
    mixed = mixed || sign[j] != sign[0];
    for (Index k = 0; mixed && k < j; ++k)
      size += sign[k] != sign[j] ? *t.at(j, k) * *t.at(j, k) : 0;
    const double shift = floor.shift * size;
    if (pivot > -shift / 2) return pivot + shift;
    return size > 0 ? std::max(floor.replaced * size, -pivot) : 1.0;
  });
  for (Index j = 0; j < width; ++j) *t.at(j, j) = 1 / *t.at(j, j);
}

}  // namespace ritzlp
