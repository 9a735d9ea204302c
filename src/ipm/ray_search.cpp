#include "ipm/ray_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ipm/parameters.hpp"

namespace ritzlp {
namespace {

double largest(Team& team, std::span<const double> values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return team.max(most);
}

// Solves the Newton system from zero, for a direction that it keeps.
struct Projection {
  explicit Projection(const DistributedLp& lp)
      : r(lp.tree.size()), g(lp.columns()), dx(lp.columns()), dy(r), at_dy(g) {}

  void solve(LinearSolver& solver) {
    const Accuracy accuracy{.relative = 1e-6};
    solver.solve(r, g, accuracy, {dx, dy, at_dy});
  }

  std::vector<double> r, g, dx, dy, at_dy;
};

// What a candidate would prove, and by how much it errs, over its largest entry.
struct Quality {
  double margin, leak;
};

// Projects for as long as that gains. Returns whether the result is a ray, near enough.
bool converges(const auto& measure, const auto& project) {
  Quality now = measure();
  for (int round = 0; round < tuning::kMostRayProjections && now.leak > Sum::kEpsilon / 2;
       ++round) {
    const double before = now.leak;
    project();
    now = measure();
    if (!(now.margin > 0) || (round > 0 && tuning::kRayProgress * now.leak > before)) break;
  }
  return now.margin > 0 && now.leak <= tuning::kMostRayLeak;
}

}  // namespace

// No feasible pair has a dual objective above the primal one.
bool RaySearch::has_run_on(std::span<const double> values, const Measures& measures,
                           double& mark) const {
  const double size = largest(lp_.team(), values);
  if (mark == 0) mark = size;
  if (measures.dual_objective <= measures.primal_objective || size <= tuning::kRayProgress * mark) {
    mark = std::min(mark, size);
    return false;
  }
  mark = size;
  return true;
}

std::optional<std::vector<double>> RaySearch::row_ray(const Iterate& point,
                                                      const Measures& measures) {
  const std::span own_rows = std::span(point.y).first(lp_.tree.owned());
  if (!has_run_on(own_rows, measures, dual_mark_)) return std::nullopt;
  Team& team = lp_.team();
  Projection step(lp_);
  std::vector<double> y = point.y, at_y(lp_.columns());
  bool is_first = true;
  // Sets g to the change that A' y needs.
  const auto measure = [&] {
    lp_.transposed_product(y.data(), at_y);
    double margin = std::inner_product(lp_.b.begin(), lp_.b.end(), y.begin(), 0.0), leak = 0;
    for (Index j = 0; j < lp_.columns(); ++j) {
      const Index k = j - lp_.boxed_begin;
      if (k >= 0 && k < lp_.boxed()) {
        margin -= lp_.upper[k] * std::max(0.0, at_y[j]);
        step.g[j] = is_first ? point.v()[k] - point.z()[j] - at_y[j] : 0;
        continue;
      }
      leak = std::max(leak, k < 0 ? at_y[j] : std::abs(at_y[j]));
    }
    leak = team.max(leak);
    for (Index j = 0; j < lp_.columns(); ++j) {
      if (j >= lp_.boxed_begin && j < lp_.free_begin) continue;
      const double z = j < lp_.free_begin ? point.z()[j] : 0;
      const bool stays = j < lp_.free_begin && -at_y[j] > std::max(tuning::kRayUsedUpShare * z,
                                                                   tuning::kRayNearLeak * leak);
      step.g[j] = is_first ? -z - at_y[j] : stays ? 0 : -at_y[j];
    }
    const double size = largest(team, std::span(y).first(lp_.tree.owned()));
    return Quality{team.sum(margin) / size, leak / size};
  };
  const auto project = [&] {
    step.solve(solver_);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] += step.dy[i];
    is_first = false;
  };
  return converges(measure, project) ? std::optional(std::move(y)) : std::nullopt;
}

std::optional<std::vector<double>> RaySearch::column_ray(const Iterate& point,
                                                         const Measures& measures) {
  if (!has_run_on(point.x(), measures, primal_mark_)) return std::nullopt;
  Team& team = lp_.team();
  Projection step(lp_);
  std::vector<double> x(point.x().begin(), point.x().end());
  const std::vector<double> zeros(lp_.tree.size(), 0.0);
  // The curvatures of coupled columns can cancel.
  std::vector<bool> is_curved(lp_.q.size());
  for (std::size_t j = 0; j < lp_.q.size(); ++j) is_curved[j] = lp_.q[j] > 0;
  for (Index k = 0; k < lp_.linking.owned() && lp_.linking.is_coupled; ++k) {
    is_curved[lp_.linking.column[k]] = false;
  }
  // Takes out what cannot be in a ray, and sets r to the change that A x needs.
  const auto measure = [&] {
    for (Index j = 0; j < lp_.free_begin; ++j) {
      if (j >= lp_.boxed_begin || x[j] < tuning::kRayUsedUpShare * point.x()[j]) x[j] = 0;
    }
    for (std::size_t j = 0; j < lp_.q.size(); ++j) x[j] = is_curved[j] ? 0 : x[j];
    lp_.subtract_product(zeros, x, step.r);
    const double size = largest(team, x);
    return Quality{-team.sum(std::inner_product(x.begin(), x.end(), lp_.c.begin(), 0.0)) / size,
                   largest(team, std::span(step.r).first(lp_.tree.owned())) / size};
  };
  const auto project = [&] {
    step.solve(solver_);
    for (std::size_t j = 0; j < x.size(); ++j) x[j] += step.dx[j];
  };
  if (converges(measure, project)) return x;
  // A column inside its two bounds has a large Theta, so each projection moves it off zero again.
  const Quality reached = measure();
  if (!(reached.margin > 0 && reached.leak <= tuning::kNearRayLeak)) return std::nullopt;
  const auto project_on_members = [&] {
    theta_.resize(x.size());
    for (std::size_t j = 0; j < x.size(); ++j) theta_[j] = x[j] != 0 ? 1 : tuning::kMostRayLeak;
    lp_.add_coupled_diagonal(theta_);
    solver_.update(theta_, measures.mu);
    project();
  };
  return converges(measure, project_on_members) ? std::optional(std::move(x)) : std::nullopt;
}

}  // namespace ritzlp
