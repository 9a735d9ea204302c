// Solves the Newton systems through the normal equations
//
//   (A Theta A' + delta I) dy = r + A Theta g,
//
// by CG under the preconditioner that the controller plans. Under CCF the error stays in A dx = r.
// Under splitting the basis moves it into dx, so the primal equations hold to rounding.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ipm/linear_solver.hpp"
#include "newton/conjugate_gradient.hpp"
#include "newton/controller.hpp"
#include "newton/normal_operator.hpp"
#include "parallel/distributed_lp.hpp"
#include "precond/ccf.hpp"
#include "precond/splitting.hpp"

namespace ritzlp {

// Every call is collective.
class HybridSolver final : public LinearSolver {
 public:
  // `lp` must outlive this object.
  HybridSolver(const DistributedLp& lp, const Options& options, Rule rule);

  void update(std::span<const double> theta, double mu) override;
  void solve(std::span<const double> r, std::span<const double> g, const Accuracy& accuracy,
             const LinearSolution& solution) override;
  double last_solve_share() const override { return 0; }

  // Reports on the solves since update(), and lets the controller plan the next iteration.
  void finish_iteration(double gap_ratio, IterationRecord& record);

  // Changes the plan because the iteration makes no progress. False if nothing is left to try.
  bool recover(const std::string& cause);

  std::int64_t cg_iterations() const { return cg_iterations_; }

 private:
  struct CcfParts {
    CcfParts(const DistributedLp& lp, Mat mat);
    NormalMatrix normal;
    Ccf shell;
    ShellPc pc;
  };
  struct SplittingParts {
    SplittingParts(const DistributedLp& lp, Mat mat);
    Splitting shell;
    ShellPc pc;
  };

  bool splitting() const { return controller_.plan().preconditioner == Preconditioner::kSplitting; }
  const ShellPc& pc() const { return splitting() ? splitting_->pc : ccf_->pc; }
  void set_up();
  void set_up_ccf();
  void set_up_splitting();
  CgOutcome run_cg(const CgTarget& target);
  void begin_residual(std::span<const double> r, std::span<const double> g,
                      const LinearSolution& solution);
  void add_increment(const LinearSolution& solution);

  const DistributedLp& lp_;
  Options options_;
  Controller controller_;
  NormalOperator operator_;
  ConjugateGradient cg_;
  std::optional<CcfParts> ccf_;
  std::optional<SplittingParts> splitting_;

  std::span<const double> theta_;
  double mu_ = 1, delta_ = 0;
  int recoveries_ = 0;
  bool pruned_ = false;
  std::vector<double> residual_, increment_;
  Statistics statistics_;
  Offset exchanges_ = 0;
  std::int64_t cg_iterations_ = 0;
};

}  // namespace ritzlp
