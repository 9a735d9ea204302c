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
#include "ipm/step_length.hpp"

namespace ritzlp {

struct StepSettings {
  bool extensions = true;  // centrality correctors, and each solve starting from the last
  double tolerance = 1e-8;
};

// The factors by which the residuals are known to be too large, or zeros.
struct Excess {
  double primal = 0, dual = 0;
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
  enum class Aim {
    kProgress,       // a smaller mu
    kPrimalCleanup,  // a smaller primal residual, with the duals unchanged
    kCleanup,        // smaller residuals, with the products unchanged
  };

  Aim choose_aim(const Excess& excess) const;
  void find_step(Aim aim, const Excess& excess);
  bool adapt_damping();
  bool retry_primal_cleanup(double step, double residual_before);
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
  Iterate point_, direction_, trial_;
  Residuals residuals_;
  Measures measures_;
  double narrowing_ = 1;  // divides the largest Theta of a primal cleanup
  bool may_clean_up_ = true;
  double damping_ = 1;  // a factor on the proximal weight
  double pairs_;        // on all ranks
  std::vector<double> theta_, target_, last_target_, g_, dy_, at_dy_, last_at_dy_;
  std::vector<float> proximal_;
};

}  // namespace ritzlp
