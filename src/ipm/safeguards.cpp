#include "ipm/safeguards.hpp"

#include <algorithm>
#include <cmath>

namespace ritzlp {

// Once the gap is closed, a smaller mu would only make the systems harder.
Aim Safeguards::choose_aim(const Measures& measures, const Excess& excess) {
  const bool closed = relative_gap(objective_, measures) < 0.9 * closing_gap_;
  Aim aim = Aim::kProgress;
  if (may_clean_up(measures, excess) && closed) {
    aim = excess.primal > 1 && excess.primal > excess.dual ? Aim::kPrimalCleanup : Aim::kCleanup;
  }
  const bool was_held_back = holds_dual_residual(measures);
  step_ = {aim, measures, excess};
  if (was_held_back || dual_lags()) regularization_.lighten();
  return aim;
}

// What the last step has left of the dual residual, beyond the share that its length leaves, is the
// proximal term's or rounding. The first matters if it is most of the residual, and not small
// beside mu. A lighter term would only add to the second.
bool Safeguards::holds_dual_residual(const Measures& measures) const {
  constexpr double kBesideMu = 1e-3;
  if (step_.aim == Aim::kPrimalCleanup || step_.length.dual == 0) return false;
  const double before = step_.measures.dual_residual;
  const double held =
      std::min(measures.dual_residual - (1 - step_.length.dual) * before, step_.held_back);
  return 2 * held > std::max(before, measures.dual_residual) &&
         held > kBesideMu * std::max(measures.mu, 10 * tolerance_);
}

void Safeguards::record_step(const StepLengths& length, double rounding_left, double held_back) {
  step_.held_back = held_back;
  step_.length = length;
  step_.rounding_left = rounding_left;
}

bool Safeguards::dual_lags() const {
  return step_.excess.dual > std::max(1.0, step_.excess.primal);
}

// Judges the last step by the point that it has led to.
bool Safeguards::may_clean_up(const Measures& measures, const Excess& excess) {
  constexpr double kRealGain = 0.3;
  const Measures& before = step_.measures;
  // Rounding in a row of large values can hide the gain, which the check then still sees.
  double left = before.primal_residual > 0 ? measures.primal_residual / before.primal_residual : 1;
  if (step_.excess.primal > 1 && excess.primal > 1) {
    left = std::min(left, excess.primal / step_.excess.primal);
  }
  if (step_.aim == Aim::kProgress || left < kRealGain ||
      (step_.excess.dual > 1 && measures.dual_residual < kRealGain * before.dual_residual)) {
    return true;
  }
  // After a cleanup that gained little, an ordinary step is the better way on. But if rounding has
  // lately defeated a solve, that step would add to the residual, and its smaller mu would leave
  // the next cleanup even less room.
  if (step_.aim != Aim::kPrimalCleanup || !regularization_.is_heavy()) return false;
  // A bound stopped the step. The columns that came near it weigh less next time.
  constexpr double kLeastStep = 0.1, kLongStep = 0.8;
  if (step_.length.primal < kLongStep) {
    return step_.length.primal >= kLeastStep && left < 1 - step_.length.primal / 2;
  }
  // Otherwise rounding may have defeated the solve, which a narrower range of Theta mends.
  constexpr double kFactor = 1e3, kMost = 1e6;
  if (step_.rounding_left == 0 || narrowing_ >= kMost) return false;
  narrowing_ *= kFactor;
  return true;
}

// A heavier proximal term would add to a dual residual that lags.
bool Safeguards::adapt_to_rounding(double rounding_left, double wanted) {
  if (dual_lags()) return false;
  const bool heavier = regularization_.weigh_rounding(rounding_left > 0);
  // A step that would spoil the primal residual cannot be made good once mu is small.
  constexpr double kTolerableGrowth = 3;
  return heavier &&
         rounding_left > kTolerableGrowth * std::max(step_.measures.primal_residual, wanted);
}

// Earlier on, a large change of y is usually the way to the optimum.
bool Safeguards::watches_duals() const {
  constexpr double kNearTheEnd = 1e3;
  return step_.aim != Aim::kPrimalCleanup &&
         relative_gap(objective_, step_.measures) < kNearTheEnd * tolerance_;
}

// Equations that agree only up to the rounding of their data leave a residual r that no step can
// remove. Each solve then adds r / delta to y, and so r' r / delta to the dual objective, and the
// rounding of that dy spoils the rest of the step. A larger delta makes it harmless.
bool Safeguards::adapt_to_drift(const DualChange& change) {
  // The shares of the allowed gap at which a step's drift counts, and to which it is then cut.
  constexpr double kHarmful = 0.3, kHarmless = 3e-3;
  Measures drifted = step_.measures;
  drifted.complementarity = regularization_.delta() * change.squares;
  const double drift = relative_gap(objective_, drifted) / tolerance_;
  const bool runs_off = change.largest > change.largest_dual;
  // A larger residual is no rounding. The duals must be free to remove it, or to prove it lasting.
  const bool is_rounding = regularization_.delta() * change.largest < tolerance_;
  return drift >= kHarmful && runs_off && is_rounding &&
         regularization_.raise_delta(drift / kHarmless);
}

}  // namespace ritzlp
