#include "newton/preconditioning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ritzlp {
namespace {

double memory_budget(const DistributedLp& lp, const Options& options) {
  constexpr double kLeast = 512e6, kBytesPerNonzero = 1000;
  if (options.memory_mb) return *options.memory_mb * 1e6;
  return std::max(kLeast, kBytesPerNonzero * lp.team().max(static_cast<double>(lp.a.nonzeros())));
}

ProblemSize size_of(const DistributedLp& lp, double factor_bytes) {
  const auto [rows, columns, nonzeros] = lp.team().reduced(
      std::array{1.0 * lp.tree.owned(), 1.0 * lp.columns(), static_cast<double>(lp.a.nonzeros())},
      MPI_MAX);
  const double border = lp.team().sum(lp.tree.owned() - lp.tree.end(0));
  return {lp.total_rows,
          static_cast<Index>(rows),
          static_cast<Index>(columns),
          static_cast<Offset>(nonzeros),
          factor_bytes / FillControl::kBytesPerEntry,
          static_cast<Index>(border),
          lp.team().reduction_cost()};
}

}  // namespace

Preconditioning::Preconditioning(const DistributedLp& lp, const Options& options, Rule rule)
    : lp_(lp),
      team_(lp.team()),
      options_(options),
      factor_bytes_(memory_budget(lp, options)),
      controller_(team_, rule, size_of(lp, factor_bytes_), options),
      operator_(lp.tree, lp.a) {}

void Preconditioning::update(std::span<const double> theta, double mu) {
  // Theta spans 1 / mu^2, so below this an assembled M has lost its small weights to rounding.
  constexpr double kLeastAssembledMu = 1e-7;
  if (mu < kLeastAssembledMu) may_assemble_ = false;
  // The first Theta is the starting point's, all ones.
  if (++updates_ == 2 && ccf_) ccf_->shell.expect_new_scale();
  theta_ = theta;
  statistics_ = {};
  set_up();
}

void Preconditioning::resume(const Plan& plan) {
  controller_.overrule(plan);
  ccf_is_behind_ = true;
  updates_ = 2;
}

void Preconditioning::set_up() {
  for (bool ready = false; !ready;) {
    const double before = team_.cost();
    if (plan().preconditioner == Preconditioner::kCcf) set_up_ccf();
    if (plan().preconditioner == Preconditioner::kCholesky) set_up_cholesky();
    ready = !splits() || set_up_splitting();
    statistics_.setup_work += team_.cost() - before;
    statistics_.product_work = operator_.product_work();
    statistics_.factor_nonzeros = pc().shell().nonzeros();
    if (!ready) replan("the basis is taking long");
  }
}

SymmetricMatrix& Preconditioning::assemble() {
  if (!normal_) normal_.emplace(lp_.a);
  team_.count_work(normal_->assemble(theta_));
  SymmetricMatrix& term = normal_->matrix();
  for (Index i = 0; i < lp_.tree.owned(); ++i) term.diagonal[i] += kRegularization;
  if (may_assemble_ && operator_.prefers_assembled(term)) {
    operator_.set_assembled(term);
  } else {
    operator_.set_columns(theta_, kRegularization);
  }
  pruned_ = false;
  return term;
}

void Preconditioning::set_up_ccf() {
  // Each factorization learns from the one before, and needs a few to catch up.
  constexpr int kRoundsToCatchUp = 3;
  const Profile::Scope scope(team_.profile(), Phase::kFactor);
  const bool behind = std::exchange(ccf_is_behind_, false) && plan().drop > 0;
  for (int round = 0; round < (behind ? kRoundsToCatchUp : 1); ++round) {
    SymmetricMatrix& term = assemble();
    if (!ccf_) ccf_.emplace(lp_.tree, term.lower, mat(), "controlled Cholesky");
    pc_ = &ccf_->pc;
    ccf_->shell.factorize(term, {plan().eta, plan().drop, factor_bytes_, plan().budget / 2});
  }
}

void Preconditioning::set_up_cholesky() {
  const Profile::Scope scope(team_.profile(), Phase::kFactor);
  const SymmetricMatrix& term = assemble();
  if (!cholesky_) {
    team_.say("Baseline: a complete Cholesky factor by MUMPS, not the hybrid method");
    cholesky_.emplace(lp_.tree, term.lower, mat(), "complete Cholesky (baseline)");
  }
  pc_ = &cholesky_->pc;
  cholesky_->shell.factorize(term);
}

// False if the plan's budget ran out first.
bool Preconditioning::set_up_splitting() {
  // Squared norms of W's columns. Trying smaller ones costs more than it saves CG.
  constexpr double kLarge = 20, kStrictlyLarge = 4, kNegligible = 1e-3;
  const Profile::Scope scope(team_.profile(), Phase::kBasis);
  if (!splitting_) splitting_.emplace(lp_.tree, lp_.a, mat(), "splitting");
  pc_ = &splitting_->pc;
  Splitting& shell = splitting_->shell;
  const Offset repairs = shell.repairs();
  if (options_.basis == BasisChoice::kNorm) {
    shell.choose_by_norm(theta_, kRegularization);
  } else if (!shell.update(theta_, kRegularization, strict_basis_ ? kStrictlyLarge : kLarge,
                           plan().budget)) {
    return false;
  }
  if (const double lost = team_.sum(static_cast<double>(shell.repairs() - repairs)); lost > 0) {
    team_.say(fmt::format("Recovery: the basis turned singular; {} columns replaced", lost));
  }
  ccf_is_behind_ = true;
  pruned_ = options_.extensions && !strict_basis_;
  operator_.set_columns(theta_, kRegularization,
                        pruned_ ? shell.leverage() : std::span<const float>{}, kNegligible);
  return true;
}

int Preconditioning::iteration_limit(double effort) {
  constexpr double kFewest = 20, kMost = 5000;
  // Exact arithmetic would need as many iterations as there are rows.
  const double most = std::min(2.0 * lp_.total_rows + 200, kMost);
  if (std::isinf(plan().budget)) return static_cast<int>(most);
  const double each =
      statistics_.product_work + 2.0 * static_cast<double>(statistics_.factor_nonzeros) + 1;
  const double left = -team_.max((statistics_.cg_work - effort * plan().budget) / each);
  return static_cast<int>(std::clamp(left, kFewest, most));
}

bool Preconditioning::stop_assembling() {
  if (splits() || !std::exchange(may_assemble_, false)) return false;
  operator_.set_columns(theta_, kRegularization);
  return true;
}

bool Preconditioning::handle_stall(const std::string& cause) {
  // A rule that sets budgets wants to be asked.
  const bool ask = std::isfinite(plan().budget);
  if (!ask && !recover(cause)) return false;
  if (!ask || replan(cause)) set_up();
  return true;
}

// Asks the rule in the middle of an iteration. Returns whether the preconditioner must change.
bool Preconditioning::replan(const std::string& cause) {
  statistics_.stalled = true;
  statistics_.gap_ratio = gap_ratio_;
  const std::string reason = controller_.decide(statistics_);
  statistics_.setup_work = statistics_.cg_work = 0;
  statistics_.cg_iterations = 0;
  statistics_.stalled = false;
  if (reason.empty()) return false;
  statistics_.ritz.reset();
  team_.say(fmt::format("Recovery: {}; {}", cause, reason));
  return true;
}

bool Preconditioning::recover(const std::string& cause) {
  constexpr double kFinestDrop = 1e-8;
  Plan next = plan();
  next.budget = kInfinity;
  std::string remedy;
  if (splits()) {
    if (std::exchange(strict_basis_, true)) return false;
    remedy = "a stricter basis and the whole operator";
  } else if (options_.preconditioner == Preconditioner::kHybrid) {
    next.preconditioner = Preconditioner::kSplitting;
    remedy = "switch to splitting";
  } else {
    const bool complete = next.eta >= lp_.total_rows && next.drop == 0;
    if (complete || next.preconditioner == Preconditioner::kCholesky) return false;
    next.eta = static_cast<int>(std::min(1.0 * lp_.total_rows, 2.0 * std::max(next.eta, 5)));
    next.drop = next.drop > kFinestDrop ? next.drop / 10 : 0;
    remedy = fmt::format("more fill, eta {} and drop {:.1e}", next.eta, next.drop);
  }
  controller_.overrule(next);
  statistics_.ritz.reset();
  team_.say(fmt::format("Recovery: {}; {}", cause, remedy));
  return true;
}

void Preconditioning::finish_iteration(double gap_ratio, IterationRecord& record) {
  record.preconditioner = plan().preconditioner;
  record.eta = plan().eta;
  record.ritz = statistics_.ritz;
  record.factor_nonzeros =
      static_cast<Offset>(team_.sum(static_cast<double>(statistics_.factor_nonzeros)));
  const Offset exchanges = splitting_ ? splitting_->shell.exchanges() : 0;
  record.basis_exchanges = exchanges - std::exchange(exchanges_reported_, exchanges);
  statistics_.gap_ratio = gap_ratio_ = gap_ratio;
  record.note = controller_.decide(statistics_);
}

}  // namespace ritzlp
