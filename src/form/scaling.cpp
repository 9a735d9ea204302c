#include "form/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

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

// Calls combine(values, how) for each end of the ranges.
template <class CombineEnds>
void join(std::vector<Range>& ranges, const CombineEnds& combine) {
  std::vector<double> ends(ranges.size());
  for (const auto& [end, how] :
       {std::pair(&Range::least, Combine::kMin), std::pair(&Range::largest, Combine::kMax)}) {
    for (std::size_t k = 0; k < ranges.size(); ++k) ends[k] = ranges[k].*end;
    combine(ends, how);
    for (std::size_t k = 0; k < ranges.size(); ++k) ranges[k].*end = ends[k];
  }
}

}  // namespace

Scaling equilibrate(SparseMatrix& a, const Peers& peers, std::span<const Index> shared) {
  Scaling scaling{std::vector(a.rows, 1.0), std::vector(a.columns(), 1.0)};
  Range all;
  for (const double value : a.value) all.add(std::abs(value));
  if (peers.all(all.least >= 1 / kNearOne && all.largest <= kNearOne)) return scaling;

  const auto column_range = [&](Index j) {
    Range range;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      range.add(std::abs(a.value[p]) * scaling.row[a.index[p]]);
    }
    return range;
  };
  const auto scale_columns = [&](const auto& scale_for) {
    for (Index j = 0; j < a.columns(); ++j) scaling.column[j] = scale_for(column_range(j));
    std::vector<Range> ranges(shared.size());
    std::ranges::transform(shared, ranges.begin(), column_range);
    join(ranges, [&](std::span<double> ends, Combine how) { peers.combine_columns(ends, how); });
    for (std::size_t k = 0; k < shared.size(); ++k)
      scaling.column[shared[k]] = scale_for(ranges[k]);
  };
  for (int pass = 0; pass < kGeometricPasses; ++pass) {
    std::vector<Range> rows(a.rows);
    for (Index j = 0; j < a.columns(); ++j) {
      // A singleton can follow its row at no cost.
      if (a.length(j) < 2 && (shared.empty() || j > shared.back())) continue;
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        rows[a.index[p]].add(std::abs(a.value[p]) * scaling.column[j]);
      }
    }
    join(rows, [&](std::span<double> ends, Combine how) { peers.combine_rows(ends, how); });
    for (Index i = 0; i < a.rows; ++i) {
      scaling.row[i] = nearest_power_of_two(rows[i].centering_scale());
    }
    if (pass + 1 < kGeometricPasses) scale_columns(std::mem_fn(&Range::centering_scale));
  }
  scale_columns([](const Range& range) {
    return range.largest > 0 ? nearest_power_of_two(1 / range.largest) : 1;
  });
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      a.value[p] *= scaling.row[a.index[p]] * scaling.column[j];
    }
  }
  return scaling;
}

double typical_magnitude(std::span<const double> values, const Peers& peers) {
  // What is left of a cancellation is not data.
  constexpr double kNoise = 1e-13;
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  largest = peers.max(largest);
  double exponents = 0, count = 0;
  for (const double value : values) {
    if (!std::isfinite(value) || std::abs(value) <= kNoise * std::min(1.0, largest)) continue;
    exponents += std::ilogb(value);
    ++count;
  }
  exponents = peers.sum(exponents);
  count = peers.sum(count);
  return count == 0 ? 0 : std::ldexp(1.0, static_cast<int>(std::lround(exponents / count)));
}

}  // namespace ritzlp
