// How the iteration gets its last digits, where rounding in the solves and in the data gets in the
// way: what each step aims at, and when a step is found again.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"
#include "ipm/step_length.hpp"

namespace ritzlp {

// The factors by which the residuals are known to be too large, or zeros.
struct Excess {
  double primal = 0, dual = 0;
};

// The gap at which the iteration turns to its residuals. A looser tolerance does not change that,
// so it takes the same steps as the default, and only stops sooner.
inline double closing_tolerance(double tolerance) {
  return std::min(tolerance, Options{}.tolerance);
}

enum class Aim {
  kProgress,       // a smaller mu
  kPrimalCleanup,  // a smaller primal residual, with the duals unchanged
  kCleanup,        // smaller residuals, with the products unchanged
};

// The sizes of a step's change of y, over all ranks.
struct DualChange {
  double squares = 0, largest = 0;
  double largest_dual = 0;  // of y itself
};

// It sees only numbers that are the same on all ranks.
class Safeguards {
 public:
  // `regularization` must outlive this object.
  Safeguards(const ObjectiveMap& objective, double tolerance, Regularization& regularization)
      : objective_(objective),
        tolerance_(closing_tolerance(tolerance)),
        regularization_(regularization) {}

  // Begins a step from a point with these measures.
  Aim choose_aim(const Measures& measures, const Excess& excess);
  // Ends it. `rounding_left` is that of its last solve, and `held_back` the most that the proximal
  // term has left in a dual equation.
  void record_step(const StepLengths& length, double rounding_left, double held_back = kInfinity);

  // Each of the next two looks at the step that was found, and returns whether it must be found
  // again. A primal residual of `wanted` is what the solve was asked for.
  bool adapt_to_rounding(double rounding_left, double wanted);
  bool adapt_to_drift(const DualChange& change);
  // Whether the second could act at all.
  bool watches_duals() const;

  // The steps turn to the residuals at this relative gap, in place of the closing tolerance.
  void close_at(double gap) { closing_gap_ = gap; }

  // Divides the largest Theta of a primal cleanup.
  double narrowing() const { return narrowing_; }

 private:
  struct Step {
    Aim aim = Aim::kProgress;
    Measures measures;  // before it
    Excess excess;
    StepLengths length = {};
    double rounding_left = 0, held_back = kInfinity;
  };

  bool may_clean_up(const Measures& measures, const Excess& excess);
  bool dual_lags() const;
  bool holds_dual_residual(const Measures& measures) const;

  ObjectiveMap objective_;
  double tolerance_, closing_gap_ = tolerance_;
  Regularization& regularization_;
  Step step_;
  double narrowing_ = 1;
};

}  // namespace ritzlp
