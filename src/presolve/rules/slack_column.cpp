// A singleton column without a cost is a slack: its range moves into the sides of its row. One with
// a cost is left alone, as spreading a penalty over the row would drown the other costs.
//
// Inverse: any value within its bounds that satisfies the row. The gap is the same for all of them.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct RowActivity {
  Saved entries;

  void undo(const Stack& stack, Point& point) const {
    point.activity = stack.dot(entries, point.x);
  }
};

struct Slack {
  Index column;
  double value;
  Interval bounds, sides;

  void undo(const Stack& /*stack*/, Point& point) const {
    const Interval needed = sides.plus(-point.activity).over(value);
    point.x[column] = bounds.nearest(needed.nearest(bounds.nearest(0)));
    point.activity += value * point.x[column];
  }
};

bool is_slack(const Problem& problem, Index j) {
  return problem.matrix().column_length(j) == 1 && problem.column(j).cost == 0 &&
         !problem.has_hidden_price(j) && !problem.row_frozen(problem.matrix().column(j)[0].index);
}

// All slacks of a row go together, so that the row is saved once.
void absorb_slacks(Problem& problem, Index i) {
  const DynamicMatrix& a = problem.matrix();
  for (Index p = a.row_length(i) - 1; p >= 0; --p) {
    const Link link = a.row(i)[p];
    if (!is_slack(problem, link.index)) continue;
    const Interval bounds = problem.column(link.index).bounds, sides = problem.row(i).sides;
    const Interval term = bounds.times(link.value);
    problem.save_price(link.index);
    problem.stack.push(Slack{link.index, link.value, bounds, sides});
    problem.remove_column(link.index);
    problem.set_sides(i, {std::isinf(term.upper) ? -kInfinity : cancel(sides.lower, -term.upper),
                          std::isinf(term.lower) ? kInfinity : cancel(sides.upper, -term.lower)});
  }
  problem.stack.push(RowActivity{problem.stack.save(a.row(i))});
}

}  // namespace

void absorb_slack_columns(Problem& problem) {
  for (Index j = 0; j < problem.columns(); ++j) {
    if (is_slack(problem, j)) absorb_slacks(problem, problem.matrix().column(j)[0].index);
  }
}

}  // namespace ritzlp::reduction
