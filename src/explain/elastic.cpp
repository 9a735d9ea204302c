#include "explain/elastic.hpp"

#include <algorithm>
#include <cmath>

#include "model/infinities.hpp"

namespace ritzlp {
namespace {

// A limit leads if it has at least this much of the largest share.
constexpr double kLeadingShare = 0.1;
// The proof puts the cost of the leaders' moves at no less than this, far above the check's floor.
constexpr double kLeastCost = 1e3;
// Moving any other side by its own size costs so many times as much.
constexpr double kOthersPrice = 10;

}  // namespace

ElasticModel::ElasticModel(const Checker& checker, const Shares& shares, std::span<const double> y,
                           Reach reach)
    : columns_(checker.local().model.columns()), model_(without_names(checker.local().model)) {
  const auto& [given, peers] = checker.local();
  model_.sense = Sense::kMinimize;
  model_.offset = 0;
  model_.hessian = {};
  std::ranges::fill(model_.cost, 0.0);
  double largest = 0;
  for (const auto* list : {&shares.row, &shares.column}) {
    for (const double share : *list) largest = std::max(largest, std::abs(share));
  }
  largest = peers.max(largest);
  const double least = (reach == Reach::kFirst ? 1 : kLeadingShare) * largest;
  const auto leads = [&](double share) { return std::abs(share) >= least; };
  const auto price = [&](double multiplier, double share) {
    return kLeastCost * std::abs(multiplier / shares.margin * largest / share);
  };
  const DataScale& scale = checker.scale();
  for (Index i = 0; i < given.rows(); ++i) {
    for (const double sign : {1.0, -1.0}) {
      const double side = sign > 0 ? given.row_lower[i] : given.row_upper[i];
      if (std::isinf(side) || !peers.owns_row(i)) continue;
      const std::array entry{Entry{i, sign}};
      if (sign * shares.row[i] > 0 && leads(shares.row[i])) {
        add_column(price(y[i], shares.row[i]), entry);
      } else if (reach == Reach::kAllRows) {
        const double size = std::abs(side) + scale.value_unit() * scale.row_entry(i);
        add_column(kOthersPrice * kLeastCost / size, entry);
      }
    }
  }
  sides_end_ = model_.columns();
  const SparseMatrix& a = given.matrix;
  for (Index j = 0; j < columns_; ++j) {
    if (!leads(shares.column[j])) continue;
    const double sign = shares.column[j] > 0 ? -1 : 1;
    std::vector<Entry> entries;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      entries.push_back({a.index[p], sign * a.value[p]});
    }
    moved_bounds_.push_back(
        {j, add_column(price(shares.bound_multiplier[j], shares.column[j]), entries), sign});
  }
}

Index ElasticModel::add_column(double cost, std::span<const Entry> entries) {
  return model_.add_column(cost, 0, kInfinity, entries);
}

std::vector<double> ElasticModel::moving_rows(const Peers& peers) const {
  const SparseMatrix& a = model_.matrix;
  std::vector<double> marks(a.rows, 0.0);
  for (Index j = columns_; j < sides_end_; ++j) marks[a.index[a.start[j]]] = 1;
  peers.combine_rows(marks, Combine::kMax);
  return marks;
}

std::vector<double> ElasticModel::point(const LocalModel& first,
                                        std::span<const double> values) const {
  const SparseMatrix& a = model_.matrix;
  std::vector<double> x = clip(first.model, values);
  const std::vector<Sum> activity = first.activities(x);
  for (Index j = columns_; j < sides_end_; ++j) {
    const Index i = a.index[a.start[j]];
    x.push_back(std::max(0.0, a.value[a.start[j]] > 0 ? model_.row_lower[i] - activity[i].value
                                                      : activity[i].value - model_.row_upper[i]));
  }
  x.resize(model_.columns(), 0.0);
  return x;
}

std::vector<double> ElasticModel::values(std::span<const double> x) const {
  std::vector<double> own(x.begin(), x.begin() + columns_);
  for (const auto& [column, carrier, sign] : moved_bounds_) own[column] += sign * x[carrier];
  return own;
}

}  // namespace ritzlp
