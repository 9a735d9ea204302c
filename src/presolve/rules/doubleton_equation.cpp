// In a x + b w = side, the bounds of w become bounds on x. That leaves w implied free, and it is
// substituted, which adds no nonzeros.
//
// Inverse: if the reduced cost of x points to a bound that came from w, the row's dual moves it to
// w.
#include "presolve/rules.hpp"

#include "presolve/parameters.hpp"

namespace ritzlp::reduction {
namespace {

struct TransferredBounds {
  Index row, kept, gone;
  Ends from_gone;
  double kept_value, gone_value;

  void undo(const Stack& /*stack*/, Point& point) const {
    double& z = point.z[kept];
    if (from_gone.priced_by(z)) {
      const double change = z / kept_value;
      point.y[row] += change;
      point.z[gone] = -gone_value * change;
      z = 0;
    }
  }
};

}  // namespace

bool remove_doubleton_equation(Problem& problem, Index i) {
  const DynamicMatrix& a = problem.matrix();
  const Row& row = problem.row(i);
  if (a.row_length(i) != 2 || !row.sides.is_point() || problem.row_has_frozen_column(i))
    return false;
  problem.measure_row(i);
  // Moving the shorter column keeps a chain of equations from moving the same entries many times.
  Link kept = a.row(i)[0], gone = a.row(i)[1];
  if (a.column_length(kept.index) < a.column_length(gone.index)) std::swap(kept, gone);
  if (!is_stable_pivot(problem, i, gone.index, gone.value)) {
    std::swap(kept, gone);
    if (!is_stable_pivot(problem, i, gone.index, gone.value)) return false;
  }
  // Bounds pass through a division by the kept entry.
  if (std::abs(kept.value) <
      tuning::kSmallestDivisor * tuning::kSmallestDivisor * std::abs(gone.value)) {
    return false;
  }

  const double side = row.sides.lower;
  const Interval term = problem.column(gone.index).bounds.times(-gone.value).plus(side);
  const double scale = (1 + std::abs(side) + row.shifted) / std::abs(kept.value);
  const Ends moved = problem.tighten_column(kept.index, term.over(kept.value), scale);
  if (moved.any()) {
    problem.request_price(kept.index);
    problem.stack.push(TransferredBounds{i, kept.index, gone.index, moved, kept.value, gone.value});
  }
  substitute(problem, i, gone.index, gone.value);
  return true;
}

}  // namespace ritzlp::reduction
