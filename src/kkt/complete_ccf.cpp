// CG under the complete factor, where it only mends rounding. The pattern is analysed before the
// first iteration, so the price is known.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kkt/methods.hpp"
#include "kkt/parameters.hpp"
#include "precond/complete/complete_factor.hpp"
#include "switching/fill.hpp"
#include "switching/prediction.hpp"

namespace ritzlp {
namespace {

// A Theta that few columns are under, on any rank.
double light_theta(Team& team, std::span<const double> theta) {
  std::vector<double> sample;
  for (std::size_t j = 0; j < theta.size(); j += 1 + theta.size() / tuning::kThetaSample) {
    sample.push_back(theta[j]);
  }
  std::ranges::sort(sample);
  const auto place =
      static_cast<std::size_t>(tuning::kLightColumnShare * static_cast<double>(sample.size()));
  return -team.max(sample.empty() ? -kInfinity : -sample[place]);
}

class CompleteCcf final : public KktMethod {
 public:
  explicit CompleteCcf(KktSystem& system) : KktMethod(system) {
    const Preconditioner wanted = system.options.preconditioner;
    if (wanted != Preconditioner::kHybrid && wanted != Preconditioner::kCcf) return;
    const Profile::Scope scope(system.team.profile(), Phase::kPartition);
    factor_.emplace("controlled Cholesky, complete", system, system.term().lower,
                    system.lp.linking.signs());
  }

  bool serves(const Plan& plan, const ProblemSize& size) const override {
    return is_complete(plan, size);
  }

  void price(ProblemSize& size) const override {
    size.complete.reset();
    if (!factor_) return;
    if (!size.needs_complete && factor_->shell.price().bytes > system_.factor_bytes) return;
    size.complete = {factor_->shell.price().factor_work, factor_->shell.price().solve_work};
  }

  // Minimum degree may overprice this factor several times, and a rule that sets budgets goes by
  // that price. So the better order is sought once it could make this method the cheapest. With
  // linking columns, an incomplete factor soon gets that dear.
  void review_price(const Plan& plan) override {
    if (!factor_ || std::isinf(plan.budget)) return;
    const double hope = factor_->shell.price().factor_work / tuning::kMostDissectionGain;
    const double saving = (plan.predicted - hope) * iterations_to_repay(system_.gap.excess);
    if (!system_.lp.linking.empty() || saving > factor_->shell.price().dissection_work) order();
  }

  void report(IterationRecord& record, bool is_in_use) override { record.complete = is_in_use; }

  bool set_up(const Plan& /*plan*/) override {
    CompleteFactor& factor = factor_.value().shell;
    const DistributedLp& lp = system_.lp;
    if (!std::exchange(is_announced_, true)) {
      const char* name = order();
      system_.team.say(fmt::format("CCF is complete: {:.0f} entries, in a {} order",
                                   factor.price().entries, name));
    }
    const Profile::Scope scope(system_.team.profile(), Phase::kFactor);
    SymmetricMatrix& own = system_.assemble();
    system_.normal.set_plain_columns(system_.theta, system_.delta);
    system_.normal.set_mode(LinkingMode::kCarried);
    if (!lp.linking.empty()) {
      const double light = light_theta(system_.team, system_.theta);
      const double least = lp.linking.is_coupled ? Regularization::kCoupledFloor : 0;
      for (Index i = 0; i < lp.tree.owned(); ++i) {
        double& entry = own.diagonal[i];
        if (entry > 0)
          entry += std::max(least, Regularization::floor(light, entry == system_.delta));
      }
    }
    factor.factorize(own, system_.regularization.sigma());
    return true;
  }

  void stand_by(bool frees_memory) override {
    if (frees_memory && factor_) factor_->shell.release();
  }

  const ShellPc& pc() const override { return factor_.value().pc; }

  void aim(CgTarget& target, const Accuracy& accuracy, const Plan& /*plan*/) const override {
    target.max_iterations = tuning::kMostStepsUnderCompleteFactor;
    target.enough = system_.options.cg_tolerance ? 0 : accuracy.enough;
    target.keeps_best = true;
  }

  // Where many rows depend on others, pivots of mere rounding can enlarge each other's errors
  // without bound. No eigenvalue of M is below delta, which bounds the energy of any residual.
  std::optional<std::string> mend_set_up(const CgOutcome& outcome,
                                         std::span<const double> rhs) override {
    const double most = system_.lp.total_rows * std::pow(system_.largest(rhs), 2) / system_.delta;
    const bool is_destroyed =
        !(outcome.first_energy <= most) || !std::isfinite(outcome.last_energy);
    if (!is_destroyed || !system_.regularization.raise_sigma()) return std::nullopt;
    return fmt::format("rounding has destroyed the factor; its pivots are raised by {:.0e}",
                       system_.regularization.sigma());
  }

  bool fails_only_by_rounding() const override { return true; }

 private:
  // Settles the order, once, and returns its name.
  const char* order() {
    if (order_ != nullptr) return order_;
    const Profile::Scope scope(system_.team.profile(), Phase::kPartition);
    const int dissected = factor_.value().shell.try_nested_dissection(
        system_.factor_bytes, iterations_to_repay(system_.gap.excess));
    return order_ = dissected > 0 ? "nested-dissection" : "minimum-degree";
  }

  std::optional<Shelled<CompleteFactor>> factor_;  // unless the options rule it out
  const char* order_ = nullptr;
  bool is_announced_ = false;
};

}  // namespace

std::unique_ptr<KktMethod> make_complete_ccf(KktSystem& system) {
  return std::make_unique<CompleteCcf>(system);
}

}  // namespace ritzlp
