#include "ipm/predictor_corrector.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ipm/correctors.hpp"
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
      equations_(lp, solver, point_, residuals_) {
  if (point_.is_coupled) solver.regularization().expect_curvature();
}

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
  safeguards_.record_step(step, solver_.rounding_left(), equations_.held_back(direction_));
  return step;
}

bool PredictorCorrector::primal_residual_weighs_more() const {
  const auto y = std::span(point_.y).first(lp_.tree.owned()), x = point_.x();
  const auto [primal, dual] = lp_.team().reduced(
      std::array{std::inner_product(y.begin(), y.end(), residuals_.primal.begin(), 0.0),
                 std::inner_product(x.begin(), x.end(), residuals_.dual.begin(), 0.0)},
      MPI_SUM);
  return std::abs(primal) > std::abs(dual);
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
  constexpr double kMuWithoutPairs = 1e-8;
  Team& team = lp_.team();
  const DirectionTask task{point_, measures_, [this](double sigma) { return accuracy(sigma); },
                           team.cost()};
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  const double cap = aim == Aim::kPrimalCleanup
                         ? safeguards_.narrowing() / std::max(1.0, tuning::kCleanupThetaRange * mu)
                         : 0;
  Regularization& regularization = solver_.regularization();
  regularization.set_mu(mu);
  equations_.update(mu, settings_.extensions ? regularization.rho() : 0, cap);
  if (aim == Aim::kPrimalCleanup) {
    Accuracy tight = cleanup_accuracy(excess);
    tight.dual = kInfinity;
    equations_.solve_primal(tight, direction_);
  } else if (aim == Aim::kCleanup) {
    equations_.set_targets([](Index) { return 0.0; });
    equations_.solve(cleanup_accuracy(excess), direction_);
  } else if (settings_.extensions) {
    find_corrected_direction(team, equations_, task, direction_, trial_);
  } else {
    find_plain_direction(team, equations_, task, direction_);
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

Accuracy PredictorCorrector::accuracy(double sigma) const {
  constexpr double kRounding = 1e-13, kMuWithoutPairs = 1e-20;
  const double mu = pairs_ > 0 ? measures_.mu : kMuWithoutPairs;
  const double residual =
      std::max(std::min(sigma, tuning::kErrorOverResidual) * measures_.primal_residual,
               std::min(tuning::kResidualOverMu, tuning::kResidualOverNextMu * sigma) * mu);
  const double dual = std::max({tuning::kErrorOverResidual * measures_.dual_residual,
                                tuning::kDualResidualOverMu * std::min(mu, 1.0), kRounding});
  const double bound = std::max(residual, kRounding);
  // A complete factor can do better than that at little cost, and should not add to the residual.
  const double enough = std::min(bound, std::max(10 * kRounding, measures_.primal_residual));
  return {.energy = tuning::kEnergyOverMu * mu,
          .residual = bound,
          .enough = tuning::kEnoughErrorShare * enough,
          .dual = dual};
}

void PredictorCorrector::move(const StepLengths& step) {
  const auto advance = [](std::vector<double>& to, const std::vector<double>& from, double length,
                          const std::vector<double>& along) {
    for_each_at_once(0, static_cast<Index>(to.size()),
                     [=, sum = to.data(), start = from.data(), change = along.data()](Index k) {
                       sum[k] = start[k] + length * change[k];
                     });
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
