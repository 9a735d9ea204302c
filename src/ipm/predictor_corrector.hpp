// One step of Mehrotra's infeasible predictor-corrector method: its aim, its direction, and how far
// it goes.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/newton_equations.hpp"
#include "ipm/safeguards.hpp"
#include "ipm/step_length.hpp"

namespace ritzlp {

struct StepSettings {
  bool extensions = true;  // centrality correctors, the proximal term and cleanups
  double tolerance = 1e-8;
};

class PredictorCorrector {
 public:
  // Every call is collective. `lp` and `solver` must outlive this object.
  PredictorCorrector(const DistributedLp& lp, LinearSolver& solver, Iterate start,
                     const StepSettings& settings);
  PredictorCorrector(const PredictorCorrector&) = delete;
  PredictorCorrector& operator=(const PredictorCorrector&) = delete;

  // If it throws, the point is as it was.
  StepLengths step(const Excess& excess = {});

  void close_at(double gap) { safeguards_.close_at(gap); }

  const Iterate& point() const { return point_; }
  const Measures& measures() const { return measures_; }
  // Collective. Whether the rows' residuals add more to the gap than the columns' do.
  bool primal_residual_weighs_more() const;

 private:
  void find_step(Aim aim, const Excess& excess);
  bool must_find_step_again();
  DualChange dual_change() const;
  Accuracy cleanup_accuracy(const Excess& excess) const;
  // For a step that should shrink mu by the factor `sigma`.
  Accuracy accuracy(double sigma = 1) const;
  void move(const StepLengths& step);

  const DistributedLp& lp_;
  LinearSolver& solver_;
  StepSettings settings_;
  Safeguards safeguards_;
  Iterate point_, direction_, trial_;
  Residuals residuals_;
  Measures measures_;
  double pairs_;  // on all ranks
  NewtonEquations equations_;
};

}  // namespace ritzlp
