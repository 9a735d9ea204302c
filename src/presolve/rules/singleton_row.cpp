// A row with one entry becomes bounds on its column.
//
// Inverse: if the reduced cost points to a bound that came from the row, it moves to the row's
// dual.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct SingletonRow {
  Index row, column;
  double value;
  Ends from_row;

  void undo(const Stack& /*stack*/, Point& point) const {
    double& z = point.z[column];
    if (from_row.priced_by(z)) {
      point.y[row] = z / value;
      z = 0;
    }
  }
};

}  // namespace

bool remove_singleton_row(Problem& problem, Index i) {
  if (problem.matrix().row_length(i) != 1 || problem.row_has_frozen_column(i)) return false;
  const Link link = problem.matrix().row(i)[0];
  const Row& row = problem.row(i);
  const Ends moved = problem.tighten_column(link.index, row.sides.over(link.value),
                                            (1 + row.shifted) / std::abs(link.value));
  if (moved.any()) {
    problem.request_price(link.index);
    problem.stack.push(SingletonRow{i, link.index, link.value, moved});
  }
  problem.remove_row(i);
  return true;
}

}  // namespace ritzlp::reduction
