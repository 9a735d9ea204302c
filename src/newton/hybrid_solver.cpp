#include "newton/hybrid_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kkt/parameters.hpp"

namespace ritzlp {

HybridSolver::HybridSolver(const DistributedLp& lp, const Options& options, Rule rule)
    : lp_(lp),
      fixed_tolerance_(options.cg_tolerance),
      setup_(lp, options, rule),
      system_(setup_.system()),
      residual_(lp.tree.size()),
      increment_(lp.tree.size()) {}

void HybridSolver::update(std::span<const double> theta, double mu) {
  trusts_factor_ = false;
  rounding_left_ = 0;
  setup_.update(theta, mu);
}

void HybridSolver::solve(std::span<const double> r, std::span<const double> g,
                         const Accuracy& accuracy, const LinearSolution& solution) {
  do {
    applications_ = 0;
    begin_residual(r, g, solution);
    if (carries_linking()) step_on_bordered_system(solution, std::nullopt);
  } while (!converge(accuracy, solution));
  trusts_factor_ = method().fails_only_by_rounding() && applications_ <= 1 && !fixed_tolerance_;
}

// The second block of K's right-hand side is g, and that of its solution is dx.
bool HybridSolver::estimate(std::span<const double> g, const LinearSolution& solution) {
  if (!trusts_factor_) return false;
  Team& team = lp_.team();
  const LinkingColumns& linking = lp_.linking;
  const double *theta = system_.theta.data(), *pull = g.data();
  double *dx = solution.dx.data(), *dy = solution.dy.data(), *at_dy = solution.at_dy.data();
  std::ranges::fill(solution.dy, 0.0);
  for_each_column(lp_.a, lp_.runs,
                  [=](Index j, auto column) { column.add_to(theta[j] * pull[j], dy); });
  for (Index k = 0; k < linking.owned(); ++k) dy[linking.vertex[k]] = g[linking.column[k]];
  {
    const Profile::Scope scope(team.profile(), Phase::kSolves);
    const double before = team.cost();
    lp_.tree.sum_up(dy);
    lp_.tree.clear_ghosts(dy);
    method().pc().shell().apply(dy);
    lp_.tree.share_down(dy);
    system_.statistics.cg_work += team.cost() - before;
  }
  for_each_column(lp_.a, lp_.runs, [=](Index j, auto column) {
    const double product = column.dot(dy);
    at_dy[j] = product;
    dx[j] = theta[j] * (product - pull[j]);
  });
  for (Index k = 0; k < linking.owned(); ++k) {
    const Index j = linking.column[k];
    dx[j] = dy[linking.vertex[k]];
    at_dy[j] = g[j] + dx[j] / theta[j];
  }
  linking.add_coupled(lp_.tree, 1, dy, solution.at_dy);
  for (const Index v : linking.vertex) dy[v] = 0;
  team.count_work(2.0 * static_cast<double>(lp_.a.nonzeros() + lp_.columns()));
  return true;
}

bool HybridSolver::carries_linking() const {
  return !lp_.linking.empty() && system_.normal.mode() == LinkingMode::kCarried;
}

// A linking column is usually basic, so Theta (A' dy - g) would magnify the rounding of a long sum.
// Instead at_dy holds what its equation asks of A' dy, and the difference goes into the second
// block of K's right-hand side. Returns false, with no step, if no difference is above `allowed`.
// The first step, from dy = 0, has no such bound.
bool HybridSolver::step_on_bordered_system(const LinearSolution& solution,
                                           std::optional<double> allowed) {
  Team& team = lp_.team();
  const Profile::Scope scope(team.profile(), Phase::kSolves);
  const double before = team.cost();
  const LinkingColumns& linking = lp_.linking;
  const std::span<const double> products =
      allowed ? linking.transposed_product(lp_.tree, solution.dy.data()) : std::span<double>();
  increment_ = residual_;
  lp_.tree.clear_ghosts(increment_.data());
  double largest = 0;
  for (Index k = 0; k < linking.owned(); ++k) {
    const Index v = linking.vertex[k];
    increment_[v] = solution.at_dy[linking.column[k]] - (allowed ? products[v] : 0);
    largest = std::max(largest, std::abs(increment_[v]));
  }
  if (allowed && team.max(largest) <= *allowed) return false;
  method().pc().shell().apply(increment_.data());
  lp_.tree.share_down(increment_.data());
  ++applications_;
  system_.statistics.cg_work += team.cost() - before;
  add_increment(solution);
  return true;
}

void HybridSolver::finish_iteration(const GapLeft& gap, IterationRecord& record) {
  record.cg_iterations =
      static_cast<int>(cg_iterations_ - std::exchange(reported_, cg_iterations_));
  setup_.finish_iteration(gap, record);
}

Mat HybridSolver::expose_mat() {
  system_.normal.set_mode(LinkingMode::kComputed);
  return system_.normal.mat();
}

// Runs CG on the true residual until that meets the accuracy, or no remedy is left. Returns false
// if it has instead set the method up again.
bool HybridSolver::converge(const Accuracy& accuracy, const LinearSolution& solution) {
  CgTarget target{accuracy.energy, accuracy.relative, accuracy.residual};
  if (fixed_tolerance_) target = {0, *fixed_tolerance_, kInfinity};
  const std::int64_t iterations_before = cg_iterations_;
  rounding_left_ = 0;
  // A row whose other entries weigh next to nothing leaves rounding in the linking equations.
  for (int k = 0; k < tuning::kMostRefinements && carries_linking() && std::isfinite(accuracy.dual);
       ++k) {
    if (!step_on_bordered_system(solution, accuracy.dual)) break;
  }
  for (int refinements = 0, remedies = 0; refinements <= tuning::kMostRefinements;) {
    method().aim(target, accuracy, setup_.plan());
    target.has_start = carries_linking();
    // CG would copy several vectors before it saw as much.
    if (target.has_start && system_.largest(residual_) <= target.enough) break;
    const CgOutcome outcome = run_cg(target);
    if (outcome.iterations == 0 && outcome.converged) break;
    if (const auto mended =
            outcome.converged ? std::nullopt : method().mend_set_up(outcome, residual_)) {
      setup_.repeat_set_up(*mended);
      return false;
    }
    if (outcome.improved) add_increment(solution);
    if (outcome.converged) {
      const bool drifted =
          std::isfinite(target.residual) &&
          system_.largest(residual_) > tuning::kTrueResidualSlack * target.residual;
      if (!drifted && !method().approximates_operator()) break;
      if (drifted) method().mend_drift(setup_.plan());
      const double wanted = target.relative * target.relative * outcome.first_energy;
      target.energy = tuning::kTrueResidualSlack * std::max(target.energy, wanted);
      target.relative = 0;
      ++refinements;
      continue;
    }
    if (method().fails_only_by_rounding()) {
      rounding_left_ = system_.largest(residual_);
      break;
    }
    if (++remedies > tuning::kMostSolveRemedies) break;
    const bool broke_down = outcome.iterations < target.max_iterations;
    if (broke_down && method().mend_breakdown()) continue;
    const char* what = broke_down ? "broke down" : "stalled";
    if (!setup_.handle_stall(fmt::format("CG {} after {} iterations", what, outcome.iterations)))
      break;
  }
  Statistics& statistics = system_.statistics;
  statistics.longest_solve =
      std::max(statistics.longest_solve, static_cast<int>(cg_iterations_ - iterations_before));
  method().finish(residual_, solution.dx);
  return true;
}

CgOutcome HybridSolver::run_cg(const CgTarget& target) {
  const double before = lp_.team().cost();
  const CgOutcome outcome = method().run_cg(residual_, target, increment_);
  Statistics& statistics = system_.statistics;
  statistics.cg_work +=
      lp_.team().cost() - before + (outcome.iterations + 1) * method().pc().shell().waiting();
  statistics.cg_iterations += outcome.iterations;
  if (outcome.ritz && (!statistics.ritz || outcome.ritz->kappa() > statistics.ritz->kappa())) {
    statistics.ritz = outcome.ritz;
  }
  applications_ += outcome.iterations;
  cg_iterations_ += outcome.iterations;
  return outcome;
}

// The solution with dy = 0, and what it leaves of r. Carried linking columns start with dx = 0.
void HybridSolver::begin_residual(std::span<const double> r, std::span<const double> g,
                                  const LinearSolution& solution) {
  std::copy_n(r.begin(), lp_.tree.owned(), residual_.begin());
  lp_.tree.clear_ghosts(residual_.data());
  std::ranges::fill(solution.dy, 0.0);
  for_each_column(lp_.a, lp_.runs,
                  [=, theta = system_.theta, residual = residual_.data()](Index j, auto column) {
                    solution.at_dy[j] = 0;
                    solution.dx[j] = -theta[j] * g[j];
                    column.add_to(theta[j] * g[j], residual);
                  });
  if (carries_linking()) {
    for (const Index j : lp_.linking.column) {
      solution.dx[j] = 0;
      solution.at_dy[j] = g[j];
    }
  } else {
    lp_.linking.add_product(lp_.tree, -1, solution.dx, residual_.data());
  }
  lp_.tree.sum_up(residual_.data());
  lp_.team().count_work(static_cast<double>(lp_.a.nonzeros()) + 2.0 * lp_.columns());
}

// The increment's w is the change of dx in the linking columns. This takes it out of the increment.
void HybridSolver::add_linking_increment(const LinearSolution& solution) {
  const LinkingColumns& linking = lp_.linking;
  system_.normal.complete_pair(increment_.data());
  linking.add_product(-1, increment_.data(), residual_.data());
  for (Index k = 0; k < linking.owned(); ++k) {
    const Index j = linking.column[k];
    solution.dx[j] += increment_[linking.vertex[k]];
    solution.at_dy[j] += increment_[linking.vertex[k]] / system_.theta[j];
  }
  linking.add_coupled(lp_.tree, 1, increment_.data(), solution.at_dy);
  for (const Index v : linking.vertex) increment_[v] = 0;
  lp_.team().count_work(static_cast<double>(linking.entries.nonzeros()));
}

// Updating dx, where computing it afresh would cancel, keeps the residual true to rounding.
void HybridSolver::add_increment(const LinearSolution& solution) {
  lp_.tree.clear_ghosts(residual_.data());
  add_linking_increment(solution);
  const double *theta = system_.theta.data(), *increment = increment_.data();
  for_each_at_once(0, lp_.tree.size(),
                   [=, dy = solution.dy.data(), residual = residual_.data(), delta = system_.delta,
                    owned = lp_.tree.owned()](Index i) {
                     dy[i] += increment[i];
                     residual[i] -= (i < owned ? delta : 0) * increment[i];
                   });
  for_each_column(lp_.a, lp_.runs, [=, residual = residual_.data()](Index j, auto column) {
    const double change = column.dot(increment), step = theta[j] * change;
    solution.at_dy[j] += change;
    solution.dx[j] += step;
    column.add_to(-step, residual);
  });
  lp_.tree.sum_up(residual_.data());
  lp_.team().count_work(2.0 * static_cast<double>(lp_.a.nonzeros() + lp_.columns()));
}

}  // namespace ritzlp
