// Sums in twice the precision, so that huge terms which cancel cannot swallow a small one.
#pragma once

#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

struct Sum {
  static constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
  // The share of a sum's terms that rounding alone can leave in it.
  static constexpr double kRounding = 4 * kEpsilon;

  double value = 0;
  double size = 0;  // the sum of the terms' magnitudes
  double rest = 0;  // what `value` could not hold

  void add(double factor, double other = 1) {
    const double term = factor * other, sum = value + term;
    size += std::abs(term);
    if (!std::isfinite(sum)) {
      value = sum;
      return;
    }
    const double added = sum - value;
    const double lost =
        rest + std::fma(factor, other, -term) + ((value - (sum - added)) + (term - added));
    value = sum + lost;
    rest = lost - (value - sum);
  }

  // Adds all the terms of another sum.
  void join(const Sum& other) {
    const double joint_size = size + other.size;
    add(other.value);
    add(other.rest);
    size = joint_size;
  }
};

// A x.
inline std::vector<Sum> row_sums(const SparseMatrix& a, std::span<const double> x) {
  std::vector<Sum> sums(a.rows);
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) sums[a.index[p]].add(a.value[p], x[j]);
  }
  return sums;
}

// Column j of A times y.
inline Sum column_sum(const SparseMatrix& a, Index j, std::span<const double> y) {
  Sum sum;
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) sum.add(a.value[p], y[a.index[p]]);
  return sum;
}

}  // namespace ritzlp
