#include "model/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace ritzlp {
namespace {

constexpr int kGeometricPasses = 4;
// Scales are powers of two, which cannot improve on entries within this factor of one.
constexpr double kNearOne = 2;
// Entries this far under the largest of their line are noise, and must not steer its scale.
constexpr double kWidestSpread = 1e-8;

double nearest_power_of_two(double value) {
  constexpr std::uint64_t kExponent = 0x7ffULL << 52;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value * M_SQRT2) & kExponent);
}

struct Range {
  double least = kInfinity, largest = 0;
  void add(double magnitude) {
    least = std::min(least, magnitude);
    largest = std::max(largest, magnitude);
  }
  double centering_scale() const {
    if (largest == 0) return 1;
    return 1 / (std::sqrt(largest) * std::sqrt(std::max(least, kWidestSpread * largest)));
  }
};

}  // namespace

Scaling equilibrate(SparseMatrix& a) {
  Scaling scaling{std::vector(a.rows, 1.0), std::vector(a.columns(), 1.0)};
  Range all;
  for (const double value : a.value) all.add(std::abs(value));
  if (all.least >= 1 / kNearOne && all.largest <= kNearOne) return scaling;

  const auto column_range = [&](Index j) {
    Range range;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      range.add(std::abs(a.value[p]) * scaling.row[a.index[p]]);
    }
    return range;
  };
  for (int pass = 0; pass < kGeometricPasses; ++pass) {
    std::vector<Range> rows(a.rows);
    for (Index j = 0; j < a.columns(); ++j) {
      if (a.length(j) < 2) continue;  // a singleton can follow its row at no cost
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        rows[a.index[p]].add(std::abs(a.value[p]) * scaling.column[j]);
      }
    }
    for (Index i = 0; i < a.rows; ++i) {
      scaling.row[i] = nearest_power_of_two(rows[i].centering_scale());
    }
    for (Index j = 0; j < a.columns(); ++j) scaling.column[j] = column_range(j).centering_scale();
  }
  for (Index j = 0; j < a.columns(); ++j) {
    const double largest = column_range(j).largest;
    scaling.column[j] = largest > 0 ? nearest_power_of_two(1 / largest) : 1;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      a.value[p] *= scaling.row[a.index[p]] * scaling.column[j];
    }
  }
  return scaling;
}

double typical_magnitude(std::span<const double> values) {
  // What is left of a cancellation is not data.
  constexpr double kNoise = 1e-13;
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  double exponents = 0, count = 0;
  for (const double value : values) {
    if (!std::isfinite(value) || std::abs(value) <= kNoise * std::min(1.0, largest)) continue;
    exponents += std::ilogb(value);
    ++count;
  }
  return count == 0 ? 0 : std::ldexp(1.0, static_cast<int>(std::lround(exponents / count)));
}

}  // namespace ritzlp
