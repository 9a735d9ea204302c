// The check of a Farkas ray and of an improving ray, which mirror each other.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "model/hessian.hpp"

namespace ritzlp {
namespace {

RayVerdict rejected(std::string reason) {
  RayVerdict verdict;
  verdict.reason = std::move(reason);
  return verdict;
}

// What a row ray or a column ray proves, and how far it errs against the limits that are missing.
class RayEvidence {
 public:
  // `unit` is the usual size of the data in the margin.
  RayEvidence(double unit, double tolerance) : unit_(unit), tolerance_(tolerance) {}

  // A term of the margin: an entry of the ray times a side or a cost, whose size is given too.
  void add_datum(double weight, double datum, double size) {
    margin_.add(weight, datum);
    weights_ += std::abs(weight);
    largest_datum_ = std::max(largest_datum_, std::abs(datum));
    largest_size_ = std::max(largest_size_, size);
  }

  // One that is a sum of the ray's entries times a bound. Noise proves nothing.
  void add_bound(const Sum& weight, double noise, double bound) {
    margin_.add(weight.value, bound);
    margin_.add(weight.rest, bound);
    hidden_ += (hidden_in(weight) + noise) * std::abs(bound);
    if (!cancels(weight)) largest_size_ = std::max(largest_size_, std::abs(bound));
  }

  bool cancels(const Sum& sum) const { return std::abs(sum.value) <= tolerance_ * sum.size; }

  // `sum` should have been zero. `noise` is the size of its terms from entries that stand for zero.
  void add_leak(const Sum& sum, double noise) {
    const double leak = std::abs(sum.value) + hidden_in(sum);
    if (leak > 2 * noise) residual_ = std::max(residual_, leak / sum.size);
    largest_leak_ = std::max(largest_leak_, leak);
    leaks_ += leak;
  }

  // Collective. The residual goes into the verdict's field `measure`.
  RayVerdict judge(const Peers& peers, double Verdict::*measure, const char* if_no_margin,
                   const char* if_leaky) {
    // The ray says nothing of points beyond margin / leak. That reach must grow as the tolerance
    // tightens, to 1e5 at the default, and lie well outside the data which the ray uses.
    constexpr double kReachByTolerance = 1e-3, kReachOverData = 10;
    // No row may miss a side by more tolerances than this.
    constexpr double kLargestScale = 1e3;
    margin_ = peers.total(margin_);
    for (double* sum : {&weights_, &leaks_, &hidden_}) *sum = peers.sum(*sum);
    for (double* largest : {&largest_datum_, &largest_size_, &largest_leak_, &residual_}) {
      *largest = peers.max(*largest);
    }
    const double reach = std::max(unit_ * kReachByTolerance / tolerance_,
                                  kReachOverData * std::max(largest_datum_, largest_size_));
    const double margin = margin_.value - hidden_ - hidden_in(margin_);
    RayVerdict verdict;
    verdict.*measure = residual_;
    if (!(margin > 0)) {
      verdict.reason = if_no_margin;
    } else if (residual_ > tolerance_ || !(largest_leak_ * reach <= margin) ||
               leaks_ * largest_size_ > margin) {
      verdict.reason = if_leaky;
    }
    verdict.accepted = verdict.reason.empty();
    const double allowed =
        tolerance_ * (unit_ * weights_ + std::min(margin_.size, kLargestScale * weights_));
    verdict.is_clear = verdict.accepted && margin > allowed + Sum::kRounding * margin_.size;
    return verdict;
  }

 private:
  // What even twice the precision may have lost.
  static double hidden_in(const Sum& sum) { return Sum::kRounding * Sum::kEpsilon * sum.size; }

  double unit_, tolerance_;
  Sum margin_;
  double weights_ = 0, hidden_ = 0, largest_datum_ = 0, largest_size_ = 0;
  double leaks_ = 0, largest_leak_ = 0, residual_ = 0;
};

// Calls add(row, magnitude) for each entry of column j that is noise.
void for_each_noise(const SparseMatrix& a, Index j, const DataScale& scale, const auto& add) {
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
    if (scale.is_noise(a.value[p])) add(a.index[p], std::abs(a.value[p]));
  }
}

}  // namespace

RayVerdict Checker::row_ray(std::span<const double> y) const {
  const Model& model = local_.model;
  const Peers& peers = local_.peers;
  if (has_crossed_bounds(local_)) return {{true, "", 0, 0, 0}, true};
  if (!peers.all(all_finite(y, model.rows()))) {
    return rejected("the row ray is missing or not finite");
  }
  const auto counts = [&](Index i) { return y[i] != 0 && peers.owns_row(i); };
  const auto side = [&](Index i) { return y[i] > 0 ? model.row_lower[i] : model.row_upper[i]; };
  const auto lacks_side = [&](Index i) { return counts(i) && std::isinf(side(i)); };
  if (const auto name = peers.first_row(model, find_first(model.rows(), lacks_side))) {
    return rejected(fmt::format("the ray uses a side that row {} lacks", *name));
  }
  // margin = min of y' s over the sides - max of y' A x over the bounds.
  RayEvidence evidence(scale_->value_unit(), tolerance_);
  for (Index i = 0; i < model.rows(); ++i) {
    if (counts(i)) evidence.add_datum(y[i], side(i), scale_->side_size(i, side(i)));
  }
  for (Index j = 0; j < model.columns(); ++j) {
    const Sum sum = column_sum(model.matrix, j, y);
    if (sum.size == 0) continue;
    double noise = 0;
    for_each_noise(model.matrix, j, *scale_,
                   [&](Index i, double entry) { noise += entry * std::abs(y[i]); });
    const double bound = sum.value > 0 ? model.column_upper[j] : model.column_lower[j];
    // A far bound stands for none, unless the ray really leans on it.
    const bool vanishes = evidence.cancels(sum) || std::abs(sum.value) <= 2 * noise;
    if (std::isinf(bound) || (vanishes && scale_->limits().is_outsized(std::abs(bound)))) {
      evidence.add_leak(sum, noise);
    } else {
      evidence.add_bound(sum, noise, -bound);
    }
  }
  return evidence.judge(peers, &Verdict::dual_residual,
                        "the ray's combination of the rows can be satisfied",
                        "the ray's combination of the rows leans on an infinite bound");
}

RayVerdict Checker::column_ray(std::span<const double> direction) const {
  const Model& model = local_.model;
  const Peers& peers = local_.peers;
  if (!peers.all(all_finite(direction, model.columns()))) {
    return rejected("the column ray is missing or not finite");
  }
  const auto blocked = [](double change, double lower, double upper) {
    return change != 0 && std::isfinite(change > 0 ? upper : lower);
  };
  const auto leaves = [&](Index j) {
    return blocked(direction[j], model.column_lower[j], model.column_upper[j]);
  };
  if (const auto name = peers.first_column(model, find_first(model.columns(), leaves))) {
    return rejected(fmt::format("the ray leaves the bounds of column {}", *name));
  }
  // margin = the gain in the objective.
  RayEvidence evidence(scale_->cost_unit(), tolerance_);
  std::vector<double> noise(model.rows(), 0.0);
  for (Index j = 0; j < model.columns(); ++j) {
    if (direction[j] == 0) continue;
    evidence.add_datum(-sense_sign(model) * direction[j], model.cost[j],
                       scale_->cost_size(model, j));
    for_each_noise(model.matrix, j, *scale_,
                   [&](Index i, double entry) { noise[i] += entry * std::abs(direction[j]); });
  }
  // A convex objective falls for ever only where it has no curvature.
  for (Index j = 0; j < model.hessian.columns(); ++j) {
    const Sum bend = quadratic_sum(model, j, direction);
    if (bend.size > 0) evidence.add_leak(bend, 0);
  }
  peers.combine_rows(noise, Combine::kSum);
  const std::vector<Sum> rows = local_.activities(direction);
  for (Index i = 0; i < model.rows(); ++i) {
    if (peers.owns_row(i) && blocked(rows[i].value, model.row_lower[i], model.row_upper[i])) {
      evidence.add_leak(rows[i], noise[i]);
    }
  }
  return evidence.judge(peers, &Verdict::primal_residual, "the ray does not improve the objective",
                        "the ray leaves the sides of a row, or bends the objective");
}

}  // namespace ritzlp
