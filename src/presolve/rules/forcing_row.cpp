// A row that reaches a side only with every column at a bound fixes those columns. One that cannot
// reach it is infeasible.
//
// Inverse: the smallest dual that gives every reduced cost the sign of its column's bound. Row and
// columns are exactly at their bounds, so the gap does not change.
#include "presolve/rules.hpp"

#include "presolve/parameters.hpp"

namespace ritzlp::reduction {
namespace {

struct ForcingRow {
  Index row;
  double sign;  // 1 if the row is held at its lower side, -1 at its upper
  Saved entries;

  void undo(const Stack& stack, Point& point) const {
    double size = 0;
    for (Offset p = entries.begin; p < entries.end; ++p) {
      size = std::max(size, sign * point.z[stack.index(p)] / stack.value(p));
    }
    point.y[row] = sign * size * (1 + tuning::kForcingDualMargin);
    for (Offset p = entries.begin; p < entries.end; ++p) {
      point.z[stack.index(p)] -= stack.value(p) * point.y[row];
    }
  }
};

// The bound at which the column raises sign * activity most.
double extreme_bound(const Problem& problem, const Link& link, double sign) {
  const Interval bounds = problem.column(link.index).bounds;
  return sign * link.value > 0 ? bounds.upper : bounds.lower;
}

bool force(Problem& problem, Index i, double sign, double side, const Extreme& reach) {
  if (std::isinf(side) || !reach.finite()) return false;
  if (sign * (reach.value() - side) > tuning::kPresolveViolation * (1 + std::abs(side)))
    return false;

  // The running sum only screens. The verdict needs the size of the terms.
  const Index length = problem.matrix().row_length(i);
  if (length > 0 && !problem.has_work_left()) return false;
  problem.charge(length);
  double room = -sign * side, size = std::abs(side);
  for (const Link& link : problem.matrix().row(i)) {
    const double term = link.value * extreme_bound(problem, link, sign);
    room += sign * term;
    size += std::abs(term);
  }
  if (room < -tolerated_beside(1 + size + problem.row(i).shifted)) throw NoOptimum{};
  if (room > rounding_of(size) || length == 0 || problem.row_has_frozen_column(i)) return false;

  const Saved entries = problem.stack.save(problem.matrix().row(i));
  problem.stack.push(ForcingRow{i, sign, entries});
  problem.remove_row(i);
  for (Offset p = entries.begin; p < entries.end; ++p) {
    const Link link{problem.stack.index(p), 0, problem.stack.value(p)};
    problem.request_price(link.index);
    fix_column(problem, link.index, extreme_bound(problem, link, sign));
  }
  return true;
}

}  // namespace

bool remove_forcing_row(Problem& problem, Index i) {
  const Row& row = problem.row(i);
  return force(problem, i, 1, row.sides.lower, row.greatest) ||
         force(problem, i, -1, row.sides.upper, row.least);
}

}  // namespace ritzlp::reduction
