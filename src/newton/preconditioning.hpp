// Builds the operator and the shell that the controller plans for each Theta, and changes the plan
// when it fails. Every call is collective.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ipm/linear_solver.hpp"
#include "newton/controller.hpp"
#include "newton/normal_operator.hpp"
#include "newton/recovery.hpp"
#include "newton/shell_pc.hpp"
#include "parallel/distributed_lp.hpp"
#include "precond/ccf.hpp"
#include "precond/complete_factor.hpp"
#include "precond/direct_cholesky.hpp"
#include "precond/linked_splitting.hpp"
#include "switching/fill.hpp"

namespace ritzlp {

// The gap after an iteration: over that of the starting point, and over the tolerance.
struct GapLeft {
  double ratio = 1, excess = kInfinity;
};

class Preconditioning {
 public:
  // `lp` must outlive this object.
  Preconditioning(const DistributedLp& lp, const Options& options, Rule rule);

  // Starts an iteration. `theta` stays valid until the next call.
  void update(std::span<const double> theta, double mu);
  Regularization& regularization() { return regularization_; }
  // Of M = A Theta A' + delta I, since the last update().
  double delta() const { return delta_; }
  // Goes on with a saved plan. Comes before the first update().
  void resume(const Plan& plan);
  // Reports on the iteration, and lets the controller plan the next.
  void finish_iteration(const GapLeft& gap, IterationRecord& record);

  // The changes of plan since the last call, without their iterations.
  std::vector<DecisionRecord> take_decisions() { return std::exchange(decisions_, {}); }

  const Plan& plan() const { return controller_.plan(); }
  bool is_complete() const { return ritzlp::is_complete(plan(), controller_.size()); }
  const NormalOperator& normal() const { return operator_; }
  NormalOperator& normal() { return operator_; }
  const ShellPc& pc() const { return *pc_; }
  // Null unless the preconditioner is an incomplete CCF.
  const Ccf* incomplete() const { return ccf_ && pc_ == &ccf_->pc ? &ccf_->shell : nullptr; }
  // Null unless the plan is splitting.
  const LinkedSplitting* basis() const {
    return splits() && splitting_ ? &splitting_->shell : nullptr;
  }
  // Whether the operator leaves out columns.
  bool pruned() const { return pruned_; }
  Statistics& statistics() { return statistics_; }

  // How many CG iterations the next solve may take before something is changed.
  int iteration_limit(double effort);
  // From now on the operator is not assembled. False if that changes nothing.
  bool stop_assembling();
  // After CG's residual has drifted from the true one. Gives up the assembled form of the operator
  // or, if that is gone, its share of the diagonal.
  void mend_operator();
  // After a CG solve that did not converge. False if nothing is left to try.
  bool handle_stall(const std::string& cause);
  // Computes the complete factor again with a larger sigma. False if there is no larger one.
  bool mend_complete_factor();
  // Overrules the plan with a more careful one, from the next set-up on. False if there is none.
  bool recover(const std::string& cause, bool mid_iteration);

 private:
  template <class Method>
  struct Shelled {
    template <class... Rest>
    Shelled(const char* name, const NormalOperator& normal, const RowTree& tree, Rest&&... rest)
        : shell(tree, std::forward<Rest>(rest)...), pc(tree, normal, shell, name) {}
    Method shell;
    ShellPc pc;
  };

  bool splits() const { return plan().preconditioner == Preconditioner::kSplitting; }
  ProblemSize measure_problem();
  std::optional<CompletePrice> complete_price() const;
  void set_up();
  SymmetricMatrix& term();
  SymmetricMatrix& assemble();
  const char* order_complete();
  void set_up_complete();
  void set_up_ccf();
  void learn_stiffness();
  const Ccf& factorize_ccf(double drop);
  void set_up_cholesky();
  bool set_up_splitting();
  bool replan(const std::string& cause);
  void report_recovery(const std::string& cause, const std::string& remedy, bool mid_iteration);
  void note_decision(const std::string& reason, bool mid_iteration);

  const DistributedLp& lp_;
  Team& team_;
  Options options_;
  double factor_bytes_;
  NormalOperator operator_;
  std::optional<NormalMatrix> normal_;
  std::optional<Shelled<Ccf>> ccf_;
  std::optional<Shelled<CompleteFactor>> complete_;
  std::optional<Shelled<LinkedSplitting>> splitting_;
  std::optional<Shelled<DirectCholesky>> cholesky_;
  Controller controller_;
  Recovery recovery_;
  const ShellPc* pc_ = nullptr;

  std::span<const double> theta_;
  Regularization regularization_;
  double delta_ = 0;
  Statistics statistics_;
  GapLeft gap_;  // after the last iteration
  int updates_ = 0;
  double earlier_work_ = 0;  // of this iteration, under plans that were given up
  double predicted_work_ = 0;
  std::vector<DecisionRecord> decisions_;
  bool pruned_ = false, complete_is_announced_ = false;
  const char* complete_order_ = nullptr;  // until it is final
  bool ccf_is_behind_ = false;            // it has missed iterations
  Offset exchanges_reported_ = 0;
};

}  // namespace ritzlp
