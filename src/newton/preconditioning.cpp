#include "newton/preconditioning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "switching/prediction.hpp"

namespace ritzlp {
namespace {

double memory_budget(const DistributedLp& lp, const Options& options) {
  constexpr double kLeast = 1024e6, kBytesPerNonzero = 2000;
  if (options.memory_mb) return *options.memory_mb * 1e6;
  return std::max(kLeast, kBytesPerNonzero * lp.team().max(static_cast<double>(lp.nonzeros())));
}

// A Theta that few columns are under, on any rank.
double light_theta(Team& team, std::span<const double> theta) {
  constexpr double kLight = 0.1;  // the share of the columns that weigh less
  constexpr std::size_t kSample = 1000;
  std::vector<double> sample;
  for (std::size_t j = 0; j < theta.size(); j += 1 + theta.size() / kSample)
    sample.push_back(theta[j]);
  std::ranges::sort(sample);
  const auto place = static_cast<std::size_t>(kLight * static_cast<double>(sample.size()));
  return -team.max(sample.empty() ? -kInfinity : -sample[place]);
}

// Returns what it has added.
std::vector<double> raise_diagonal(SymmetricMatrix& term, double share) {
  std::vector<double> added(term.diagonal.size());
  for (std::size_t i = 0; i < added.size(); ++i) {
    added[i] = share * std::max(0.0, term.diagonal[i]);
    term.diagonal[i] += added[i];
  }
  return added;
}

std::optional<double> if_known(double predicted_work) {
  return predicted_work > 0 && std::isfinite(predicted_work) ? std::optional(predicted_work)
                                                             : std::nullopt;
}

}  // namespace

Preconditioning::Preconditioning(const DistributedLp& lp, const Options& options, Rule rule)
    : lp_(lp),
      team_(lp.team()),
      options_(options),
      factor_bytes_(memory_budget(lp, options)),
      operator_(lp.tree, lp.a, lp.linking),
      controller_(team_, rule, measure_problem(), options) {}

ProblemSize Preconditioning::measure_problem() {
  if (options_.preconditioner == Preconditioner::kHybrid ||
      options_.preconditioner == Preconditioner::kCcf) {
    const Profile::Scope scope(team_.profile(), Phase::kPartition);
    complete_.emplace("controlled Cholesky, complete", operator_, lp_.tree, term().lower,
                      lp_.linking.signs());
  }
  const auto [rows, columns, nonzeros] = team_.reduced(
      std::array{1.0 * lp_.tree.owned(), 1.0 * lp_.columns(), static_cast<double>(lp_.nonzeros())},
      MPI_MAX);
  const double border = team_.sum(lp_.tree.owned() - lp_.tree.end(0));
  return {lp_.total_rows,
          static_cast<Index>(rows),
          static_cast<Index>(columns),
          static_cast<Offset>(nonzeros),
          Ccf::kFactorShare * factor_bytes_ / FillControl::kBytesPerEntry,
          static_cast<Index>(border),
          team_.reduction_cost(),
          lp_.linking.total,
          complete_price()};
}

std::optional<CompletePrice> Preconditioning::complete_price() const {
  if (!complete_) return std::nullopt;
  const FactorPrice& price = complete_->shell.price();
  if (price.bytes > factor_bytes_) return std::nullopt;
  return CompletePrice{price.factor_work, price.solve_work};
}

void Preconditioning::update(std::span<const double> theta, double mu) {
  // Theta spans 1 / mu^2, so below this an assembled M has lost its small weights to rounding.
  constexpr double kLeastAssembledMu = 1e-7;
  if (mu < kLeastAssembledMu) recovery_.stop_assembling();
  if (updates_ == 0 && !controller_.first_reason().empty()) {
    team_.say("Starting with " + controller_.first_reason());
    note_decision(controller_.first_reason(), false);
  }
  // The first Theta is the starting point's, all ones.
  if (++updates_ == 2 && ccf_) ccf_->shell.expect_new_scale();
  theta_ = theta;
  regularization_.set_mu(mu);
  delta_ = regularization_.delta();
  statistics_ = {};
  earlier_work_ = 0;
  predicted_work_ = plan().predicted;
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
    operator_.set_lift({});
    if (is_complete()) {
      set_up_complete();
    } else if (plan().preconditioner == Preconditioner::kCcf) {
      set_up_ccf();
    }
    if (plan().preconditioner == Preconditioner::kCholesky) set_up_cholesky();
    const bool exact = is_complete() || plan().preconditioner == Preconditioner::kCholesky;
    operator_.set_mode(exact ? LinkingMode::kCarried : LinkingMode::kComputed);
    ready = !splits() || set_up_splitting();
    statistics_.setup_work += team_.cost() - before;
    statistics_.product_work = operator_.product_work();
    statistics_.factor_nonzeros = pc().shell().nonzeros();
    if (!ready) replan("the basis is taking long");
  }
}

SymmetricMatrix& Preconditioning::term() {
  if (!normal_) normal_.emplace(lp_.a, lp_.linking.lower_triangle());
  return normal_->matrix();
}

// This rank's term of M, or of the bordered matrix. It also sets the operator.
SymmetricMatrix& Preconditioning::assemble() {
  SymmetricMatrix& own = term();
  team_.count_work(normal_.value().assemble(theta_));
  for (Index i = 0; i < lp_.tree.owned(); ++i) own.diagonal[i] += delta_;
  for (Index k = 0; k < lp_.linking.owned(); ++k) {
    own.diagonal[lp_.linking.vertex[k]] = -1 / theta_[lp_.linking.column[k]];
  }
  // The few products under a complete factor do not repay a second layout of M.
  if (is_complete()) {
    operator_.set_columns_when_needed(theta_, delta_);
  } else if (recovery_.operator_care() == OperatorCare::kMayAssemble &&
             operator_.prefers_assembled(own)) {
    operator_.set_assembled(own);
  } else {
    operator_.set_columns(theta_, delta_);
  }
  pruned_ = false;
  return own;
}

// Once only. Returns the name of the order.
const char* Preconditioning::order_complete() {
  if (complete_order_ != nullptr) return complete_order_;
  const Profile::Scope scope(team_.profile(), Phase::kPartition);
  const int dissected = complete_.value().shell.try_nested_dissection(
      factor_bytes_, iterations_to_repay(gap_.excess));
  controller_.reprice(complete_price());
  return complete_order_ = dissected > 0 ? "nested-dissection" : "minimum-degree";
}

void Preconditioning::set_up_complete() {
  CompleteFactor& factor = complete_.value().shell;
  pc_ = &complete_.value().pc;
  ccf_.reset();
  if (!std::exchange(complete_is_announced_, true)) {
    const char* order = order_complete();
    team_.say(fmt::format("CCF is complete: {:.0f} entries, in a {} order", factor.price().entries,
                          order));
  }
  const Profile::Scope scope(team_.profile(), Phase::kFactor);
  SymmetricMatrix& own = assemble();
  if (!lp_.linking.empty()) {
    const double floor = Regularization::floor(light_theta(team_, theta_));
    for (Index i = 0; i < lp_.tree.owned(); ++i) own.diagonal[i] += own.diagonal[i] > 0 ? floor : 0;
  }
  factor.factorize(own, regularization_.sigma());
}

void Preconditioning::set_up_ccf() {
  // Each factorization learns from the one before, and needs a few to catch up.
  constexpr int kRoundsToCatchUp = 3;
  const Profile::Scope scope(team_.profile(), Phase::kFactor);
  if (complete_) complete_->shell.release();
  const bool behind = std::exchange(ccf_is_behind_, false) && plan().drop > 0;
  const int rounds = behind && ccf_ ? kRoundsToCatchUp : 1;
  if (behind && !ccf_) learn_stiffness();
  for (int round = 0; round < rounds; ++round) factorize_ccf(plan().drop);
}

// A resumed run knows nothing of where M is soft. Under a coarse tolerance each factorization finds
// out only a little more, so it takes finer ones until their estimate has settled.
void Preconditioning::learn_stiffness() {
  constexpr int kMostRounds = 8;
  constexpr double kFiner = 0.1, kSettledDecades = 0.3;
  const double before = team_.cost(), counted = statistics_.setup_work;
  double known = -kInfinity;
  for (int round = 0; round < kMostRounds; ++round) {
    const double softness = factorize_ccf(kFiner * plan().drop).softness();
    if (softness - std::exchange(known, softness) < kSettledDecades) break;
  }
  // It is no part of what the plan costs, by which the rule goes.
  const double spent = team_.cost() - before;
  earlier_work_ += spent;
  statistics_.setup_work = counted - spent;
}

const Ccf& Preconditioning::factorize_ccf(double drop) {
  SymmetricMatrix& own = assemble();
  if (regularization_.shares_sigma(plan().drop)) {
    operator_.set_lift(raise_diagonal(own, Regularization::kSafeSigma));
  }
  if (!ccf_) {
    ccf_.emplace("controlled Cholesky", operator_, lp_.tree, own.lower, lp_.linking.signs());
  }
  pc_ = &ccf_->pc;
  ccf_->shell.factorize(own, {plan().eta, drop, factor_bytes_, plan().budget / 2});
  statistics_.setup_work += ccf_->shell.factor_waiting();
  return ccf_->shell;
}

void Preconditioning::set_up_cholesky() {
  const Profile::Scope scope(team_.profile(), Phase::kFactor);
  SymmetricMatrix& own = assemble();
  raise_diagonal(own, Regularization::kSafeSigma);
  if (!cholesky_) {
    team_.say("Baseline: a complete Cholesky factor by MUMPS, not the hybrid method");
    cholesky_.emplace("complete Cholesky (baseline)", operator_, lp_.tree, own.lower,
                      lp_.linking.empty());
  }
  pc_ = &cholesky_->pc;
  cholesky_->shell.factorize(own);
}

// False if the plan's budget ran out first.
bool Preconditioning::set_up_splitting() {
  // Squared norms of W's columns. Trying smaller ones costs more than it saves CG.
  constexpr double kLarge = 20, kStrictlyLarge = 4, kNegligible = 1e-3;
  const Profile::Scope scope(team_.profile(), Phase::kBasis);
  if (!splitting_) splitting_.emplace("splitting", operator_, lp_.tree, lp_.a, lp_.linking);
  pc_ = &splitting_->pc;
  LinkedSplitting& shell = splitting_->shell;
  const Offset repairs = shell.inner().repairs();
  const bool strict = recovery_.basis_care() == BasisCare::kStrict;
  if (options_.basis == BasisChoice::kNorm) {
    shell.choose_by_norm(theta_, delta_);
  } else if (!shell.update(theta_, delta_, strict ? kStrictlyLarge : kLarge, plan().budget)) {
    return false;
  }
  if (const double lost = team_.sum(static_cast<double>(shell.inner().repairs() - repairs));
      lost > 0) {
    team_.say(fmt::format("Recovery: the basis turned singular; {} columns replaced", lost));
  }
  ccf_is_behind_ = true;
  pruned_ = options_.extensions && !strict;
  operator_.set_columns(theta_, delta_,
                        pruned_ ? shell.inner().leverage() : std::span<const float>{}, kNegligible);
  return true;
}

int Preconditioning::iteration_limit(double effort) {
  constexpr double kFewest = 20, kMost = 5000;
  // Exact arithmetic would need as many iterations as there are rows.
  const double most = std::min(2.0 * lp_.total_rows + 200, kMost);
  // Under the complete factor CG only mends rounding. What a few steps leave, more seldom remove.
  constexpr int kMostUnderComplete = 16;
  if (is_complete()) return kMostUnderComplete;
  if (std::isinf(plan().budget)) return static_cast<int>(most);
  const double each = statistics_.product_work +
                      2.0 * static_cast<double>(statistics_.factor_nonzeros) +
                      pc().shell().waiting() + 1;
  // A set-up that cost more than the budget is not given up before CG has had as much.
  const double allowed = std::max(effort * plan().budget, statistics_.setup_work);
  const double left = -team_.max((statistics_.cg_work - allowed) / each);
  return static_cast<int>(std::clamp(left, kFewest, most));
}

bool Preconditioning::stop_assembling() {
  if (splits() || !recovery_.stop_assembling()) return false;
  operator_.set_columns(theta_, delta_);
  return true;
}

void Preconditioning::mend_operator() {
  if (stop_assembling() || plan().preconditioner != Preconditioner::kCcf ||
      !regularization_.shares_sigma(plan().drop))
    return;
  regularization_.stop_sharing_sigma();
  operator_.set_lift({});
}

bool Preconditioning::handle_stall(const std::string& cause) {
  // A rule that sets budgets wants to be asked.
  const bool ask = std::isfinite(plan().budget);
  if (!ask && !recover(cause, true)) return false;
  if (!ask || replan(cause)) set_up();
  return true;
}

bool Preconditioning::mend_complete_factor() {
  if (!regularization_.raise_sigma()) return false;
  report_recovery("rounding has destroyed the factor",
                  fmt::format("its pivots are raised by {:.0e}", regularization_.sigma()), true);
  set_up();
  return true;
}

// Asks the rule in the middle of an iteration. Returns whether the preconditioner must change.
bool Preconditioning::replan(const std::string& cause) {
  statistics_.stalled = true;
  statistics_.fill_would_lift = plan().drop > 0 && !regularization_.shares_sigma(plan().drop) &&
                                regularization_.shares_sigma(std::numeric_limits<double>::min());
  statistics_.gap_ratio = gap_.ratio;
  statistics_.gap_excess = gap_.excess;
  const std::string reason = controller_.decide(statistics_);
  earlier_work_ += std::exchange(statistics_.setup_work, 0) + std::exchange(statistics_.cg_work, 0);
  statistics_.cg_iterations = 0;
  statistics_.stalled = false;
  if (reason.empty()) return false;
  statistics_.ritz.reset();
  report_recovery(cause, reason, true);
  return true;
}

bool Preconditioning::recover(const std::string& cause, bool mid_iteration) {
  const std::optional<Decision> remedy = recovery_.next(plan(), controller_.size(), options_);
  if (!remedy) return false;
  controller_.overrule(remedy->plan);
  statistics_.ritz.reset();
  report_recovery(cause, remedy->reason, mid_iteration);
  return true;
}

void Preconditioning::report_recovery(const std::string& cause, const std::string& remedy,
                                      bool mid_iteration) {
  const std::string reason = fmt::format("{}; {}", cause, remedy);
  team_.say("Recovery: " + reason);
  note_decision(reason, mid_iteration);
}

void Preconditioning::note_decision(const std::string& reason, bool mid_iteration) {
  decisions_.push_back({0, mid_iteration, reason, if_known(plan().predicted)});
}

void Preconditioning::finish_iteration(const GapLeft& gap, IterationRecord& record) {
  record.preconditioner = plan().preconditioner;
  record.eta = plan().eta;
  record.drop = splits() ? 0 : plan().drop;
  record.complete = is_complete();
  record.solver_work = team_.max(earlier_work_ + statistics_.setup_work + statistics_.cg_work);
  record.predicted_work = if_known(predicted_work_);
  record.ritz = statistics_.ritz;
  record.factor_nonzeros =
      static_cast<Offset>(team_.sum(static_cast<double>(statistics_.factor_nonzeros)));
  const Offset exchanges = splitting_ ? splitting_->shell.inner().exchanges() : 0;
  record.basis_exchanges = exchanges - std::exchange(exchanges_reported_, exchanges);
  gap_ = gap;
  statistics_.gap_ratio = gap.ratio;
  statistics_.gap_excess = gap.excess;
  // With linking columns an incomplete factor is dear, and minimum degree may overprice the
  // complete one several times. A rule that sets budgets goes by that price.
  if (complete_ && !lp_.linking.empty() && std::isfinite(plan().budget)) order_complete();
  record.note = controller_.decide(statistics_);
  if (!record.note.empty()) note_decision(record.note, false);
}

}  // namespace ritzlp
