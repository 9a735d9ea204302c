#include "ipm/progress.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/magnitude.hpp"

namespace ritzlp {

double residual_scale(Team& team, std::span<const double> data) {
  return team.max(std::max(1.0, largest_magnitude(data)));
}

Progress::Progress(const DistributedLp& lp, double primal_scale, double tolerance,
                   double enough_gap)
    : objective_(lp.objective),
      tolerance_(tolerance),
      enough_gap_(enough_gap),
      primal_scale_(primal_scale),
      dual_scale_(residual_scale(lp.team(), lp.c)) {}

bool Progress::observe(const Measures& m) {
  constexpr double kRealGain = 0.8;
  primal_residual_ = m.primal_residual / primal_scale_;
  dual_residual_ = m.dual_residual / dual_scale_;
  gap_ = relative_gap(objective_, m);

  ++idle_;
  const std::array now{primal_residual_, dual_residual_, m.complementarity};
  const double negligible = 1e-4 * closing_tolerance(tolerance_);
  const std::array matters{primal_residual_ > negligible, dual_residual_ > negligible,
                           gap_ > negligible};
  for (std::size_t k = 0; k < now.size(); ++k) {
    if (now[k] < kRealGain * marks_[k]) {
      marks_[k] = now[k];
      if (matters[k]) idle_ = 0;
    }
  }
  const double merit =
      std::max({primal_residual_, dual_residual_, gap_,
                objective_.relative(m.primal_objective - m.dual_objective, m.primal_objective)});
  if (merit > best_) return false;
  best_ = merit;
  return true;
}

// Postsolve can make a residual of the user's model out of one that is mere rounding here. Each
// step aims at the larger excess, so only that one counts.
bool Progress::is_out_of_reach(const Excess& excess) {
  constexpr double kSame = 1e-3;
  constexpr int kRepeats = 3;  // two cleanups, and the ordinary step that follows when they fail
  const double larger = std::max(excess.primal, excess.dual);
  if (!(larger > 1)) return false;
  Refusal& last = excess.primal > excess.dual ? primal_refusal_ : dual_refusal_;
  last = {larger, std::abs(larger - last.excess) <= kSame * larger ? last.repeats + 1 : 0};
  return last.repeats >= kRepeats;
}

// Near the end it is rounding that holds the iteration up. Before that, short steps often lengthen.
bool Progress::is_near_the_end() const { return best_ < std::sqrt(closing_tolerance(tolerance_)); }

bool Progress::is_idle() const {
  constexpr int kLatePatience = 4, kPatience = 12;
  return idle_ >= (is_near_the_end() ? kLatePatience : kPatience);
}

bool Progress::has_stalled() const {
  constexpr int kLatePatience = 12, kPatience = 30;
  return idle_ >= (is_near_the_end() ? kLatePatience : kPatience);
}

bool Progress::is_within(double tolerance) const {
  return gap_ <= 1.5 * std::max(tolerance, enough_gap_) &&
         std::max(primal_residual_, dual_residual_) <= 1e3 * tolerance;
}

}  // namespace ritzlp
