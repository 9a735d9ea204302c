#include "ipm/predictor_corrector.hpp"

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"

namespace ritzlp {

PredictorCorrector::PredictorCorrector(const DistributedLp& lp, LinearSolver& solver, Iterate start,
                                       const StepSettings& settings)
    : lp_(lp),
      solver_(solver),
      settings_(settings),
      point_(std::move(start)),
      direction_(lp),
      trial_(lp),
      residuals_(lp),
      measures_(residuals_.evaluate(lp, point_)),
      pairs_(lp.team().sum(point_.pairs())),
      theta_(lp.columns()),
      target_(point_.pairs()),
      last_target_(point_.pairs()),
      g_(lp.columns()),
      dy_(lp.tree.size()),
      at_dy_(lp.columns()) {}

StepLengths PredictorCorrector::step(double residual_excess) {
  Team& team = lp_.team();
  const Profile::Scope scope(team.profile(), Phase::kStep);
  const bool cleanup = wants_cleanup();
  set_theta();
  std::fill(dy_.begin(), dy_.end(), 0.0);
  std::fill(at_dy_.begin(), at_dy_.end(), 0.0);

  const double residual = measures_.primal_residual;
  cleanup ? find_cleanup_direction(residual_excess) : find_direction();
  const StepLengths step = safe_steps(team, point_, direction_, pairs_);
  move(step);
  may_clean_up_ = !cleanup || measures_.primal_residual < 0.1 * residual;
  return step;
}

double PredictorCorrector::gap() const { return relative_gap(lp_.objective, measures_); }

// Once the gap is closed, a smaller mu would only make the systems harder.
bool PredictorCorrector::wants_cleanup() const {
  return settings_.extensions && may_clean_up_ && gap() < 0.9 * settings_.tolerance;
}

// Removes the residuals and leaves the products as they are.
void PredictorCorrector::find_cleanup_direction(double excess) {
  std::fill(target_.begin(), target_.end(), 0.0);
  // The rows that the check finds worst need not be those that are worst here, hence the margin.
  constexpr double kMargin = 0.1, kUsualReduction = 2e-4, kRounding = 1e-14;
  const double reduction = excess > 1 ? kMargin / excess : kUsualReduction;
  Accuracy tight = accuracy();
  tight.residual = std::max(reduction * measures_.primal_residual, kRounding);
  tight.effort = 0.4;  // it is one solve, where other iterations have several
  solve(tight, direction_);
}

void PredictorCorrector::find_direction() {
  // Only the final direction is stepped along, so only it must reduce the primal residual. The
  // predictor merely steers the corrector, and may be rougher still.
  constexpr double kPredictorSlack = 4;
  const Accuracy rough{accuracy().energy};
  for (Index k = 0; k < point_.pairs(); ++k) target_[k] = -point_.primal[k] * point_.dual[k];
  solve({kPredictorSlack * rough.energy}, direction_);

  const StepLengths affine = longest_steps(lp_.team(), point_, direction_);
  const double sigma = centering(affine), mu = sigma * measures_.mu;
  // The second-order term is that of a full step. After a tiny one it would swamp the direction.
  constexpr double kFullWeightFrom = 0.1;
  const double weight =
      settings_.extensions ? std::min(1.0, std::sqrt(affine.primal * affine.dual) / kFullWeightFrom)
                           : 1;
  for (Index k = 0; k < point_.pairs(); ++k) {
    target_[k] += mu - weight * direction_.primal[k] * direction_.dual[k];
  }
  const Accuracy full = accuracy(sigma);
  if (!settings_.extensions) return solve(full, direction_);
  solve(rough, direction_);
  const bool is_last_solve = improve_centrality(mu, rough);
  if (solver_.is_exact_in_rows()) return;
  if (!is_last_solve) {
    dy_ = direction_.y;
    for (Index j = 0; j < lp_.columns(); ++j) at_dy_[j] = column_dot(lp_.a, j, dy_.data());
    solve(full, direction_);
  } else if (solver_.refine(full, {direction_.x(), dy_, at_dy_})) {
    complete(direction_);
  }
}

void PredictorCorrector::set_theta() {
  const auto x = point_.x(), z = point_.z(), w = point_.w(), v = point_.v();
  for (Index j = 0; j < lp_.boxed_begin; ++j) theta_[j] = x[j] / z[j];
  for (Index k = 0, j = lp_.boxed_begin; k < lp_.boxed(); ++k, ++j) {
    theta_[j] = 1 / (z[j] / x[j] + v[k] / w[k]);
  }
  // A free column weighs as one would whose bound is far off. That is a proximal term, and the
  // dual residual that it leaves vanishes with mu.
  constexpr double kFarSquared = 100, kLargestMu = 1e-2, kMuWithoutPairs = 1e-8;
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) {
    theta_[j] = kFarSquared * (1 + x[j] * x[j]) / std::min(mu, kLargestMu);
  }
  solver_.update(theta_, mu);
}

Accuracy PredictorCorrector::accuracy(double sigma) const {
  // The error must stay inside the distance to the boundary. And the primal residual must fall in
  // step with mu: where the model has no interior, one that lags sends the duals off to infinity.
  constexpr double kEnergyOverMu = 0.5, kResidualOverMu = 3, kShareOfResidual = 0.1;
  constexpr double kResidualOverNextMu = 100, kRounding = 1e-13, kMuWithoutPairs = 1e-20;
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  const double residual = std::max(std::min(sigma, kShareOfResidual) * measures_.primal_residual,
                                   std::min(kResidualOverMu, kResidualOverNextMu * sigma) * mu);
  return {kEnergyOverMu * mu, std::max(residual, kRounding), 0};
}

void PredictorCorrector::solve(const Accuracy& accuracy, Iterate& direction) {
  const auto x = point_.x(), w = point_.w(), v = point_.v();
  const double* dual_residual = residuals_.dual.data();
  const double* x_target = target_.data() + lp_.boxed();
  for (Index j = 0; j < lp_.free_begin; ++j) g_[j] = dual_residual[j] - x_target[j] / x[j];
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) g_[j] = dual_residual[j];
  for (Index k = 0; k < lp_.boxed(); ++k) {
    g_[lp_.boxed_begin + k] += (target_[k] - v[k] * residuals_.upper[k]) / w[k];
  }
  if (!settings_.extensions) {
    std::fill(dy_.begin(), dy_.end(), 0.0);
    std::fill(at_dy_.begin(), at_dy_.end(), 0.0);
  }
  solver_.solve(residuals_.primal, g_, accuracy, {direction.x(), dy_, at_dy_});
  complete(direction);
}

void PredictorCorrector::complete(Iterate& direction) {
  const auto x = point_.x(), z = point_.z(), w = point_.w(), v = point_.v();
  const auto dx = direction.x(), dz = direction.z(), dw = direction.w(), dv = direction.v();
  const double* dual_residual = residuals_.dual.data();
  const double* x_target = target_.data() + lp_.boxed();
  direction.y = dy_;
  for (Index j = 0; j < lp_.free_begin; ++j) dz[j] = dual_residual[j] - at_dy_[j];
  // The multiplier of the nearer bound is the larger, and takes up the dual equation.
  for (Index k = 0, j = lp_.boxed_begin; k < lp_.boxed(); ++k, ++j) {
    dw[k] = residuals_.upper[k] - dx[j];
    const double difference = dz[j];
    const double own_dv = (target_[k] - v[k] * dw[k]) / w[k];
    const double own_dz = (x_target[j] - z[j] * dx[j]) / x[j];
    const bool nearer_lower = z[j] * w[k] >= v[k] * x[j];
    dz[j] = nearer_lower ? difference + own_dv : own_dz;
    dv[k] = nearer_lower ? own_dv : own_dz - difference;
  }
  lp_.team().count_work(3.0 * lp_.columns() + 6.0 * lp_.boxed());
}

double PredictorCorrector::centering(const StepLengths& affine) {
  // An inexact step cannot use less, and more would only mark time.
  constexpr double kLeast = 1e-3, kMost = 0.2;
  if (pairs_ == 0) return 0;
  const double ratio =
      complementarity_after(lp_.team(), point_, direction_, affine) / measures_.complementarity;
  return std::clamp(std::pow(ratio, 3), kLeast, kMost);
}

// Pulls the products that a longer step would leave far from mu back towards it. Returns whether
// the direction is that of the last solve.
bool PredictorCorrector::improve_centrality(double mu, const Accuracy& accuracy) {
  if (!solver_.resolves_cheaply()) return true;
  constexpr int kMostCorrectors = 4;
  // Products are wanted within [kLow, kHigh] times mu, at a step that is longer by kLonger.
  constexpr double kLow = 0.3, kHigh = 5, kLonger = 0.3, kLongEnough = 0.9, kWorthAnother = 0.02;
  Team& team = lp_.team();
  StepLengths step = longest_steps(team, point_, direction_);
  for (int round = 0; round < kMostCorrectors && std::min(step.primal, step.dual) < kLongEnough;
       ++round) {
    const StepLengths aim{std::min(1.0, step.primal + kLonger), std::min(1.0, step.dual + kLonger)};
    std::swap(target_, last_target_);
    for (Index k = 0; k < point_.pairs(); ++k) {
      const double product = (point_.primal[k] + aim.primal * direction_.primal[k]) *
                             (point_.dual[k] + aim.dual * direction_.dual[k]);
      const double wanted = std::min(std::max(product, kLow * mu), kHigh * mu);
      target_[k] = last_target_[k] + std::max(wanted - product, -kHigh * mu);
    }
    team.count_work(2.0 * point_.pairs());
    solve(accuracy, trial_);
    const StepLengths reached = longest_steps(team, point_, trial_);
    const double gain = reached.primal + reached.dual - step.primal - step.dual;
    if (gain <= 0) {
      std::swap(target_, last_target_);
      return false;
    }
    std::swap(direction_, trial_);
    step = reached;
    if (gain < kWorthAnother) break;
  }
  return true;
}

void PredictorCorrector::move(const StepLengths& step) {
  const auto advance = [](std::vector<double>& to, const std::vector<double>& from, double length,
                          const std::vector<double>& along) {
    for (std::size_t k = 0; k < to.size(); ++k) to[k] = from[k] + length * along[k];
  };
  advance(trial_.primal, point_.primal, step.primal, direction_.primal);
  advance(trial_.dual, point_.dual, step.dual, direction_.dual);
  advance(trial_.y, point_.y, step.dual, direction_.y);
  const Measures next = residuals_.evaluate(lp_, trial_);
  if (!std::isfinite(next.primal_objective + next.dual_objective + next.complementarity)) {
    residuals_.evaluate(lp_, point_);
    throw NumericalFailure{};
  }
  std::swap(point_, trial_);
  measures_ = next;
}

}  // namespace ritzlp
