// The check of a whole solution, and the small tools that go with it.
#include "check/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "check/convexity.hpp"
#include "model/hessian.hpp"
#include "model/infinities.hpp"
#include "model/matrix.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp {
namespace {

Sum objective_of(const LocalModel& local, std::span<const double> x) {
  Sum objective;
  for (Index j = 0; j < local.model.columns(); ++j) {
    objective.add(local.model.cost[j], x[j]);
    for_each_quadratic(local.model, j, [&](Index k, double entry) {
      add_half_product(objective, entry, x[k], x[j]);
    });
  }
  objective = local.peers.total(objective);
  objective.add(local.model.offset);
  return objective;
}

// Without convexity, a point that no small move improves need be no optimum.
std::string find_nonconvexity(const LocalModel& local) {
  const Model& model = local.model;
  const std::optional<std::string> witness = local.peers.first_column(
      model, is_quadratic(model) ? as_squares(model).witness : std::nullopt);
  return witness ? not_convex(model, *witness) : "";
}

// The derived fields of a solution must be those of its point.
std::string find_inconsistency(const LocalModel& local, const Solution& solution,
                               double tolerance) {
  // What a plain sum in any order may have lost.
  constexpr double kAboveRounding = 1e3 * Sum::kRounding;
  const auto& [model, peers] = local;
  if (!peers.all(all_finite(solution.activity, model.rows()) &&
                 all_finite(solution.reduced_cost, model.columns()))) {
    return "activities or reduced costs are missing or not finite";
  }
  const auto differs = [&](double stated, const Sum& sum) {
    return !(std::abs(stated - sum.value) <=
             tolerance * (1 + std::abs(sum.value)) + kAboveRounding * sum.size);
  };
  const std::vector<Sum> rows = local.activities(solution.value);
  const auto wrong_row = [&](Index i) {
    return local.peers.owns_row(i) && differs(solution.activity[i], rows[i]);
  };
  if (const auto name = peers.first_row(model, find_first(model.rows(), wrong_row))) {
    return fmt::format("the activity of row {} is not that of the values", *name);
  }
  const auto wrong_column = [&](Index j) {
    return differs(-solution.reduced_cost[j],
                   negated_price(local.model, j, solution.value, solution.dual));
  };
  if (const auto name = peers.first_column(model, find_first(model.columns(), wrong_column))) {
    return fmt::format("the reduced cost of column {} is not that of the duals", *name);
  }
  const Sum objective = objective_of(local, solution.value);
  return differs(solution.objective, objective) ? "the objective is not that of the values" : "";
}

}  // namespace

Checker::Checker(const LocalModel& local, double tolerance)
    : Checker(local, tolerance, std::make_shared<DataScale>(local)) {}

Verdict Checker::solution(const Solution& claim) const {
  Verdict verdict;
  switch (claim.status) {
    case Status::kOptimal:
      verdict = optimal(claim.value, claim.dual);
      if (verdict.accepted) verdict.reason = find_inconsistency(local_, claim, tolerance_);
      if (verdict.reason.empty()) verdict.reason = find_nonconvexity(local_);
      break;
    case Status::kInfeasible:
      verdict = row_ray(claim.row_ray);
      break;
    case Status::kUnbounded: {
      const Verdict start = feasible(claim.value);
      verdict = start.accepted ? Verdict(column_ray(claim.column_ray)) : start;
      if (!start.accepted) verdict.reason = "the ray starts from a point that is not feasible";
      verdict.largest_violation = start.largest_violation;
      break;
    }
    default:
      verdict.reason = fmt::format("the status {} claims nothing", to_string(claim.status));
  }
  verdict.accepted = verdict.reason.empty();
  return verdict;
}

void complete(const LocalModel& local, Solution& solution) {
  const Model& model = local.model;
  std::future<void> priced = run_aside([&] {
    solution.reduced_cost.resize(model.columns());
    for (Index j = 0; j < model.columns(); ++j) {
      solution.reduced_cost[j] = model.cost[j] - column_dot(model.matrix, j, solution.dual.data()) +
                                 quadratic_sum(model, j, solution.value).value;
    }
  });
  solution.activity = multiply(model.matrix, solution.value);
  local.peers.combine_rows(solution.activity, Combine::kSum);
  solution.objective = objective_of(local, solution.value).value;
  priced.get();
}

std::vector<double> clip(const Model& model, std::span<const double> x) {
  std::vector<double> clipped(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    clipped[j] = std::min(std::max(x[j], model.column_lower[j]), model.column_upper[j]);
  }
  return clipped;
}

bool has_crossed_bounds(const LocalModel& local) {
  const Model& model = local.model;
  const auto row = [&](Index i) { return crossed(model.row_lower[i], model.row_upper[i]); };
  const auto column = [&](Index j) {
    return crossed(model.column_lower[j], model.column_upper[j]);
  };
  return local.peers.any(find_first(model.rows(), row) || find_first(model.columns(), column));
}

bool is_sideless(const Model& model, Index i, double dual) {
  return dual != 0 &&
         std::isinf(sense_sign(model) * dual > 0 ? model.row_lower[i] : model.row_upper[i]);
}

void clear_sideless(const Model& model, std::span<double> y) {
  for (Index i = 0; i < model.rows(); ++i) {
    if (is_sideless(model, i, y[i])) y[i] = 0;
  }
}

bool all_finite(std::span<const double> values, Index size) {
  return values.size() == static_cast<std::size_t>(size) &&
         std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

Verdict verify(const Model& model, const Solution& solution, double tolerance) {
  const std::optional<Model> meant = spell_out_infinities(model);
  return Checker(meant ? *meant : model, tolerance).solution(solution);
}

}  // namespace ritzlp
