// A column with two bounds loses the one further from zero if a row enforces it, since a second
// bound costs the interior-point method a pair of variables. No column becomes free.
//
// No inverse is needed: the reduced cost never points to the dropped bound.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {

void drop_implied_bounds(Problem& problem) {
  for (Index j = 0; j < problem.columns(); ++j) {
    const Column& column = problem.column(j);
    const Interval bounds = column.bounds;
    if (column.removed || std::isinf(bounds.lower) || std::isinf(bounds.upper)) continue;
    // In the next block, the bound of a stock may imply that of its successor.
    const auto links = problem.matrix().column(j);
    if (links.size() == 2 &&
        (problem.row_frozen(links[0].index) || problem.row_frozen(links[1].index)))
      continue;
    // Dropping a bound recounts the rows at once, so no two bounds can excuse each other.
    if (std::abs(bounds.upper) >= std::abs(bounds.lower)) {
      if (column.upper_was_implied && problem.implied_bounds(j).upper) {
        problem.set_bounds(j, {bounds.lower, kInfinity});
      }
    } else if (column.lower_was_implied && problem.implied_bounds(j).lower) {
      problem.set_bounds(j, {-kInfinity, bounds.upper});
    }
  }
}

}  // namespace ritzlp::reduction
