#include "newton/hybrid_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "sparse/tune.hpp"

namespace ritzlp {
namespace {

ProblemSize size_of(const DistributedLp& lp) {
  const auto [rows, columns, nonzeros] = lp.team().reduced(
      std::array{1.0 * lp.tree.owned(), 1.0 * lp.columns(), static_cast<double>(lp.a.nonzeros())},
      MPI_MAX);
  return {lp.total_rows, static_cast<Index>(rows), static_cast<Index>(columns),
          static_cast<Offset>(nonzeros)};
}

}  // namespace

HybridSolver::CcfParts::CcfParts(const DistributedLp& lp, Mat mat)
    : normal(lp.a),
      shell(lp.tree, normal.matrix().lower),
      pc(lp.tree, mat, shell, "controlled Cholesky") {}

HybridSolver::SplittingParts::SplittingParts(const DistributedLp& lp, Mat mat)
    : shell(lp.tree, lp.a), pc(lp.tree, mat, shell, "splitting") {}

HybridSolver::HybridSolver(const DistributedLp& lp, const Options& options, Rule rule)
    : lp_(lp),
      options_(options),
      controller_(lp.team(), rule, size_of(lp), options),
      operator_(lp.tree, lp.a),
      cg_(lp.tree, operator_.mat()),
      residual_(lp.tree.size()),
      increment_(lp.tree.size()) {}

void HybridSolver::update(std::span<const double> theta, double mu) {
  theta_ = theta;
  mu_ = mu;
  statistics_ = {};
  exchanges_ = 0;
  set_up();
}

void HybridSolver::set_up() {
  delta_ = std::clamp(TUNE(DELTAMU, 1e-6) * mu_, TUNE(DELTAMIN, 1e-14), TUNE(DELTAMAX, 1e-10));
  const double before = lp_.team().load().work;
  splitting() ? set_up_splitting() : set_up_ccf();
  statistics_.setup_work += lp_.team().load().work - before;
  statistics_.product_work = operator_.product_work();
  statistics_.factor_nonzeros = pc().shell().nonzeros();
}

void HybridSolver::set_up_ccf() {
  const Profile::Scope scope(lp_.team().profile(), Phase::kFactor);
  if (!ccf_) ccf_.emplace(lp_, operator_.mat());
  lp_.team().count_work(ccf_->normal.assemble(theta_));
  SymmetricMatrix& part = ccf_->normal.matrix();
  for (Index i = 0; i < lp_.tree.owned(); ++i) part.diagonal[i] += delta_;
  ccf_->shell.factorize(part, {controller_.plan().eta, controller_.plan().drop, 512e6});
  if (TUNE(VERB, 0) > 0) lp_.team().say(fmt::format("    shift {:.1e} restarts {}", ccf_->shell.shift(), ccf_->shell.restarts()));
  pruned_ = TUNE(CCFPRUNE, 0) > 0;
  std::vector<float> leverage;
  if (pruned_) estimate_leverage(ccf_->shell, lp_.tree, lp_.a, theta_, cg_iterations_, leverage);
  operator_.set(theta_, delta_, leverage, TUNE(CCFPRUNE, 0));
}

void HybridSolver::set_up_splitting() {
  const Profile::Scope scope(lp_.team().profile(), Phase::kBasis);
  if (!splitting_) splitting_.emplace(lp_, operator_.mat());
  Splitting& shell = splitting_->shell;
  exchanges_ += options_.basis == BasisChoice::kNorm ? shell.choose_by_norm(theta_, delta_)
                                                     : shell.update(theta_, delta_, recoveries_ > 0 ? 4 : TUNE(LARGE, 20));
  pruned_ = options_.extensions && recoveries_ == 0;
  operator_.set(theta_, delta_, pruned_ ? shell.leverage() : std::span<const float>{}, TUNE(PRUNE, 1e-3));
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
  constexpr int kMostRefinements = 3;
  ++statistics_.solves;
  begin_residual(r, g, solution);
  CgTarget target{accuracy.energy, accuracy.relative, accuracy.residual,
                  std::min(lp_.total_rows + 200, 3000)};
  if (options_.cg_tolerance) target = {0, *options_.cg_tolerance, kInfinity, target.max_iterations};
  if (!splitting()) target.energy *= TUNE(CCFENERGY, 1) * std::pow(statistics_.ritz ? std::min(1.0, statistics_.ritz->min) : 1, TUNE(LMINPOW, 0));
  int iterations = 0;
  for (int pass = 0; pass <= kMostRefinements; ++pass) {
    if (splitting()) target.residual = kInfinity;
    const CgOutcome outcome = run_cg(target);
    iterations += outcome.iterations;
    if (outcome.iterations == 0 && outcome.converged) break;
    if (outcome.converged || outcome.last_energy < outcome.first_energy) add_increment(solution);
    if (!outcome.converged && !recover(fmt::format("CG stalled after {} iterations", outcome.iterations))) break;
    // The true residual may be somewhat worse than CG's own before another pass is worth it.
    if (pass == 0) {
      target.energy = std::max(target.energy, std::pow(target.relative, 2) * outcome.first_energy);
      target.relative = 0;
    }
    if (!outcome.converged) {
      set_up();
    } else if (!pruned_ && outcome.last_energy > 1e-20 * outcome.first_energy) {
      break;
    } else {
      target.energy *= TUNE(SLACK, 3);
    }
  }
  statistics_.longest_solve = std::max(statistics_.longest_solve, iterations);
  if (splitting()) splitting_->shell.correct(residual_, solution.dx);
}

bool HybridSolver::recover(const std::string& cause) {
  Plan plan = controller_.plan();
  std::string remedy;
  if (splitting()) {
    if (recoveries_ > 0) return false;
    ++recoveries_;
    remedy = "a stricter basis and the whole operator";
  } else if (options_.preconditioner == Preconditioner::kHybrid) {
    plan.preconditioner = Preconditioner::kSplitting;
    remedy = "switch to splitting";
  } else {
    if (plan.eta >= lp_.total_rows && plan.drop == 0) return false;
    plan.eta = static_cast<int>(std::min<Offset>(lp_.total_rows, 2 * Offset{std::max(plan.eta, 5)}));
    plan.drop = plan.drop > 1e-8 ? plan.drop / 10 : 0;
    remedy = fmt::format("raise eta to {}", plan.eta);
  }
  controller_.overrule(plan);
  lp_.team().say(fmt::format("Recovery: {}; {}", cause, remedy));
  return true;
}

void HybridSolver::finish_iteration(double gap_ratio, IterationRecord& record) {
  record.preconditioner = controller_.plan().preconditioner;
  record.eta = controller_.plan().eta;
  record.cg_iterations = statistics_.cg_iterations;
  record.ritz = statistics_.ritz;
  record.factor_nonzeros =
      static_cast<Offset>(lp_.team().sum(static_cast<double>(statistics_.factor_nonzeros)));
  record.basis_exchanges = exchanges_;
  statistics_.gap_ratio = gap_ratio;
  if (TUNE(VERB, 0) > 0) lp_.team().say(fmt::format("    nnz {} exch {} setup {:.2g} cg {:.2g}", record.factor_nonzeros, exchanges_, statistics_.setup_work, statistics_.cg_work));
  record.note = controller_.decide(statistics_);
}

}  // namespace ritzlp
