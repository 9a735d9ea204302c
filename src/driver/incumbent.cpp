#include "driver/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "check/nudge.hpp"

namespace ritzlp {
namespace {

double error_of(const Verdict& verdict) {
  return std::max({verdict.primal_residual, verdict.dual_residual, verdict.gap});
}

}  // namespace

Verdict Incumbent::offer_optimum(const PrimalDual& point, double spare_work) {
  const Model& model = checker_.local().model;
  PrimalDual inside{clip(model, point.x), point.y};
  clear_sideless(model, inside.y);
  Verdict verdict = keep_if_best(inside);
  const int sweeps = may_be_nudged(verdict) ? affordable_sweeps(checker_.local(), spare_work) : 0;
  if (sweeps > 0) {
    inside.x = nudge(checker_, std::move(inside.x), sweeps);
    if (keep_if_best(inside).accepted) return verdict_;
  }
  return verdict;
}

bool Incumbent::may_be_nudged(const Verdict& verdict) const {
  // Beyond so many tolerances a violation is no matter of the last digits.
  constexpr double kNudgeable = 1e5;
  const double tolerance = checker_.tolerance(), excess = verdict.primal_residual / tolerance;
  return excess > 1 && excess < kNudgeable && verdict.dual_residual <= tolerance;
}

Verdict Incumbent::keep_if_best(const PrimalDual& point) {
  Verdict verdict = checker_.optimal(point.x, point.y);
  if (!feasible_ && !verdict.accepted && verdict.primal_residual <= checker_.tolerance()) {
    offer_feasible(point.x);
  }
  // Of two accepted points, that with the smaller gap is the better start for a crossover.
  const bool is_better = verdict.accepted && verdict_.accepted
                             ? verdict.gap <= verdict_.gap
                             : error_of(verdict) <= error_of(verdict_);
  if (!best_ || is_better) {
    best_ = point;
    verdict_ = verdict;
  }
  return verdict;
}

Verdict Incumbent::offer_feasible(std::span<const double> x) {
  std::vector<double> inside = clip(checker_.local().model, x);
  Verdict verdict = checker_.feasible(inside);
  if (may_be_nudged(verdict)) verdict = checker_.feasible(inside = nudge(checker_, inside));
  if (verdict.accepted) feasible_ = std::move(inside);
  return verdict;
}

void Incumbent::offer_row_ray(std::vector<double> y) {
  const Model& model = checker_.local().model;
  for (Index i = 0; i < model.rows(); ++i) {
    const double side = y[i] > 0 ? model.row_lower[i] : model.row_upper[i];
    if (std::isinf(side)) y[i] = 0;
  }
  keep_ray(y, &Checker::row_ray, row_ray_);
}

void Incumbent::offer_column_ray(std::vector<double> direction) {
  const Model& model = checker_.local().model;
  direction.resize(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    const double bound = direction[j] > 0 ? model.column_upper[j] : model.column_lower[j];
    if (std::isfinite(bound)) direction[j] = 0;
  }
  keep_ray(direction, &Checker::column_ray, column_ray_);
}

// The sparsest ray that holds says the most.
void Incumbent::keep_ray(std::span<const double> ray, RayCheck check,
                         std::optional<CheckedRay>& kept) {
  const Peers& peers = checker_.local().peers;
  double largest = 0, last_count = 0;
  for (const double value : ray) largest = std::max(largest, std::abs(value));
  largest = peers.max(largest);
  if (largest == 0 || !std::isfinite(largest)) return;
  for (int digits = 2; digits <= 24; digits += 2) {
    const double least = largest * std::pow(10, -digits);
    std::vector<double> trial(ray.size(), 0.0);
    double count = 0;
    for (std::size_t k = 0; k < ray.size(); ++k) {
      if (std::abs(ray[k]) < least) continue;
      trial[k] = ray[k] / largest;
      ++count;
    }
    count = peers.sum(count);
    if (count == std::exchange(last_count, count)) continue;
    const RayVerdict verdict = (checker_.*check)(trial);
    if (verdict.is_clear || (verdict.accepted && !kept)) {
      kept = CheckedRay{std::move(trial), verdict.is_clear};
    }
    if (verdict.is_clear) return;
  }
}

std::optional<Status> Incumbent::status(bool last_resort) const {
  if (verdict_.accepted) return Status::kOptimal;
  if (row_ray_ && row_ray_->is_clear) return Status::kInfeasible;
  if (column_ray_ && feasible_ && (column_ray_->is_clear || last_resort)) return Status::kUnbounded;
  if (row_ray_ && last_resort) return Status::kInfeasible;
  return std::nullopt;
}

}  // namespace ritzlp
