// Builds the operator and the shell that the controller plans for each Theta, and changes the plan
// when it fails. Every call is collective.
#pragma once

#include <optional>
#include <string>

#include "newton/conjugate_gradient.hpp"
#include "newton/controller.hpp"
#include "newton/normal_operator.hpp"
#include "parallel/distributed_lp.hpp"
#include "precond/ccf.hpp"
#include "precond/direct_cholesky.hpp"
#include "precond/splitting.hpp"

namespace ritzlp {

// The delta of M = A Theta A' + delta I, on data scaled to one. It gives dependent rows a solution,
// and leaves delta * dy in the primal residual, so it is barely above rounding.
inline constexpr double kRegularization = 1e-14;

class Preconditioning {
 public:
  // `lp` must outlive this object.
  Preconditioning(const DistributedLp& lp, const Options& options, Rule rule);

  // Starts an iteration. `theta` stays valid until the next call.
  void update(std::span<const double> theta, double mu);
  // Goes on with a saved plan. Comes before the first update().
  void resume(const Plan& plan);
  // Reports on the iteration, and lets the controller plan the next.
  void finish_iteration(double gap_ratio, IterationRecord& record);

  const Plan& plan() const { return controller_.plan(); }
  Mat mat() const { return operator_.mat(); }
  const ShellPc& pc() const { return *pc_; }
  // Null unless the plan is splitting.
  const Splitting* basis() const { return splits() && splitting_ ? &splitting_->shell : nullptr; }
  // Whether the operator leaves out columns.
  bool pruned() const { return pruned_; }
  Statistics& statistics() { return statistics_; }

  // How many CG iterations the next solve may take before something is changed.
  int iteration_limit(double effort);
  // From now on the operator is not assembled. False if that changes nothing.
  bool stop_assembling();
  // After a CG solve that did not converge. False if nothing is left to try.
  bool handle_stall(const std::string& cause);
  // Overrules the plan with a more careful one, from the next set-up on. False if there is none.
  bool recover(const std::string& cause);

 private:
  template <class Method>
  struct Shelled {
    Shelled(const RowTree& tree, const SparseMatrix& matrix, Mat mat, const char* name)
        : shell(tree, matrix), pc(tree, mat, shell, name) {}
    Method shell;
    ShellPc pc;
  };

  bool splits() const { return plan().preconditioner == Preconditioner::kSplitting; }
  void set_up();
  SymmetricMatrix& assemble();
  void set_up_ccf();
  void set_up_cholesky();
  bool set_up_splitting();
  bool replan(const std::string& cause);

  const DistributedLp& lp_;
  Team& team_;
  Options options_;
  double factor_bytes_;
  Controller controller_;
  NormalOperator operator_;
  std::optional<NormalMatrix> normal_;
  std::optional<Shelled<Ccf>> ccf_;
  std::optional<Shelled<Splitting>> splitting_;
  std::optional<Shelled<DirectCholesky>> cholesky_;
  const ShellPc* pc_ = nullptr;

  std::span<const double> theta_;
  Statistics statistics_;
  double gap_ratio_ = 1;
  int updates_ = 0;
  bool may_assemble_ = true, pruned_ = false, strict_basis_ = false;
  bool ccf_is_behind_ = false;  // it has missed iterations
  Offset exchanges_reported_ = 0;
};

}  // namespace ritzlp
