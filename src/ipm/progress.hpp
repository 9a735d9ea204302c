// Reads the measures of successive iterates: converged, diverging, or stuck.
#pragma once

#include "ipm/iterate.hpp"

namespace ritzlp {

class Progress {
 public:
  // Collective.
  Progress(const DistributedLp& lp, double tolerance);

  // Returns true if this is the best point so far.
  bool observe(const Measures& measures);
  // Gives a remedy time to work.
  void forgive() { idle_ = 0; }

  double primal_residual() const { return primal_residual_; }
  double dual_residual() const { return dual_residual_; }

  // Near enough that the check on the user's model is worth its cost.
  bool worth_checking() const;
  // The point is nearly a ray of the primal or of the dual.
  bool diverging() const { return diverging_; }
  // Iterations since the last real gain.
  int idle() const { return idle_; }

 private:
  ObjectiveMap objective_;
  double tolerance_, primal_scale_ = 1, dual_scale_ = 1;
  double primal_residual_ = kInfinity, dual_residual_ = kInfinity, gap_ = kInfinity;
  double best_ = kInfinity;
  std::array<double, 3> marks_{kInfinity, kInfinity, kInfinity};
  int idle_ = 0;
  bool diverging_ = false;
};

}  // namespace ritzlp
