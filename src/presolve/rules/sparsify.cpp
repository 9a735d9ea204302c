// A row that holds a multiple of a whole equation loses those entries, and takes the equation's
// side into its own. Timetabling models have many such sums.
//
// Inverse: the row's dual has paid for that multiple too, so the equation's dual gives it back.
// No reduced cost changes.
#include <algorithm>

#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct Sparsified {
  Index equation, row;
  double multiple;

  void undo(const Stack& /*stack*/, Point& point) const {
    point.y[equation] -= multiple * point.y[row];
  }
  void redo(const Stack& /*stack*/, Point& point) const {
    point.y[equation] += multiple * point.y[row];
  }
};

// Whether row i has all but at most one of the equation's entries, times `multiple`. Subtracting it
// then adds at most one entry, and removes the others.
bool holds(Problem& problem, Index i, std::span<const Link> equation, double multiple,
           Offset& effort) {
  int misses = 0;
  return std::ranges::all_of(equation, [&](const Link& link) {
    effort +=
        1 + std::min(problem.matrix().row_length(i), problem.matrix().column_length(link.index)) /
                tuning::kSearchedPerUpdate;
    const double entry = problem.entry(i, link.index);
    return same(entry, multiple * link.value) || (entry == 0 && ++misses == 1);
  });
}

void subtract(Problem& problem, Index equation, Index i, double multiple) {
  problem.stack.push(Sparsified{equation, i, multiple});
  problem.shift_row(i, multiple * problem.row(equation).sides.lower);
  for (const Link& link : problem.matrix().row(equation)) {
    problem.add_entry(i, link.index, -multiple * link.value);
  }
}

}  // namespace

void sparsify_with_equations(Problem& problem) {
  constexpr Index kShortestEquation = 4;  // a shorter one would save at most an entry
  const DynamicMatrix& a = problem.matrix();
  Offset effort = 0;
  const Offset most_effort = tuning::kSparsifyingPasses * a.nonzeros();
  std::vector<Link> shortest, crossing;
  for (Index e = 0; e < problem.rows() && effort < most_effort && problem.has_work_left(); ++e) {
    if (a.row_length(e) < kShortestEquation || !problem.row(e).sides.is_point() ||
        problem.row_frozen(e)) {
      continue;
    }
    // A row that lacks only one of the columns has one of the two shortest.
    shortest.assign(a.row(e).begin(), a.row(e).end());
    std::ranges::sort(shortest, {}, [&](const Link& link) {
      return std::pair(a.column_length(link.index), link.index);
    });
    for (const Link& pivot : std::span(shortest).first(2)) {
      crossing.assign(a.column(pivot.index).begin(), a.column(pivot.index).end());
      effort += std::ssize(crossing);
      for (const Link& link : crossing) {
        const Index i = link.index;
        const double multiple = link.value / pivot.value;
        const double spread = std::max(std::abs(multiple), 1 / std::abs(multiple));
        if (i != e && !problem.row_frozen(i) && a.row_length(i) + 1 >= a.row_length(e) &&
            spread <= tuning::kLargestSparsifyingMultiple &&
            holds(problem, i, shortest, multiple, effort)) {
          subtract(problem, e, i, multiple);
        }
      }
    }
  }
}

}  // namespace ritzlp::reduction
