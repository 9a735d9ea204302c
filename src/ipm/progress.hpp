// Reads the measures of successive iterates: converged or stuck.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/safeguards.hpp"

namespace ritzlp {

// Collective. The largest magnitude on any rank, and at least one.
double residual_scale(Team& team, std::span<const double> data);

class Progress {
 public:
  // Collective. A gap of `enough_gap` counts as closed, even where the tolerance is smaller.
  // `primal_scale` is what the primal residual is relative to.
  Progress(const DistributedLp& lp, double primal_scale, double tolerance, double enough_gap = 0);

  // Returns true if this is the best point so far.
  bool observe(const Measures& measures);
  // Takes note of what the check on the user's model has refused. Returns true if that is beyond
  // the reach of further steps, since several have aimed at it and left it as it was.
  bool is_out_of_reach(const Excess& excess);
  // Gives a remedy time to work.
  void forgive() { idle_ = 0; }

  double primal_residual() const { return primal_residual_; }
  double dual_residual() const { return dual_residual_; }

  // Near enough that the check on the user's model is worth its cost.
  bool worth_checking() const { return is_within(tolerance_); }
  // The same at the closing tolerance. Only then does what the check refuses steer the steps.
  bool is_closing() const { return is_within(closing_tolerance(tolerance_)); }
  // There has been no real gain for so long that another preconditioner is worth a try.
  bool is_idle() const;
  // Or for so long that the iteration should end.
  bool has_stalled() const;

 private:
  // The last excess of one kind that was the larger of the two, and how often it has come since.
  struct Refusal {
    double excess = 0;
    int repeats = 0;
  };

  bool is_near_the_end() const;
  bool is_within(double tolerance) const;

  ObjectiveMap objective_;
  double tolerance_, enough_gap_, primal_scale_, dual_scale_;
  double primal_residual_ = kInfinity, dual_residual_ = kInfinity, gap_ = kInfinity;
  double best_ = kInfinity;
  std::array<double, 3> marks_{kInfinity, kInfinity, kInfinity};
  Refusal primal_refusal_, dual_refusal_;
  int idle_ = 0;  // iterations since the last real gain
};

}  // namespace ritzlp
