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
  linking_dx_.assign(lp_.linking.owned(), 0.0);
  setup_.update(theta, mu);
}

void HybridSolver::solve(std::span<const double> r, std::span<const double> g,
                         const Accuracy& accuracy, const LinearSolution& solution) {
  while (true) {
    begin_residual(r, g, solution);
    if (carries_linking()) {
      for (const Index j : lp_.linking.column)
        solution.at_dy[j] = g[j] + solution.dx[j] / system_.theta[j];
      step_on_bordered_system(solution, -1);
    }
    if (converge(accuracy, solution)) return;
    // The guess may hold a step with the destroyed factor.
    std::ranges::fill(solution.dy, 0.0);
    std::ranges::fill(solution.at_dy, 0.0);
    std::ranges::fill(linking_dx_, 0.0);
  }
}

bool HybridSolver::carries_linking() const {
  return !lp_.linking.empty() && system_.normal.mode() == LinkingMode::kCarried;
}

// A linking column is usually basic, so Theta (A' dy - g) would magnify the rounding of a long sum.
// Instead at_dy holds what its equation asks of A' dy, and the difference goes into the second
// block of K's right-hand side. Returns false, with no step, if no difference is above `allowed`.
bool HybridSolver::step_on_bordered_system(const LinearSolution& solution, double allowed) {
  Team& team = lp_.team();
  const Profile::Scope scope(team.profile(), Phase::kCg);
  const double before = team.cost();
  const LinkingColumns& linking = lp_.linking;
  const std::span<const double> products = linking.transposed_product(lp_.tree, solution.dy.data());
  increment_ = residual_;
  lp_.tree.clear_ghosts(increment_.data());
  double largest = 0;
  for (Index k = 0; k < linking.owned(); ++k) {
    const Index v = linking.vertex[k];
    increment_[v] = solution.at_dy[linking.column[k]] - products[v];
    largest = std::max(largest, std::abs(increment_[v]));
  }
  if (allowed >= 0 && team.max(largest) <= allowed) return false;
  method().pc().shell().apply(increment_.data());
  lp_.tree.share_down(increment_.data());
  system_.statistics.cg_work += team.cost() - before;
  add_increment(solution);
  return true;
}

bool HybridSolver::refine(const Accuracy& accuracy, const LinearSolution& solution) {
  if (is_exact_in_rows() || fixed_tolerance_) return false;
  for (bool done = false; !done;) done = converge(accuracy, solution);
  return last_solve_ > 0 || carries_linking() || is_exact_in_rows();
}

// A rough solve under CCF sees only the large eigenvalues. Under splitting each needs them all.
bool HybridSolver::resolves_cheaply() const {
  return (!is_exact_in_rows() && !fixed_tolerance_) || last_solve_ <= tuning::kShortSolve;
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
  last_solve_ = 0;
  rounding_left_ = 0;
  // A row whose other entries weigh next to nothing leaves rounding in the linking equations.
  for (int k = 0; k < tuning::kMostRefinements && carries_linking() && std::isfinite(accuracy.dual);
       ++k) {
    if (!step_on_bordered_system(solution, accuracy.dual)) break;
  }
  for (int refinements = 0, remedies = 0; refinements <= tuning::kMostRefinements;) {
    method().aim(target, accuracy, setup_.plan());
    target.has_start = carries_linking();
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
  statistics.longest_solve = std::max(statistics.longest_solve, last_solve_);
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
  last_solve_ += outcome.iterations;
  cg_iterations_ += outcome.iterations;
  return outcome;
}

// dx from the guess, and what it leaves of r.
void HybridSolver::begin_residual(std::span<const double> r, std::span<const double> g,
                                  const LinearSolution& solution) {
  const double delta = system_.delta;
  for (Index i = 0; i < lp_.tree.owned(); ++i) residual_[i] = r[i] - delta * solution.dy[i];
  lp_.tree.clear_ghosts(residual_.data());
  for_each_column(lp_.a, lp_.runs,
                  [=, theta = system_.theta, residual = residual_.data()](Index j, auto column) {
                    solution.dx[j] = theta[j] * (solution.at_dy[j] - g[j]);
                    column.add_to(-solution.dx[j], residual);
                  });
  for (Index k = 0; carries_linking() && k < lp_.linking.owned(); ++k) {
    solution.dx[lp_.linking.column[k]] = linking_dx_[k];
  }
  lp_.linking.add_product(lp_.tree, -1, solution.dx, residual_.data());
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
    linking_dx_[k] = solution.dx[j] += increment_[linking.vertex[k]];
    solution.at_dy[j] += increment_[linking.vertex[k]] / system_.theta[j];
  }
  for (const Index v : linking.vertex) increment_[v] = 0;
  lp_.team().count_work(static_cast<double>(linking.entries.nonzeros()));
}

// Updating dx, where computing it afresh would cancel, keeps the residual true to rounding.
void HybridSolver::add_increment(const LinearSolution& solution) {
  lp_.tree.clear_ghosts(residual_.data());
  add_linking_increment(solution);
  for (Index i = 0; i < lp_.tree.size(); ++i) solution.dy[i] += increment_[i];
  const double delta = system_.delta;
  for (Index i = 0; i < lp_.tree.owned(); ++i) residual_[i] -= delta * increment_[i];
  const double *theta = system_.theta.data(), *increment = increment_.data();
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
