// A column that neither its cost nor any row keeps from moving one way goes to its bound there.
// Empty columns are such columns. The signs of the rows' duals give its reduced cost the right
// sign.
//
// A column with a quadratic cost is fixed only if it is empty, where that cost is least.
//
// If there is no bound, a cost makes the model unbounded. Without a cost the column can satisfy all
// its rows whatever the others do, so they go with it. Inverse: the least move that satisfies them.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct StartValue {
  Index column;
  double value;

  void undo(const Stack& /*stack*/, Point& point) const { point.x[column] = value; }
};

struct SatisfiedRow {
  Index column;
  double value;
  Interval sides;
  Saved others;

  void undo(const Stack& stack, Point& point) const {
    point.x[column] = sides.plus(-stack.dot(others, point.x)).over(value).nearest(point.x[column]);
  }
};

void remove_with_rows(Problem& problem, Index j) {
  const DynamicMatrix& a = problem.matrix();
  while (a.column_length(j) > 0) {
    const Link link = a.column(j).back();
    problem.stack.push(SatisfiedRow{j, link.value, problem.row(link.index).sides,
                                    problem.stack.save(a.row(link.index), j)});
    problem.remove_row(link.index);
  }
  problem.stack.push(StartValue{j, problem.column(j).bounds.nearest(0)});
  problem.remove_column(j);
}

}  // namespace

bool fix_unlocked_column(Problem& problem, Index j) {
  const Column& column = problem.column(j);
  if (const double curvature = problem.curvature(j); curvature != 0) {
    if (problem.matrix().column_length(j) > 0) return false;
    fix_column(problem, j, column.bounds.nearest(-column.cost / curvature));
    return true;
  }
  bool may_fall = column.cost >= 0, may_rise = column.cost <= 0;
  for (const Link& link : problem.matrix().column(j)) {
    const Ends finite = problem.finite_sides(link.index);
    if (finite.both()) return false;
    may_fall &= !(link.value > 0 ? finite.lower : finite.upper);
    may_rise &= !(link.value > 0 ? finite.upper : finite.lower);
    if (!may_fall && !may_rise) return false;
  }
  const double target = column.bounds.nearest(may_fall == may_rise ? 0
                                              : may_fall           ? -kInfinity
                                                                   : kInfinity);
  if (std::isfinite(target)) {
    fix_column(problem, j, target);
  } else if (column.cost == 0) {
    const auto is_frozen = [&](const Link& link) { return problem.row_frozen(link.index); };
    if (std::ranges::any_of(problem.matrix().column(j), is_frozen)) return false;
    remove_with_rows(problem, j);
  } else {
    throw NoOptimum{};
  }
  return true;
}

}  // namespace ritzlp::reduction
