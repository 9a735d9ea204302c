// A column with one possible value moves into the sides and the offset.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct FixedValue {
  Index column;
  double value;

  void undo(const Stack& /*stack*/, Point& point) const { point.x[column] = value; }
};

}  // namespace

void fix_column(Problem& problem, Index j, double value) {
  problem.save_price(j);
  if (value != 0) {
    problem.stack.push(FixedValue{j, value});
    problem.add_offset((problem.column(j).cost + problem.curvature(j) * value / 2) * value);
    for (const Link& link : problem.matrix().column(j)) {
      problem.shift_row(link.index, link.value * value);
    }
  }
  problem.remove_column(j);
}

bool remove_fixed_column(Problem& problem, Index j) {
  const Interval bounds = problem.column(j).bounds;
  if (std::isinf(bounds.upper) || !same(bounds.lower, bounds.upper)) return false;
  fix_column(problem, j, bounds.lower);
  return true;
}

}  // namespace ritzlp::reduction
