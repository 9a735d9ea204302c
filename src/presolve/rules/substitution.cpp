// A column whose bounds the rows enforce is solved for in one of its rows,
//
//   x_j = (w - rest of row i) / pivot,  w = the activity of row i,
//
// and replaced in the others and in the objective. Row i goes. If it is an equation, w is a
// constant and the column goes too; otherwise w takes over the column's index, with the sides as
// its bounds.
//
// Inverse: x_j from that formula, and the dual of row i that makes its reduced cost zero. That dual
// is also the reduced cost of w, and no other reduced cost changes.
#include "presolve/rules.hpp"

#include "presolve/parameters.hpp"

namespace ritzlp::reduction {
namespace {

struct Substitution {
  Index row, column;
  double pivot, cost;
  Interval sides, bounds;
  Saved in_row, in_column;

  void undo(const Stack& stack, Point& point) const {
    // Both clamps move a residual from where it counts in full to where it is relative to a sum.
    const double activity = sides.is_point() ? sides.lower : point.x[column];
    point.x[column] = bounds.nearest((activity - stack.dot(in_row, point.x)) / pivot);
    const double dual = (cost - stack.dot(in_column, point.y)) / pivot;
    point.y[row] = dual_range(sides).nearest(dual);
    point.z[column] = pivot * (dual - point.y[row]);
  }

  void redo(const Stack& stack, Point& point) const {
    point.x[column] = pivot * point.x[column] + stack.dot(in_row, point.x);
  }
};

double largest_entry(std::span<const Link> line) {
  double largest = 0;
  for (const Link& link : line) largest = std::max(largest, std::abs(link.value));
  return largest;
}

bool is_stable(const Problem& problem, Index i, Index j, double pivot, double column_largest) {
  const double size = std::abs(pivot), row_largest = problem.row(i).largest;
  if (size < tuning::kSmallestDivisor * row_largest ||
      size < tuning::kSubstitutionPivotShare * std::min(row_largest, column_largest)) {
    return false;
  }
  const double multiplier = row_largest / size;
  return multiplier <= 1 || problem.in_range(multiplier * column_largest,
                                             multiplier * std::abs(problem.column(j).cost));
}

// The growth in nonzeros if every update makes a new entry. An inequality counts with its slack.
Offset worst_fill(const Problem& problem, Index i, Index j) {
  const Offset in_row = problem.matrix().row_length(i) + (problem.row(i).sides.is_point() ? 0 : 1);
  const Offset in_column = problem.matrix().column_length(j);
  return (in_row - 1) * (in_column - 1) - (in_row + in_column - 1);
}

// The share of worst_fill that does not happen, because entries exist or even cancel.
Offset overlap(Problem& problem, Index i, Index j, double pivot) {
  const DynamicMatrix& a = problem.matrix();
  if (Offset{a.row_length(i)} * a.column_length(j) > tuning::kLargestCountedUpdate) return 0;
  Offset saved = 0;
  for (const Link& across : a.row(i)) {
    if (across.index == j) continue;
    for (const Link& down : a.column(j)) {
      if (down.index == i) continue;
      const double entry = problem.entry(down.index, across.index);
      if (entry != 0) saved += same(entry, down.value * across.value / pivot) ? 2 : 1;
    }
  }
  return saved;
}

// A side can enforce a column's bound only if the column's term has about this range.
double width_needed(const Extreme& extreme, double side) {
  if (!extreme.finite() || std::isinf(side)) return kInfinity;
  return (1 - tuning::kPresolveViolation) * std::abs(extreme.value() - side);
}

}  // namespace

bool is_stable_pivot(Problem& problem, Index i, Index j, double pivot) {
  if (problem.curvature(j) != 0) return false;
  problem.charge(problem.matrix().column_length(j));
  return problem.has_work_left() &&
         is_stable(problem, i, j, pivot, largest_entry(problem.matrix().column(j)));
}

void substitute(Problem& problem, Index i, Index j, double pivot) {
  Stack& stack = problem.stack;
  const Interval sides = problem.row(i).sides;
  const double side = sides.is_point() ? sides.lower : 0;
  const double cost = problem.column(j).cost;
  const Saved in_row = stack.save(problem.matrix().row(i), j);
  const Saved in_column = stack.save(problem.matrix().column(j), i);
  stack.push(Substitution{i, j, pivot, cost, sides, problem.column(j).bounds, in_row, in_column});

  problem.remove_row(i);
  if (sides.is_point()) {
    problem.remove_column(j);
  } else {
    problem.redefine_column(j, cost / pivot, sides, 1 / pivot);
  }
  if (side != 0) {
    problem.add_offset(cost * side / pivot);
    for (Offset q = in_column.begin; q < in_column.end; ++q) {
      problem.shift_row(stack.index(q), stack.value(q) * side / pivot);
    }
  }
  for (Offset p = in_row.begin; p < in_row.end; ++p) {
    const double factor = -stack.value(p) / pivot;
    if (cost != 0) problem.add_cost(stack.index(p), factor * cost);
    for (Offset q = in_column.begin; q < in_column.end; ++q) {
      problem.add_entry(stack.index(q), stack.index(p), factor * stack.value(q));
    }
  }
}

void find_implied_free(Problem& problem, Index i) {
  const Row& row = problem.row(i);
  if (!implies_bounds(row)) return;
  problem.measure_row(i);
  const double needed = std::min(width_needed(row.greatest, row.sides.lower),
                                 width_needed(row.least, row.sides.upper));
  for (const Link& link : problem.matrix().row(i)) {
    const Interval counted = problem.column(link.index).counted;
    if (std::abs(link.value) * (counted.upper - counted.lower) < needed) continue;
    const Ends ends = problem.implied_by(i, link.index, link.value);
    if (ends.any()) problem.hint_implied(link.index, ends);
  }
}

std::optional<Offset> substitute_implied_free(Problem& problem, Index j, Offset fill_limit) {
  if (problem.curvature(j) != 0) return {};
  if (!problem.has_work_left() || !problem.implied_bounds(j).both()) return {};
  const DynamicMatrix& a = problem.matrix();
  const double column_largest = largest_entry(a.column(j));
  // The shortest row makes the least fill, and the least work.
  const Link* best = nullptr;
  Offset best_length = 0;
  for (const Link& link : a.column(j)) {
    const Interval sides = problem.row(link.index).sides;
    const Offset length = 2 * Offset{a.row_length(link.index)} + (sides.is_point() ? 0 : 3);
    if ((best == nullptr || length < best_length) && !sides.is_free() &&
        !problem.row_frozen(link.index) &&
        is_stable(problem, link.index, j, link.value, column_largest)) {
      best = &link;
      best_length = length;
    }
  }
  if (best == nullptr) return {};
  Offset fill = worst_fill(problem, best->index, j);
  if (fill > fill_limit) fill -= overlap(problem, best->index, j, best->value);
  if (fill > fill_limit) return fill;
  substitute(problem, best->index, j, best->value);
  return {};
}

}  // namespace ritzlp::reduction
