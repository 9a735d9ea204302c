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
#include "precond/direct_cholesky.hpp"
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
  bool refine(const Accuracy& accuracy, const LinearSolution& solution) override;
  bool is_exact_in_rows() const override { return splitting(); }
  bool resolves_cheaply() const override { return !splitting(); }

  // Reports on the solves since update(), and lets the controller plan the next iteration.
  void finish_iteration(double gap_ratio, IterationRecord& record);

  // Changes the plan because the iteration makes no progress. False if nothing is left to try.
  bool recover(const std::string& cause);

  // The plan for the next iteration, which is all the state that a checkpoint needs.
  const Plan& plan() const { return controller_.plan(); }
  // Goes on with a saved plan. Comes before the first update().
  void resume(const Plan& plan);

  // As CG last used them.
  Mat mat() const { return operator_.mat(); }
  PC last_pc() const { return pc_->pc(); }

  std::int64_t cg_iterations() const { return cg_iterations_; }

 private:
  template <class Method>
  struct Shelled {
    Shelled(const RowTree& tree, const SparseMatrix& matrix, Mat mat, const char* name)
        : shell(tree, matrix), pc(tree, mat, shell, name) {}
    Method shell;
    ShellPc pc;
  };

  bool splitting() const { return controller_.plan().preconditioner == Preconditioner::kSplitting; }
  const ShellPc& pc() const { return *pc_; }
  void set_up();
  void set_up_factor();
  bool set_up_splitting();
  bool replan(const std::string& cause);
  int iteration_limit();
  double largest_residual() const;
  bool converge(const Accuracy& accuracy, const LinearSolution& solution);
  CgOutcome run_cg(const CgTarget& target);
  void begin_residual(std::span<const double> r, std::span<const double> g,
                      const LinearSolution& solution);
  void add_increment(const LinearSolution& solution);

  const DistributedLp& lp_;
  Options options_;
  Controller controller_;
  NormalOperator operator_;
  ConjugateGradient cg_;
  std::optional<NormalMatrix> normal_;
  std::optional<Shelled<Ccf>> ccf_;
  std::optional<Shelled<Splitting>> splitting_;
  std::optional<Shelled<DirectCholesky>> cholesky_;
  const ShellPc* pc_ = nullptr;

  std::span<const double> theta_;
  double mu_ = 1, gap_ratio_ = 1, delta_ = 0;
  int updates_ = 0, recoveries_ = 0;
  bool pruned_ = false, may_assemble_ = true, resumed_ = false;
  double factor_bytes_;
  std::vector<double> residual_, increment_;
  Statistics statistics_;
  Offset exchanges_ = 0;
  std::int64_t cg_iterations_ = 0, reported_ = 0;
};

}  // namespace ritzlp
