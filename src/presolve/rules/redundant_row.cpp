// A side that the column bounds already enforce is dropped, and a row with no side left is removed.
// Empty and free rows are such rows. The dual of a removed row is zero, which needs no step.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {

bool remove_redundant_row(Problem& problem, Index i) {
  const Row& row = problem.row(i);
  // remove_forcing_row has checked the sides of an empty row.
  if (problem.matrix().row_length(i) == 0) {
    problem.remove_row(i);
    return true;
  }
  Interval sides = row.sides;
  if (row.least.finite() && cancel(sides.lower, -row.least.value()) <= 0) sides.lower = -kInfinity;
  if (row.greatest.finite() && cancel(sides.upper, -row.greatest.value()) >= 0) {
    sides.upper = kInfinity;
  }
  if (sides.is_free()) {
    problem.remove_row(i);
    return true;
  }
  if (sides != row.sides && !row.sides.is_point()) problem.set_sides(i, sides);
  return false;
}

}  // namespace ritzlp::reduction
