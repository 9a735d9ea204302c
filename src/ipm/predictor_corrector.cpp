#include "ipm/predictor_corrector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ipm/parameters.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {

PredictorCorrector::PredictorCorrector(const DistributedLp& lp, LinearSolver& solver, Iterate start,
                                       const StepSettings& settings)
    : lp_(lp),
      solver_(solver),
      settings_(settings),
      safeguards_(lp.objective, settings.tolerance, solver.regularization()),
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
      at_dy_(lp.columns()),
      proximal_(lp.columns()) {}

StepLengths PredictorCorrector::step(const Excess& excess) {
  Team& team = lp_.team();
  const Profile::Scope scope(team.profile(), Phase::kStep);
  const Aim aim = settings_.extensions ? safeguards_.choose_aim(measures_, excess) : Aim::kProgress;
  find_step(aim, excess);
  if (settings_.extensions && must_find_step_again()) find_step(aim, excess);
  StepLengths step = safe_steps(team, point_, direction_, pairs_);
  // A few vanishing columns often block a cleanup. Holding them back leaves less residual than a
  // shorter step for all would.
  if (aim == Aim::kPrimalCleanup && step.primal < 1 &&
      hold_inside(team, point_, direction_, (1 - step.primal) / 2 * measures_.primal_residual)) {
    step.primal = 1;
  }
  move(step);
  safeguards_.record_step(step, solver_.rounding_left());
  return step;
}

bool PredictorCorrector::must_find_step_again() {
  if (safeguards_.watches_duals() && safeguards_.adapt_to_drift(dual_change())) return true;
  return safeguards_.adapt_to_rounding(solver_.rounding_left(), accuracy().residual);
}

DualChange PredictorCorrector::dual_change() const {
  double squares = 0;
  std::array<double, 2> largest{};
  for (Index i = 0; i < lp_.tree.owned(); ++i) {
    squares += direction_.y[i] * direction_.y[i];
    largest = {std::max(largest[0], std::abs(direction_.y[i])),
               std::max(largest[1], std::abs(point_.y[i]))};
  }
  largest = lp_.team().reduced(largest, MPI_MAX);
  return {lp_.team().sum(squares), largest[0], largest[1]};
}

void PredictorCorrector::find_step(Aim aim, const Excess& excess) {
  set_theta(aim);
  std::ranges::fill(dy_, 0.0);
  std::ranges::fill(at_dy_, 0.0);
  if (aim == Aim::kProgress) find_direction();
  if (aim == Aim::kPrimalCleanup) find_primal_cleanup_direction(excess);
  if (aim == Aim::kCleanup) {
    std::ranges::fill(target_, 0.0);
    solve(cleanup_accuracy(excess), direction_);
  }
}

Accuracy PredictorCorrector::cleanup_accuracy(const Excess& excess) const {
  // The rows that the check finds worst need not be those that are worst here, hence the margin.
  constexpr double kRounding = 1e-14;
  const bool known = std::max(excess.primal, excess.dual) > 1;
  const double reduction =
      known ? tuning::kCleanupMargin / std::max(excess.primal, tuning::kCleanupMargin)
            : tuning::kUsualCleanupReduction;
  Accuracy tight = accuracy();
  tight.enough = tight.residual = std::max(reduction * measures_.primal_residual, kRounding);
  tight.effort = tuning::kCleanupEffort;
  return tight;
}

// The shortest step to A x = b, in the norm that Theta gives.
void PredictorCorrector::find_primal_cleanup_direction(const Excess& excess) {
  const auto dx = direction_.x(), dw = direction_.w();
  std::ranges::fill(g_, 0.0);
  Accuracy tight = cleanup_accuracy(excess);
  tight.dual = kInfinity;
  solver_.solve(residuals_.primal, g_, tight, {dx, dy_, at_dy_});
  for (Index k = 0; k < lp_.boxed(); ++k) dw[k] = residuals_.upper[k] - dx[lp_.boxed_begin + k];
  std::ranges::fill(direction_.dual, 0.0);
  std::ranges::fill(direction_.y, 0.0);
}

void PredictorCorrector::find_direction() {
  // Only the final direction is stepped along, so only it must reduce the primal residual.
  Accuracy rough = accuracy();
  rough.residual = rough.dual = kInfinity;
  Accuracy rougher = rough;
  rougher.energy *= tuning::kPredictorSlack;
  for (Index k = 0; k < point_.pairs(); ++k) target_[k] = -point_.primal[k] * point_.dual[k];
  solve(rougher, direction_);

  const StepLengths affine = longest_steps(lp_.team(), point_, direction_);
  const double sigma = centering(affine), mu = sigma * measures_.mu;
  const double weight =
      settings_.extensions
          ? std::min(1.0, std::sqrt(affine.primal * affine.dual) / tuning::kStepForFullSecondOrder)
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
    std::swap(at_dy_, last_at_dy_);
    solve(full, direction_);
  } else if (solver_.refine(full, {direction_.x(), dy_, at_dy_})) {
    complete(direction_);
  }
}

void PredictorCorrector::set_theta(Aim aim) {
  constexpr double kMuWithoutPairs = 1e-8;
  const auto x = point_.x(), z = point_.z(), w = point_.w(), v = point_.v();
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  const double cap = aim == Aim::kPrimalCleanup
                         ? safeguards_.narrowing() / std::max(1.0, tuning::kCleanupThetaRange * mu)
                         : 0;
  Regularization& regularization = solver_.regularization();
  regularization.set_mu(mu);
  const double rho = settings_.extensions ? regularization.rho() : 0;
  const auto set = [&](Index j, double inverse) {
    proximal_[j] = static_cast<float>(rho * Regularization::share_of_rho(x[j]));
    theta_[j] = 1 / (inverse + cap + proximal_[j]);
  };
  for (Index j = 0; j < lp_.boxed_begin; ++j) set(j, z[j] / x[j]);
  for (Index k = 0, j = lp_.boxed_begin; k < lp_.boxed(); ++k, ++j)
    set(j, z[j] / x[j] + v[k] / w[k]);
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) set(j, regularization.free_weight(x[j]));
  solver_.update(theta_, mu);
}

Accuracy PredictorCorrector::accuracy(double sigma) const {
  constexpr double kRounding = 1e-13, kMuWithoutPairs = 1e-20;
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  const double residual =
      std::max(std::min(sigma, tuning::kErrorOverResidual) * measures_.primal_residual,
               std::min(tuning::kResidualOverMu, tuning::kResidualOverNextMu * sigma) * mu);
  const double dual = std::max({tuning::kErrorOverResidual * measures_.dual_residual,
                                tuning::kDualResidualOverMu * std::min(mu, 1.0), kRounding});
  const double bound = std::max(residual, kRounding);
  return {.energy = tuning::kEnergyOverMu * mu,
          .residual = bound,
          .enough = tuning::kEnoughErrorShare * bound,
          .dual = dual};
}

void PredictorCorrector::solve(const Accuracy& accuracy, Iterate& direction) {
  const auto x = point_.x(), w = point_.w(), v = point_.v();
  const double* dual_residual = residuals_.dual.data();
  const double* x_target = target_.data() + lp_.boxed();
  const double *w_target = target_.data(), *upper_residual = residuals_.upper.data();
  double* g = g_.data();
  const Index first = lp_.boxed_begin;
  const auto lower_part = [=](Index j) { return dual_residual[j] - x_target[j] / x[j]; };
  for_each_at_once(0, first, [=](Index j) { g[j] = lower_part(j); });
  for_each_at_once(0, lp_.boxed(), [=](Index k) {
    g[first + k] = lower_part(first + k) + (w_target[k] - v[k] * upper_residual[k]) / w[k];
  });
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) g[j] = dual_residual[j];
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
  const double *w_target = target_.data(), *upper_residual = residuals_.upper.data();
  const Index first = lp_.boxed_begin;
  direction.y = dy_;
  const auto dz_less_dv = [=, at_dy = at_dy_.data(), proximal = proximal_.data()](Index j) {
    return dual_residual[j] - at_dy[j] + proximal[j] * dx[j];
  };
  for_each_at_once(0, first, [=](Index j) { dz[j] = dz_less_dv(j); });
  // The multiplier of the nearer bound is the larger, and takes up the dual equation.
  for_each_at_once(0, lp_.boxed(), [=](Index k) {
    const Index j = first + k;
    dw[k] = upper_residual[k] - dx[j];
    const double difference = dz_less_dv(j);
    const double own_dv = (w_target[k] - v[k] * dw[k]) / w[k];
    const double own_dz = (x_target[j] - z[j] * dx[j]) / x[j];
    const bool nearer_lower = z[j] * w[k] >= v[k] * x[j];
    dz[j] = nearer_lower ? difference + own_dv : own_dz;
    dv[k] = nearer_lower ? own_dv : own_dz - difference;
  });
  lp_.team().count_work(3.0 * lp_.columns() + 6.0 * lp_.boxed());
}

double PredictorCorrector::centering(const StepLengths& affine) {
  if (pairs_ == 0) return 0;
  const double ratio =
      complementarity_after(lp_.team(), point_, direction_, affine) / measures_.complementarity;
  return std::clamp(std::pow(ratio, 3), tuning::kLeastSigma, tuning::kMostSigma);
}

// Pulls the products that a longer step would leave far from mu back towards it. Returns whether
// the direction is that of the last solve.
bool PredictorCorrector::improve_centrality(double mu, const Accuracy& accuracy) {
  if (!solver_.resolves_cheaply()) return true;
  Team& team = lp_.team();
  StepLengths step = longest_steps(team, point_, direction_);
  for (int round = 0; round < tuning::kMostCorrectors &&
                      std::min(step.primal, step.dual) < tuning::kLongEnoughStep;
       ++round) {
    const StepLengths aim{std::min(1.0, step.primal + tuning::kCorrectorStretch),
                          std::min(1.0, step.dual + tuning::kCorrectorStretch)};
    std::swap(target_, last_target_);
    for (Index k = 0; k < point_.pairs(); ++k) {
      const double product = (point_.primal[k] + aim.primal * direction_.primal[k]) *
                             (point_.dual[k] + aim.dual * direction_.dual[k]);
      const double wanted =
          std::min(std::max(product, tuning::kLowProduct * mu), tuning::kHighProduct * mu);
      target_[k] = last_target_[k] + std::max(wanted - product, -tuning::kHighProduct * mu);
    }
    team.count_work(2.0 * point_.pairs());
    last_at_dy_ = at_dy_;
    solve(accuracy, trial_);
    const StepLengths reached = longest_steps(team, point_, trial_);
    const double gain = reached.primal + reached.dual - step.primal - step.dual;
    if (gain <= 0) {
      std::swap(target_, last_target_);
      return false;
    }
    std::swap(direction_, trial_);
    step = reached;
    if (gain < tuning::kLeastCorrectorGain) break;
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
