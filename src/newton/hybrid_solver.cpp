#include "newton/hybrid_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "sparse/tune.hpp"

namespace ritzlp {
namespace {

double memory_budget(const DistributedLp& lp, const Options& options) {
  constexpr double kLeast = 512e6, kBytesPerNonzero = 1000;
  if (options.memory_mb) return *options.memory_mb * 1e6;
  return std::max(kLeast, kBytesPerNonzero * lp.team().max(static_cast<double>(lp.a.nonzeros())));
}

ProblemSize size_of(const DistributedLp& lp, const Options& options) {
  const auto [rows, columns, nonzeros] = lp.team().reduced(
      std::array{1.0 * lp.tree.owned(), 1.0 * lp.columns(), static_cast<double>(lp.a.nonzeros())},
      MPI_MAX);
  return {lp.total_rows, static_cast<Index>(rows), static_cast<Index>(columns),
          static_cast<Offset>(nonzeros), memory_budget(lp, options) / FillControl::kBytesPerEntry};
}

}  // namespace

HybridSolver::HybridSolver(const DistributedLp& lp, const Options& options, Rule rule)
    : lp_(lp),
      options_(options),
      controller_(lp.team(), rule, size_of(lp, options), options),
      operator_(lp.tree, lp.a),
      cg_(lp.tree, operator_.mat()),
      factor_bytes_(memory_budget(lp, options)),
      residual_(lp.tree.size()),
      increment_(lp.tree.size()) {}

void HybridSolver::update(std::span<const double> theta, double mu) {
  // The starting point's Theta says nothing of the first iteration's.
  if (ccf_ && updates_ == 1) ccf_->shell.expect_new_scale();
  ++updates_;
  theta_ = theta;
  mu_ = mu;
  // CCF learns from its predecessors, and a resumed run has had none.
  constexpr int kLessons = 3;
  for (int k = 0; resumed_ && plan().preconditioner == Preconditioner::kCcf && k < kLessons; ++k) set_up();
  resumed_ = false;
  statistics_ = {};
  set_up();
}

void HybridSolver::set_up() {
  delta_ = std::clamp(TUNE(DELTAMU, 1e-6) * mu_, TUNE(DELTAMIN, 1e-14), TUNE(DELTAMAX, 1e-14));
  for (bool ready = false; !ready;) {
    const double before = lp_.team().load().work;
    if (!splitting()) set_up_factor();
    ready = !splitting() || set_up_splitting();
    statistics_.setup_work += lp_.team().load().work - before;
    statistics_.product_work = operator_.product_work();
    statistics_.factor_nonzeros = pc().shell().nonzeros();
    if (!ready) replan("the basis is taking long");
  }
}

void HybridSolver::resume(const Plan& plan) {
  controller_.overrule(plan);
  resumed_ = true;
  updates_ = 2;
}

void HybridSolver::set_up_factor() {
  const Profile::Scope scope(lp_.team().profile(), Phase::kFactor);
  if (!normal_) normal_.emplace(lp_.a);
  lp_.team().count_work(normal_->assemble(theta_));
  SymmetricMatrix& term = normal_->matrix();
  for (Index i = 0; i < lp_.tree.owned(); ++i) term.diagonal[i] += delta_;
  if (mu_ < TUNE(ASSMU, 1e-7)) may_assemble_ = false;
  if (may_assemble_ && operator_.prefers_assembled(term) && TUNE(ASSEMBLE, 1)) {
    operator_.set_assembled(term);
  } else {
    operator_.set_columns(theta_, delta_);
  }
  pruned_ = false;
  const Plan& plan = controller_.plan();
  if (plan.preconditioner == Preconditioner::kCholesky) {
    if (!cholesky_) {
      lp_.team().say("Baseline: a complete Cholesky factor by MUMPS, not the hybrid method");
      cholesky_.emplace(lp_.tree, term.lower, operator_.mat(), "complete Cholesky (baseline)");
    }
    cholesky_->shell.factorize(term);
    pc_ = &cholesky_->pc;
    return;
  }
  if (!ccf_) ccf_.emplace(lp_.tree, term.lower, operator_.mat(), "controlled Cholesky");
  pc_ = &ccf_->pc;
  ccf_->shell.factorize(term, {plan.eta, plan.drop, factor_bytes_, plan.budget / 2});
  if (TUNE(VERB, 0) > 0) lp_.team().say(fmt::format("    shift {:.1e} restarts {}", ccf_->shell.restarts() ? 1.0 : 0.0, ccf_->shell.restarts()));
}

bool HybridSolver::set_up_splitting() {
  const Profile::Scope scope(lp_.team().profile(), Phase::kBasis);
  if (!splitting_) splitting_.emplace(lp_.tree, lp_.a, operator_.mat(), "splitting");
  pc_ = &splitting_->pc;
  Splitting& shell = splitting_->shell;
  if (options_.basis == BasisChoice::kNorm) {
    shell.choose_by_norm(theta_, delta_);
  } else if (!shell.update(theta_, delta_, recoveries_ > 0 ? 4 : TUNE(LARGE, 20), controller_.plan().budget)) {
    return false;
  }
  pruned_ = options_.extensions && recoveries_ == 0;
  operator_.set_columns(theta_, delta_, pruned_ ? shell.leverage() : std::span<const float>{}, TUNE(PRUNE, 1e-3));
  return true;
}

// Asks the rule in the middle of an iteration. Returns whether the preconditioner must change.
bool HybridSolver::replan(const std::string& cause) {
  statistics_.stalled = true;
  statistics_.gap_ratio = gap_ratio_;
  const std::string reason = controller_.decide(statistics_);
  statistics_ = {};
  if (!reason.empty()) lp_.team().say(fmt::format("Recovery: {}; {}", cause, reason));
  return !reason.empty();
}

// Exact arithmetic would need as many iterations as there are rows.
int HybridSolver::iteration_limit() {
  constexpr double kFewest = 20;
  const double most = std::min(2.0 * lp_.total_rows + 200, 5000.0);
  if (std::isinf(controller_.plan().budget)) return static_cast<int>(most);
  const double each = statistics_.product_work + 2.0 * static_cast<double>(statistics_.factor_nonzeros) + 1;
  const double left = (controller_.plan().budget - statistics_.cg_work) / each;
  return static_cast<int>(std::clamp(-lp_.team().max(-left), kFewest, most));
}

// dx from the guess, and what it leaves of r.
void HybridSolver::begin_residual(std::span<const double> r, std::span<const double> g,
                                  const LinearSolution& solution) {
  for (Index i = 0; i < lp_.tree.owned(); ++i) residual_[i] = r[i] - delta_ * solution.dy[i];
  lp_.tree.clear_ghosts(residual_.data());
  for (Index j = 0; j < lp_.columns(); ++j) {
    solution.dx[j] = theta_[j] * (solution.at_dy[j] - g[j]);
    add_column_to(lp_.a, j, -solution.dx[j], residual_.data());
  }
  lp_.tree.sum_up(residual_.data());
  lp_.team().count_work(static_cast<double>(lp_.a.nonzeros()) + 2.0 * lp_.columns());
}

// Updating dx, where computing it afresh would cancel, keeps the residual true to rounding.
void HybridSolver::add_increment(const LinearSolution& solution) {
  for (Index i = 0; i < lp_.tree.size(); ++i) solution.dy[i] += increment_[i];
  for (Index i = 0; i < lp_.tree.owned(); ++i) residual_[i] -= delta_ * increment_[i];
  lp_.tree.clear_ghosts(residual_.data());
  for (Index j = 0; j < lp_.columns(); ++j) {
    const double change = column_dot(lp_.a, j, increment_.data());
    solution.at_dy[j] += change;
    solution.dx[j] += theta_[j] * change;
    add_column_to(lp_.a, j, -theta_[j] * change, residual_.data());
  }
  lp_.tree.sum_up(residual_.data());
  lp_.team().count_work(2.0 * static_cast<double>(lp_.a.nonzeros() + lp_.columns()));
}

CgOutcome HybridSolver::run_cg(const CgTarget& target) {
  const double before = lp_.team().load().work;
  const CgOutcome outcome = cg_.solve(pc(), residual_, target, increment_);
  statistics_.cg_work += lp_.team().load().work - before;
  statistics_.cg_iterations += outcome.iterations;
  cg_iterations_ += outcome.iterations;
  if (outcome.ritz && (!statistics_.ritz || outcome.ritz->kappa() > statistics_.ritz->kappa())) {
    statistics_.ritz = outcome.ritz;
  }
  if (TUNE(VERB, 0) > 0) lp_.team().say(fmt::format("    cg {} energy {:.1e} -> {:.1e} ritz {:.1e} {:.1e} product {:.2g} {}", outcome.iterations, outcome.first_energy / mu_, outcome.last_energy / mu_, outcome.ritz ? outcome.ritz->min : 0, outcome.ritz ? outcome.ritz->max : 0, operator_.product_work(), outcome.converged ? "" : "FAILED"));
  return outcome;
}

void HybridSolver::solve(std::span<const double> r, std::span<const double> g,
                         const Accuracy& accuracy, const LinearSolution& solution) {
  ++statistics_.solves;
  begin_residual(r, g, solution);
  converge(accuracy, solution);
  if (splitting()) splitting_->shell.correct(residual_, solution.dx);
}

bool HybridSolver::refine(const Accuracy& accuracy, const LinearSolution& solution) {
  if (splitting() || options_.cg_tolerance) return false;
  const bool changed = converge(accuracy, solution);
  if (splitting()) splitting_->shell.correct(residual_, solution.dx);
  return changed || splitting();
}

bool HybridSolver::converge(const Accuracy& accuracy, const LinearSolution& solution) {
  constexpr int kMostRefinements = 3, kMostRemedies = 8;
  // The true residual may be this much worse than CG's own before another pass is worth it.
  const double kSlack = TUNE(SLACK, 3);
  CgTarget target{accuracy.energy, accuracy.relative, accuracy.residual};
  if (options_.cg_tolerance) target = {0, *options_.cg_tolerance, kInfinity};
  int iterations = 0;
  for (int refinements = 0, remedies = 0; refinements <= kMostRefinements;) {
    if (splitting()) target.residual = kInfinity;
    target.max_iterations = iteration_limit();
    if (splitting() && options_.extensions) target.longest_for_ritz = 1000;
    const CgOutcome outcome = run_cg(target);
    iterations += outcome.iterations;
    if (outcome.iterations == 0 && outcome.converged) break;
    if (outcome.converged || outcome.last_energy < outcome.first_energy) add_increment(solution);
    if (outcome.converged) {
      const bool drifted = !std::isinf(target.residual) && largest_residual() > kSlack * target.residual;
      if (!pruned_ && !drifted) break;
      if (drifted && std::exchange(may_assemble_, false)) operator_.set_columns(theta_, delta_);
      target.energy = kSlack * std::max(target.energy, std::pow(target.relative, 2) * outcome.first_energy);
      target.relative = 0;
      ++refinements;
      continue;
    }
    if (++remedies > kMostRemedies) break;
    const std::string cause = fmt::format("CG stalled after {} iterations", outcome.iterations);
    if (outcome.iterations < target.max_iterations && !splitting() && std::exchange(may_assemble_, false)) {
      operator_.set_columns(theta_, delta_);
      continue;
    }
    if (std::isinf(controller_.plan().budget)) {
      if (!recover(cause)) break;
      set_up();
    } else if (replan(cause)) {
      set_up();
    }
  }
  statistics_.longest_solve = std::max(statistics_.longest_solve, iterations);
  return iterations > 0;
}

double HybridSolver::largest_residual() const {
  double largest = 0;
  for (Index i = 0; i < lp_.tree.owned(); ++i) largest = std::max(largest, std::abs(residual_[i]));
  return lp_.team().max(largest);
}

bool HybridSolver::recover(const std::string& cause) {
  Plan plan = controller_.plan();
  plan.budget = kInfinity;
  std::string remedy;
  if (splitting()) {
    if (recoveries_ > 0) return false;
    ++recoveries_;
    remedy = "a stricter basis and the whole operator";
  } else if (options_.preconditioner == Preconditioner::kHybrid) {
    plan.preconditioner = Preconditioner::kSplitting;
    remedy = "switch to splitting";
  } else {
    if (plan.preconditioner == Preconditioner::kCholesky) return false;
    if (plan.eta >= lp_.total_rows && plan.drop == 0) return false;
    plan.eta = static_cast<int>(std::min<Offset>(lp_.total_rows, 2 * Offset{std::max(plan.eta, 5)}));
    plan.drop = plan.drop > 1e-8 ? plan.drop / 10 : 0;
    remedy = fmt::format("raise eta to {}", plan.eta);
  }
  controller_.overrule(plan);
  statistics_.ritz.reset();
  lp_.team().say(fmt::format("Recovery: {}; {}", cause, remedy));
  return true;
}

void HybridSolver::finish_iteration(double gap_ratio, IterationRecord& record) {
  record.preconditioner = controller_.plan().preconditioner;
  record.eta = controller_.plan().eta;
  record.cg_iterations = static_cast<int>(cg_iterations_ - reported_);
  reported_ = cg_iterations_;
  record.ritz = statistics_.ritz;
  record.factor_nonzeros =
      static_cast<Offset>(lp_.team().sum(static_cast<double>(statistics_.factor_nonzeros)));
  if (splitting_) {
    record.basis_exchanges = splitting_->shell.exchanges() - exchanges_;
    exchanges_ = splitting_->shell.exchanges();
  }
  statistics_.gap_ratio = gap_ratio_ = gap_ratio;
  if (TUNE(VERB, 0) > 0) lp_.team().say(fmt::format("    nnz {} exch {} setup {:.2g} cg {:.2g}", record.factor_nonzeros, record.basis_exchanges, statistics_.setup_work, statistics_.cg_work));
  record.note = controller_.decide(statistics_);
}

}  // namespace ritzlp
