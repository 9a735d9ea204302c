// CG under the splitting preconditioner. The basis is kept from one iteration to the next, and
// moves CG's error into dx.
#include <fmt/core.h>

#include "kkt/methods.hpp"
#include "kkt/parameters.hpp"
#include "precond/splitting/linked_splitting.hpp"

namespace ritzlp {
namespace {

class SplittingMethod final : public KktMethod {
 public:
  explicit SplittingMethod(KktSystem& system)
      : KktMethod(system),
        border_rows_(
            static_cast<Index>(system.team.sum(system.lp.tree.owned() - system.lp.tree.end(0)))) {}

  bool serves(const Plan& plan, const ProblemSize& /*size*/) const override {
    return plan.preconditioner == Preconditioner::kSplitting;
  }

  void price(ProblemSize& size) const override { size.border_rows = border_rows_; }

  void report(IterationRecord& record, bool is_in_use) override {
    if (is_in_use) record.drop = 0;
    const Offset exchanges = basis_ ? basis_->shell.inner().exchanges() : 0;
    record.basis_exchanges = exchanges - std::exchange(exchanges_reported_, exchanges);
  }

  bool set_up(const Plan& plan) override {
    Team& team = system_.team;
    const Profile::Scope scope(team.profile(), Phase::kBasis);
    if (!basis_) basis_.emplace("splitting", system_, system_.lp.a, system_.lp.linking);
    LinkedSplitting& shell = basis_->shell;
    const Offset repairs = shell.inner().repairs();
    if (system_.options.basis == BasisChoice::kNorm) {
      shell.choose_by_norm(system_.theta, system_.delta);
    } else if (!shell.update(
                   system_.theta, system_.delta,
                   system_.wants_care ? tuning::kStrictlyLargeLeverage : tuning::kLargeLeverage,
                   plan.budget)) {
      return false;
    }
    const double lost = team.sum(static_cast<double>(shell.inner().repairs() - repairs));
    if (lost > 0) {
      team.say(fmt::format("Recovery: the basis turned singular; {} columns replaced", lost));
    }
    is_pruned_ = system_.options.extensions && !system_.wants_care;
    system_.normal.set_columns(system_.theta, system_.delta,
                               is_pruned_ ? shell.inner().leverage() : std::span<const float>{},
                               tuning::kNegligibleLeverage);
    return true;
  }

  bool holds_factor() const override { return false; }

  const ShellPc& pc() const override { return basis_.value().pc; }

  void aim(CgTarget& target, const Accuracy& accuracy, const Plan& plan) const override {
    KktMethod::aim(target, accuracy, plan);
    target.residual = kInfinity;
    if (!system_.options.cg_tolerance) target.longest_for_ritz = tuning::kLongestSolveForRitz;
  }

  bool approximates_operator() const override { return is_pruned_; }
  bool is_exact_in_rows() const override { return true; }
  void finish(std::span<double> residual, std::span<double> dx) const override {
    basis_.value().shell.correct(residual, dx);
  }

  // Its operator is never assembled.
  void mend_drift(const Plan& /*plan*/) override {}
  bool mend_breakdown() override { return false; }

 private:
  Index border_rows_;
  std::optional<Shelled<LinkedSplitting>> basis_;
  bool is_pruned_ = false;  // the operator leaves out the columns that weigh next to nothing
  Offset exchanges_reported_ = 0;
};

}  // namespace

std::unique_ptr<KktMethod> make_splitting(KktSystem& system) {
  return std::make_unique<SplittingMethod>(system);
}

}  // namespace ritzlp
