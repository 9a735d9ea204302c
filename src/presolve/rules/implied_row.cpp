// Like a redundant row, but with the tighter column bounds that other rows imply. Those bounds are
// only borrowed: the model never holds them. Sides go one at a time, so none can excuse another
// that has excused it.
//
// No inverse is needed: the dual of a removed row is zero.
#include "presolve/rules.hpp"

#include "presolve/parameters.hpp"

namespace ritzlp::reduction {
namespace {

Interval borrowed_bounds(const Problem& problem, Index j, Index borrower) {
  Interval bounds = problem.column(j).bounds;
  const std::span<const Link> column = problem.matrix().column(j);
  for (const Link& link : column.first(std::min(column.size(), tuning::kMostRowsAskedForBound))) {
    if (link.index == borrower) continue;
    const Interval implied = problem.implied_interval(link.index, j, link.value);
    bounds = {std::max(bounds.lower, implied.lower), std::min(bounds.upper, implied.upper)};
  }
  return bounds;
}

// Whether sign * activity <= sign * side holds without row i. `far` is the activity's other
// extreme.
bool is_implied(const Problem& problem, Index i, double sign, double side, const Extreme& far) {
  if (std::isinf(side)) return false;
  double greatest = 0, size = 0;
  // Most rows fail within a few terms, once those rise further than the side is from `far`.
  double room = far.finite() ? sign * (side - far.value()) + tuning::kPresolveViolation : kInfinity;
  for (const Link& link : problem.matrix().row(i)) {
    const double value = sign * link.value;
    const Interval bounds = borrowed_bounds(problem, link.index, i);
    const double term = value * (value > 0 ? bounds.upper : bounds.lower);
    if (far.finite()) room -= term - problem.column(link.index).counted.times(value).lower;
    if (std::isinf(term) || room < 0) return false;
    greatest += term;
    size += std::abs(term);
  }
  return greatest - sign * side <=
         std::min(tuning::kPresolveRounding * size, tuning::kPresolveViolation);
}

}  // namespace

void remove_implied_rows(Problem& problem) {
  for (Index i = 0; i < problem.rows(); ++i) {
    const Row& row = problem.row(i);
    if (problem.row_removed(i) || problem.row_frozen(i) || row.sides.is_point()) continue;
    Interval sides = row.sides;
    if (is_implied(problem, i, -1, sides.lower, row.greatest)) sides.lower = -kInfinity;
    if (is_implied(problem, i, 1, sides.upper, row.least)) sides.upper = kInfinity;
    if (sides != row.sides) problem.set_sides(i, sides);
  }
}

}  // namespace ritzlp::reduction
