// CG under an incomplete controlled Cholesky factor. Each factorization learns from the one before
// where M is soft, and keeps more there.
#include <limits>

#include "kkt/methods.hpp"
#include "kkt/parameters.hpp"
#include "krylov/unsummed_cg.hpp"
#include "precond/ccf/ccf.hpp"
#include "switching/fill.hpp"

namespace ritzlp {
namespace {

class IncompleteCcf final : public KktMethod {
 public:
  explicit IncompleteCcf(KktSystem& system)
      : KktMethod(system), leaves_unsummed_(UnsummedCg::serves(system.lp.tree, system.normal)) {}

  bool serves(const Plan& plan, const ProblemSize& size) const override {
    return plan.preconditioner == Preconditioner::kCcf && !is_complete(plan, size);
  }

  void price(ProblemSize& size) const override {
    size.most_factor_nonzeros =
        Ccf::kFactorShare * system_.factor_bytes / FillControl::kBytesPerEntry;
  }

  bool set_up(const Plan& plan) override {
    const Profile::Scope scope(system_.team.profile(), Phase::kFactor);
    const bool behind = std::exchange(is_behind_, false) && plan.drop > 0;
    if (behind && !ccf_) learn_stiffness(plan);
    factorize(plan, plan.drop);
    return true;
  }

  void stand_by(bool frees_memory) override {
    is_behind_ = true;
    if (frees_memory) ccf_.reset();
  }

  void expect_new_scale() override {
    if (ccf_) ccf_->shell.expect_new_scale();
  }

  const ShellPc& pc() const override { return ccf_.value().pc; }

  CgOutcome run_cg(std::span<const double> rhs, const CgTarget& target,
                   std::span<double> solution) override {
    if (!leaves_unsummed_) return KktMethod::run_cg(rhs, target, solution);
    if (!unsummed_) unsummed_.emplace(system_.lp.tree, system_.normal);
    return unsummed_->solve(ccf_.value().shell, rhs, target, solution);
  }

  // The assembled operator goes first, and then its share of the diagonal.
  void mend_drift(const Plan& plan) override {
    if (system_.stop_assembling() || !system_.regularization.shares_sigma(plan.drop)) return;
    system_.regularization.stop_sharing_sigma();
    system_.normal.set_lift({});
  }

  void explain_stall(const Plan& plan) override {
    const Regularization& regularization = system_.regularization;
    system_.statistics.fill_would_lift =
        plan.drop > 0 && !regularization.shares_sigma(plan.drop) &&
        regularization.shares_sigma(std::numeric_limits<double>::min());
  }

 private:
  // A resumed run knows nothing of where M is soft. Under a coarse tolerance each factorization
  // finds out only a little more, so it takes finer ones until their estimate has settled.
  void learn_stiffness(const Plan& plan) {
    const double before = system_.team.cost(), counted = system_.statistics.setup_work;
    double known = -kInfinity;
    for (int round = 0; round < tuning::kMostLearningFactorizations; ++round) {
      const double softness = factorize(plan, tuning::kLearningDropShare * plan.drop).softness();
      if (softness - std::exchange(known, softness) < tuning::kSettledDecades) break;
    }
    const double spent = system_.team.cost() - before;
    system_.other_work += spent;
    system_.statistics.setup_work = counted - spent;
  }

  const Ccf& factorize(const Plan& plan, double drop) {
    SymmetricMatrix& own = system_.assemble();
    system_.set_operator(own);
    if (system_.regularization.shares_sigma(plan.drop)) {
      system_.normal.set_lift(raise_diagonal(own, Regularization::kSafeSigma));
    }
    if (!ccf_) ccf_.emplace("controlled Cholesky", system_, own.lower, system_.lp.linking.signs());
    ccf_->shell.factorize(own, {plan.eta, drop, system_.factor_bytes, plan.budget / 2});
    system_.statistics.setup_work += ccf_->shell.factor_waiting();
    return ccf_->shell;
  }

  bool leaves_unsummed_;
  bool is_behind_ = false;  // it has missed iterations
  std::optional<Shelled<Ccf>> ccf_;
  std::optional<UnsummedCg> unsummed_;
};

}  // namespace

std::unique_ptr<KktMethod> make_incomplete_ccf(KktSystem& system) {
  return std::make_unique<IncompleteCcf>(system);
}

}  // namespace ritzlp
