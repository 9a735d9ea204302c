// Mehrotra's infeasible predictor-corrector step, with Gondzio's centrality correctors.
//
// Each direction solves the Newton equations of iterate.hpp's system with the complementarity rows
//
//   dual_k d primal_k + primal_k d dual_k = target_k,
//
// by way of Theta = 1 / (z/x + v/w). The dual equations are met whatever the error of the linear
// solver, but for a tiny proximal term, which keeps the largest Theta from drowning the others.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"
#include "ipm/safeguards.hpp"
#include "ipm/step_length.hpp"

namespace ritzlp {

struct StepSettings {
  bool extensions = true;  // centrality correctors, and each solve starting from the last
  double tolerance = 1e-8;
};

class PredictorCorrector {
 public:
  // Every call is collective. `lp` and `solver` must outlive this object.
  PredictorCorrector(const DistributedLp& lp, LinearSolver& solver, Iterate start,
                     const StepSettings& settings);

  // If it throws, the point is as it was.
  StepLengths step(const Excess& excess = {});

  const Iterate& point() const { return point_; }
  const Measures& measures() const { return measures_; }

 private:
  void find_step(Aim aim, const Excess& excess);
  bool must_find_step_again();
  DualChange dual_change() const;
  void set_theta(Aim aim);
  Accuracy cleanup_accuracy(const Excess& excess) const;
  void find_primal_cleanup_direction(const Excess& excess);
  void find_direction();
  // For a step that should shrink mu by the factor `sigma`.
  Accuracy accuracy(double sigma = 1) const;
  void solve(const Accuracy& accuracy, Iterate& direction);
  void complete(Iterate& direction);
  double centering(const StepLengths& affine);
  bool improve_centrality(double mu, const Accuracy& accuracy);
  void move(const StepLengths& step);

  const DistributedLp& lp_;
  LinearSolver& solver_;
  StepSettings settings_;
  Safeguards safeguards_;
  Iterate point_, direction_, trial_;
  Residuals residuals_;
  Measures measures_;
  double pairs_;  // on all ranks
  std::vector<double> theta_, target_, last_target_, g_, dy_, at_dy_, last_at_dy_;
  std::vector<float> proximal_;
};

}  // namespace ritzlp
