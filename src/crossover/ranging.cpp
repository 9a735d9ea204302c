#include "crossover/ranging.hpp"

#include <algorithm>
#include <cmath>

#include "crossover/tableau.hpp"

namespace ritzlp::crossover {
namespace {

// Smaller entries of the scaled tableau are rounding.
constexpr RatioRule kExact{1e-9, 0};

struct Interval {
  double lower = -kInfinity, upper = kInfinity;
};

void load(Tableau& tableau, const Solution& statuses) {
  const LogicalForm& form = tableau.form;
  std::vector<Index> basic;
  for (Index j = 0; j < form.variables(); ++j) {
    const BasisStatus status =
        j < form.columns ? statuses.column_basis[j] : statuses.row_basis[j - form.columns];
    if (status == BasisStatus::kBasic) basic.push_back(j);
    const double bound = status == BasisStatus::kUpper ? form.upper[j] : form.lower[j];
    tableau.x[j] = std::isfinite(bound) ? bound : 0;
  }
  tableau.choose_basis(basic);
  tableau.compute_values();
  tableau.compute_reduced_costs();
}

double step_of(const std::optional<Block>& block) { return block ? block->step : kInfinity; }

// In the form's units and sense.
Interval cost_changes(Tableau& tableau, Index j) {
  switch (tableau.place[j]) {
    case Place::kFixed:
      return {};
    case Place::kLower:
      return {-tableau.z[j], kInfinity};
    case Place::kUpper:
      return {-kInfinity, -tableau.z[j]};
    case Place::kBetween:
      return {0, 0};
    case Place::kBasic:
      break;
  }
  const Terms& row = tableau.row(j);
  return {-step_of(tableau.dual_block(row, 1, kInfinity, kExact)),
          step_of(tableau.dual_block(row, -1, kInfinity, kExact))};
}

// The two sides of an equation move together. Any other side stops at its row's second one.
Interval side_range(Tableau& tableau, Index j) {
  const double lower = tableau.form.lower[j], upper = tableau.form.upper[j], x = tableau.x[j];
  if (std::isinf(lower) && std::isinf(upper)) return {};
  if (tableau.place[j] == Place::kBasic) {
    if (lower == upper) return {lower, upper};
    return tableau.nearest_bound(j) == lower ? Interval{-kInfinity, x} : Interval{x, kInfinity};
  }
  const Terms& column = tableau.basis.column(j);
  Interval range{x - step_of(tableau.primal_block(column, -1, kInfinity, kExact)),
                 x + step_of(tableau.primal_block(column, 1, kInfinity, kExact))};
  if (tableau.place[j] == Place::kLower) range.upper = std::min(range.upper, upper);
  if (tableau.place[j] == Place::kUpper) range.lower = std::max(range.lower, lower);
  return range;
}

}  // namespace

void add_ranges(const Model& model, Solution& vertex, const Supervision& supervision) {
  Watch watch(supervision);
  watch.begin("Ranging: one step for each column and each row");
  const LogicalForm form(model);
  Tableau tableau(form, watch);
  load(tableau, vertex);
  for (Index j = 0; j < form.variables(); ++j) {
    tableau.x[j] = tableau.allowed_value(j, tableau.x[j]);
    tableau.z[j] = tableau.allowed_reduced_cost(j, tableau.z[j]);
  }
  Solution ranges;
  for (Index j = 0; j < form.variables(); ++j) {
    watch.count_step();
    if (j < form.columns) {
      const auto [down, up] = cost_changes(tableau, j);
      const double one = form.sign * down / form.unit[j], other = form.sign * up / form.unit[j];
      ranges.cost_lower.push_back(model.cost[j] + std::min(one, other));
      ranges.cost_upper.push_back(model.cost[j] + std::max(one, other));
    } else {
      const Interval range = side_range(tableau, j);
      ranges.side_lower.push_back(range.lower * form.unit[j]);
      ranges.side_upper.push_back(range.upper * form.unit[j]);
    }
  }
  vertex.cost_lower = std::move(ranges.cost_lower);
  vertex.cost_upper = std::move(ranges.cost_upper);
  vertex.side_lower = std::move(ranges.side_lower);
  vertex.side_upper = std::move(ranges.side_upper);
}

PrimalDual point_of_basis(const Model& model, const Solution& statuses) {
  Watch unlimited({});
  const LogicalForm form(model);
  Tableau tableau(form, unlimited);
  load(tableau, statuses);
  PrimalDual point;
  for (Index j = 0; j < form.columns; ++j) point.x.push_back(form.unit[j] * tableau.x[j]);
  for (Index j = form.columns; j < form.variables(); ++j) {
    point.y.push_back(form.sign * tableau.z[j] / form.unit[j]);
  }
  return point;
}

}  // namespace ritzlp::crossover
