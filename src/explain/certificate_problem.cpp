#include "explain/certificate_problem.hpp"

#include <algorithm>
#include <cmath>

#include "explain/shares.hpp"
#include "model/infinities.hpp"
#include "model/matrix.hpp"

namespace ritzlp {
namespace {

Subset empty_subset(const Model& model) {
  return {std::vector(model.columns(), Sides::kNone), std::vector(model.rows(), Sides::kNone)};
}

Sides side_of(double multiplier) {
  return multiplier > 0 ? Sides::kLower : multiplier < 0 ? Sides::kUpper : Sides::kNone;
}

}  // namespace

CertificateProblem::CertificateProblem(const Checker& checker, std::span<const double> y)
    : checker_(checker) {
  const Model& given = checker.local().model;
  const DataScale& scale = checker.scale();
  const SparseMatrix by_rows = transpose(given.matrix);
  model_.sense = Sense::kMaximize;
  const Index total = model_.add_row(0, 0);
  std::vector<Index> equation(given.columns(), -1);
  std::vector<Entry> entries;
  // A row's multiplier is in units of its largest entry, so that all columns here have one size.
  for (Index i = 0; i < given.rows(); ++i) {
    for (const double sign : {1.0, -1.0}) {
      const double side = sign > 0 ? given.row_lower[i] : given.row_upper[i];
      const bool is_far = y.empty() && scale.limits().is_outsized(scale.side_size(i, side));
      if (std::isinf(side) || is_far || (!y.empty() && sign * y[i] <= 0)) continue;
      const double unit = sign / scale.row_entry(i);
      entries.assign(1, {total, 1});
      for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
        if (scale.is_noise(by_rows.value[p])) continue;
        Index& row = equation[by_rows.index[p]];
        if (row < 0) row = model_.add_row(0, 0);
        entries.push_back({row, unit * by_rows.value[p]});
      }
      model_.add_column(unit * side, 0, kInfinity, entries);
      members_.push_back({i, true, sign});
    }
  }
  for (Index j = 0; j < given.columns(); ++j) {
    for (const double sign : {1.0, -1.0}) {
      const double bound = sign > 0 ? given.column_lower[j] : given.column_upper[j];
      if (std::isinf(bound) || equation[j] < 0) continue;
      model_.add_column(sign * bound, 0, kInfinity,
                        std::array{Entry{total, 1}, Entry{equation[j], sign}});
      members_.push_back({j, false, sign});
    }
  }
  model_.row_lower[total] = model_.row_upper[total] = model_.columns();
}

std::optional<Subset> CertificateProblem::subset_at(std::span<const double> point) const {
  const Model& given = checker_.local().model;
  const double largest = point.empty() ? 0 : std::ranges::max(point);
  // A basic multiplier that belongs at zero is rounding. But a true one may be as small, at the end
  // of a chain along which they fade.
  for (const double least : {1e-12 * largest, 0.0}) {
    Subset subset = empty_subset(given);
    std::vector<double> y(given.rows(), 0.0);
    Model alone = without_names(given);
    std::ranges::fill(alone.column_lower, -kInfinity);
    std::ranges::fill(alone.column_upper, kInfinity);
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (point[k] <= least) continue;
      const auto [index, is_row, sign] = members_[k];
      (is_row ? subset.rows : subset.columns)[index] = side_of(sign);
      if (is_row) {
        y[index] += sign * point[k] / checker_.scale().row_entry(index);
      } else if (sign > 0) {
        alone.column_lower[index] = given.column_lower[index];
      } else {
        alone.column_upper[index] = given.column_upper[index];
      }
    }
    if (checker_.with(alone).row_ray(y).accepted) return subset;
  }
  return std::nullopt;
}

std::optional<Subset> crossed_subset(const Model& model) {
  Subset subset = empty_subset(model);
  const auto mark = [](const auto& lower, const auto& upper, std::vector<Sides>& sides) {
    for (std::size_t k = 0; k < sides.size(); ++k) {
      if (!crossed(lower[k], upper[k])) continue;
      sides[k] = lower[k] == kInfinity    ? Sides::kLower
                 : upper[k] == -kInfinity ? Sides::kUpper
                                          : Sides::kBoth;
      return true;
    }
    return false;
  };
  const bool found = mark(model.column_lower, model.column_upper, subset.columns) ||
                     mark(model.row_lower, model.row_upper, subset.rows);
  return found ? std::optional(std::move(subset)) : std::nullopt;
}

Subset subset_of_ray(const Checker& checker, std::span<const double> y) {
  const Model& model = checker.local().model;
  Subset subset = empty_subset(model);
  std::ranges::transform(y, subset.rows.begin(), side_of);
  for (Index j = 0; j < model.columns(); ++j) {
    const double multiplier = -column_sum(model.matrix, j, y).value;
    const double bound = multiplier > 0 ? model.column_lower[j] : model.column_upper[j];
    if (std::isfinite(bound)) subset.columns[j] = side_of(multiplier);
  }
  return subset;
}

}  // namespace ritzlp
