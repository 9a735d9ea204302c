// Solves the Newton systems through the normal equations
//
//   (A Theta A' + delta I) dy = r + A Theta g,
//
// by CG under the KKT method that the controller plans. The error stays in A dx = r, unless the
// method moves it into dx.
#pragma once

#include <optional>
#include <string>

#include "ipm/linear_solver.hpp"
#include "newton/preconditioning.hpp"

namespace ritzlp {

// Every call is collective.
class HybridSolver final : public LinearSolver {
 public:
  // `lp` must outlive this object.
  HybridSolver(const DistributedLp& lp, const Options& options, Rule rule);

  void update(std::span<const double> theta, double mu) override;
  Regularization& regularization() override { return system_.regularization; }
  void solve(std::span<const double> r, std::span<const double> g, const Accuracy& accuracy,
             const LinearSolution& solution) override;
  bool estimate(std::span<const double> g, const LinearSolution& solution) override;
  bool is_exact_in_rows() const override { return method().is_exact_in_rows(); }
  double rounding_left() const override { return rounding_left_; }

  // Reports on the solves since the last call, and lets the controller plan the next iteration.
  void finish_iteration(const GapLeft& gap, IterationRecord& record);

  // Changes the plan because the iteration makes no progress. False if nothing is left to try.
  bool recover(const std::string& cause) { return setup_.recover(cause, false); }
  // The changes of plan since the last call, without their iterations.
  std::vector<DecisionRecord> take_decisions() { return setup_.take_decisions(); }

  // The plan for the next iteration, which is all the state that a checkpoint needs.
  const Plan& plan() const { return setup_.plan(); }
  // Goes on with a saved plan. Comes before the first update().
  void resume(const Plan& plan) { setup_.resume(plan); }

  // M and the preconditioner that CG last used, both as symmetric positive definite operators.
  // No solve may follow before the next update().
  Mat expose_mat();
  PC last_pc() const { return method().pc().pc(); }

  std::int64_t cg_iterations() const { return cg_iterations_; }

 private:
  KktMethod& method() const { return *setup_.method(); }
  void begin_residual(std::span<const double> r, std::span<const double> g,
                      const LinearSolution& solution);
  bool carries_linking() const;
  bool step_on_bordered_system(const LinearSolution& solution, std::optional<double> allowed);
  void add_increment(const LinearSolution& solution);
  void add_linking_increment(const LinearSolution& solution);
  CgOutcome run_cg(const CgTarget& target);
  bool converge(const Accuracy& accuracy, const LinearSolution& solution);

  const DistributedLp& lp_;
  std::optional<double> fixed_tolerance_;
  Preconditioning setup_;
  KktSystem& system_;
  std::vector<double> residual_, increment_;  // row vectors
  int applications_ =
      0;  // of the preconditioner in the last solve, not counting those that test it
  bool trusts_factor_ = false;  // one application has been enough with this Theta
  double rounding_left_ = 0;
  std::int64_t cg_iterations_ = 0, reported_ = 0;
};

}  // namespace ritzlp
