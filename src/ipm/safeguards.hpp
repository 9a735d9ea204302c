// How the iteration gets its last digits, where rounding in the solves and in the data gets in the
// way: what each step aims at, and how heavily its system is regularized.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"

namespace ritzlp {

// The factors by which the residuals are known to be too large, or zeros.
struct Excess {
  double primal = 0, dual = 0;
};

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
  Safeguards(const ObjectiveMap& objective, double tolerance)
      : objective_(objective), tolerance_(tolerance) {}

  // Begins a step from a point with these measures.
  Aim choose_aim(const Measures& measures, const Excess& excess);
  // Ends it. `rounding_left` is that of its last solve.
  void record_step(double primal_length, double rounding_left);

  // Each of the next two looks at the step that was found, and returns whether it must be found
  // again. A primal residual of `wanted` is what the solve was asked for.
  bool adapt_damping(double rounding_left, double wanted);
  bool adapt_regularization(const DualChange& change);
  // Whether the second could act at all.
  bool watches_duals() const;

  // A factor on the proximal weight.
  double damping() const { return damping_; }
  // Divides the largest Theta of a primal cleanup.
  double narrowing() const { return narrowing_; }
  // The delta of LinearSolver.
  double regularization() const { return regularization_; }

 private:
  struct Step {
    Aim aim = Aim::kProgress;
    Measures measures;  // before it
    Excess excess;
    double primal_length = 0, rounding_left = 0;
  };

  bool may_clean_up(const Measures& measures, const Excess& excess);
  bool dual_lags() const;

  ObjectiveMap objective_;
  double tolerance_;
  Step step_;
  double damping_ = 1, narrowing_ = 1, regularization_ = kLeastRegularization;
};

}  // namespace ritzlp
