#include "check/data_scale.hpp"
#include "model/hessian.hpp"

#include <array>
#include <numeric>
#include <utility>

namespace ritzlp {
namespace {

// People write "no limit" and "never" as 1e9 or more, and real data leave no such gap below them.
constexpr double kHuge = 1e8, kGap = 1e3;
// Rounding leaves about 1e-16 of the numbers behind a datum, which may be well above one.
constexpr double kNoise = 1e-13;

double largest_of(std::span<const double> sizes) {
  return sizes.empty() ? 0 : *std::ranges::max_element(sizes);
}

// Counts magnitudes by their power of two, with one class for all from one on.
class Census {
 public:
  void add(double size) {
    if (size == 0 || std::isinf(size)) return;
    ++counts_[size >= 1 ? 0 : std::min(-std::ilogb(size), kClasses - 1)];
  }

  // Collective. At most one. Noise does not count.
  double median(const Peers& peers) {
    peers.reduce(counts_, Combine::kSum);
    int first = 0;
    while (first < kClasses && counts_[first] == 0) ++first;
    if (first == kClasses) return 1;
    const int end = std::min(kClasses, first - std::ilogb(kNoise));
    double left = std::accumulate(&counts_[first], counts_.data() + end, 0.0) / 2;
    while ((left -= counts_[first]) > 0) ++first;
    return std::ldexp(1.0, -first);
  }

 private:
  static constexpr int kClasses = 128;
  std::array<double, kClasses> counts_{};
};

}  // namespace

OutsizedCut::OutsizedCut(std::vector<double> sizes, double known_ordinary, const Peers& peers)
    : huge_(std::move(sizes)) {
  double least = kInfinity;
  for (const double size : huge_) {
    if (size < kHuge) known_ordinary = std::max(known_ordinary, size);
  }
  std::erase_if(huge_, [](double size) { return size < kHuge || std::isinf(size); });
  huge_.shrink_to_fit();
  for (const double size : huge_) least = std::min(least, size);
  known_ordinary = peers.max(known_ordinary);
  // Where all are huge, the least of them give the model its size.
  extend(known_ordinary > 0 ? known_ordinary : peers.min(least), peers);
}

void OutsizedCut::extend(double from, const Peers& peers) {
  do {
    ordinary_ = from;
    std::erase_if(huge_, [&](double size) {
      if (size < kGap * ordinary_) from = std::max(from, size);
      return size <= from;
    });
    from = peers.max(from);
  } while (from > ordinary_);
  least_ = peers.min(huge_.empty() ? kInfinity : std::ranges::min(huge_));
}

DataScale::DataScale(const LocalModel& local) {
  measure_entries(local);
  measure_limits(local);
  measure_costs(local);
}

double DataScale::column_entry(const SparseMatrix& a, Index j) const {
  double largest = 0;
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
    largest = std::max(largest, std::abs(a.value[p]));
  }
  return is_noise(largest) ? 1 : largest;
}

void DataScale::measure_entries(const LocalModel& local) {
  const SparseMatrix& a = local.model.matrix;
  row_entry_.assign(a.rows, 0.0);
  for (Offset p = 0; p < a.nonzeros(); ++p) {
    double& largest = row_entry_[a.index[p]];
    largest = std::max(largest, std::abs(a.value[p]));
  }
  local.peers.combine_rows(row_entry_, Combine::kMax);
  noise_ = kNoise * std::min(1.0, local.peers.max(largest_of(row_entry_)));
  for (double& largest : row_entry_) largest = is_noise(largest) ? 1 : largest;
}

void DataScale::measure_limits(const LocalModel& local) {
  const auto& [model, peers] = local;
  // Visits each interval, with the largest entry of its row.
  const auto for_each_interval = [this, &local](const auto& visit) {
    const Model& own = local.model;
    for (Index i = 0; i < own.rows(); ++i) {
      if (local.peers.owns_row(i)) visit(own.row_lower[i], own.row_upper[i], row_entry_[i], 0);
    }
    for (Index j = 0; j < own.columns(); ++j) visit(own.column_lower[j], own.column_upper[j], 1, 1);
  };
  std::vector<double> huge;
  double ordinary = 0;
  for_each_interval([&](double lower, double upper, double entry, int) {
    const double unit = std::max(1.0, entry);
    forced_ = std::max({forced_, lower / unit, -upper / unit});
    for (const double size : {std::abs(lower) / unit, std::abs(upper) / unit}) {
      if (size < kHuge) ordinary = std::max(ordinary, size);
      if (size >= kHuge && std::isfinite(size)) huge.push_back(size);
    }
  });
  forced_ = peers.max(forced_);
  limits_ = OutsizedCut(std::move(huge), std::max(ordinary, forced_), peers);

  std::array<Census, 2> census;  // of the sides, and of the bounds
  for_each_interval([&](double lower, double upper, double entry, int kind) {
    for (const double size : {std::abs(lower), std::abs(upper)}) {
      if (std::isinf(size) || limits_.is_outsized(size / std::max(1.0, entry))) continue;
      largest_limit_ = std::max(largest_limit_, size);
      census[kind].add(size / std::min(1.0, entry));
    }
  });
  largest_limit_ = peers.max(largest_limit_);
  for (Census& each : census) value_unit_ = std::min(value_unit_, each.median(peers));
}

void DataScale::measure_costs(const LocalModel& local) {
  const auto& [model, peers] = local;
  std::vector<double> sizes(model.columns(), 0.0);
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.cost[j] != 0 && !is_fixed(model, j)) sizes[j] = cost_size(model, j);
  }
  // Where all costs are huge they are penalties, which the other columns may well avoid.
  costs_ = OutsizedCut(sizes, 1, peers);
  Census census;
  for (Index j = 0; j < model.columns(); ++j) {
    if (sizes[j] == 0 && !is_fixed(model, j))
      census.add(value_unit_ * std::abs(curvature(model, j)));
    if (sizes[j] == 0 || costs_.is_outsized(sizes[j])) continue;
    largest_cost_ = std::max(largest_cost_, std::abs(model.cost[j]));
    census.add(std::abs(model.cost[j]));
  }
  largest_cost_ = peers.max(largest_cost_);
  cost_unit_ = census.median(peers);
}

}  // namespace ritzlp
