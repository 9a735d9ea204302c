#include "crossover/push.hpp"

#include <algorithm>
#include <cmath>

namespace ritzlp::crossover {
namespace {

// The point is no more accurate than the slack, and the simplex method repairs what a skipped small
// pivot spoils.
constexpr double kLeastPivot = 1e-5, kSlack = 1e-8;

// Pushes in the order of a chain would each join one more link to a growing piece, and walk all of
// it. Taking every other run of those left, round by round, joins pieces of like size. Within a
// run, the pushes find each other's data in the cache.
std::vector<Index> in_rounds(const std::vector<Index>& variables) {
  constexpr std::size_t kRun = 64;
  std::vector<Index> order;
  for (std::size_t gap = kRun; gap - kRun < variables.size(); gap *= 2) {
    for (std::size_t first = gap - kRun; first < variables.size(); first += 2 * gap) {
      const auto run =
          std::span(variables).subspan(first, std::min(kRun, variables.size() - first));
      order.insert(order.end(), run.begin(), run.end());
    }
  }
  return order;
}

void push_primal(Tableau& tableau, Index j, const RatioRule& rule) {
  const LogicalForm& form = tableau.form;
  const Terms& column = tableau.basis.column(j);
  const double target = tableau.nearest_bound(j), distance = std::abs(target - tableau.x[j]);
  double direction = target > tableau.x[j] ? 1 : -1;
  std::optional<Block> block;
  if (std::isinf(form.lower[j]) && std::isinf(form.upper[j])) {
    // It stays out of the basis only if the feasible set holds a whole line, and has no vertex.
    block = tableau.primal_block(column, direction, kInfinity, rule);
    const std::optional<Block> behind = tableau.primal_block(column, -direction, kInfinity, rule);
    if (behind && (!block || behind->step < block->step)) {
      block = behind;
      direction = -direction;
    }
  } else {
    block = tableau.primal_block(column, direction, distance, rule);
  }
  tableau.move_value(j, column, direction * (block ? block->step : distance));
  if (!block) return tableau.put(j, target);
  const Index leaving = block->variable;
  tableau.x[leaving] = direction * block->entry > 0 ? form.lower[leaving] : form.upper[leaving];
  tableau.exchange(leaving, j, block->entry);
}

}  // namespace

Index push_duals(Tableau& tableau, const Units& units) {
  const RatioRule rule{kLeastPivot, kSlack * units.dual};
  Index pushes = 0;
  std::vector<Index> due = tableau.basis.members();
  std::erase_if(due, [&](Index j) { return tableau.z[j] == 0; });
  for (const Index j : in_rounds(due)) {
    if (tableau.z[j] == 0 || tableau.place[j] != Place::kBasic) continue;
    ++pushes;
    const Terms& row = tableau.row(j);
    const double direction = tableau.z[j] > 0 ? -1 : 1, distance = std::abs(tableau.z[j]);
    const std::optional<Block> block = tableau.dual_block(row, direction, distance, rule);
    tableau.move_reduced_cost(j, row, direction * (block ? block->step : distance));
    if (block) tableau.exchange(j, block->variable, block->entry);
  }
  return pushes;
}

Index push_primals(Tableau& tableau, const Units& units) {
  const RatioRule rule{kLeastPivot, kSlack * units.primal};
  Index pushes = 0;
  std::vector<Index> due;
  for (Index j = 0; j < tableau.form.variables(); ++j) {
    if (tableau.place[j] == Place::kBetween) due.push_back(j);
  }
  for (const Index j : in_rounds(due)) {
    if (tableau.place[j] != Place::kBetween) continue;
    ++pushes;
    push_primal(tableau, j, rule);
  }
  return pushes;
}

}  // namespace ritzlp::crossover
