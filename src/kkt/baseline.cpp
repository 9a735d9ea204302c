// CG under a complete factor by MUMPS. It is there to compare with, and no rule chooses it.
#include "kkt/methods.hpp"
#include "precond/direct_cholesky.hpp"

namespace ritzlp {
namespace {

class Baseline final : public KktMethod {
 public:
  using KktMethod::KktMethod;

  bool serves(const Plan& plan, const ProblemSize& /*size*/) const override {
    return plan.preconditioner == Preconditioner::kCholesky;
  }

  bool set_up(const Plan& /*plan*/) override {
    const Profile::Scope scope(system_.team.profile(), Phase::kFactor);
    SymmetricMatrix& own = system_.assemble();
    system_.set_operator(own);
    system_.normal.set_mode(LinkingMode::kCarried);
    raise_diagonal(own, Regularization::kSafeSigma);
    if (!factor_) {
      system_.team.say("Baseline: a complete Cholesky factor by MUMPS, not the hybrid method");
      factor_.emplace("complete Cholesky (baseline)", system_, own.lower,
                      system_.lp.linking.empty());
    }
    factor_->shell.factorize(own);
    return true;
  }

  const ShellPc& pc() const override { return factor_.value().pc; }

 private:
  std::optional<Shelled<DirectCholesky>> factor_;
};

}  // namespace

std::unique_ptr<KktMethod> make_baseline(KktSystem& system) {
  return std::make_unique<Baseline>(system);
}

}  // namespace ritzlp
