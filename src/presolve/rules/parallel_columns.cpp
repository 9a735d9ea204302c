// Columns that are multiples of one vector supply the same thing, each at its own price.
//
// If one supplies without limit, the dearer ones stay at their least; if one takes back without
// limit, the cheaper ones go to their most. Their reduced costs then have the right sign. Columns
// of equal price merge into one, unless that would be free.
//
// Inverse of a merge: any split within the bounds. The gap is the same for all of them.
#include "presolve/parallel_lines.hpp"
#include "presolve/parameters.hpp"
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

struct MergedColumn {
  Index kept, gone;
  double ratio;
  Interval kept_bounds, gone_bounds;

  void undo(const Stack& /*stack*/, Point& point) const {
    const double total = point.x[kept];
    const Interval needed = kept_bounds.times(-1).plus(total).over(ratio);
    point.x[gone] = gone_bounds.nearest(needed.nearest(gone_bounds.nearest(0)));
    point.x[kept] = kept_bounds.nearest(total - ratio * point.x[gone]);
  }

  void redo(const Stack& /*stack*/, Point& point) const { point.x[kept] += ratio * point.x[gone]; }
};

double price(const Problem& problem, const Multiple& column) {
  return problem.column(column.line).cost / column.scale;
}

// The columns come by rising direction * price.
void fix_dominated(Problem& problem, std::span<const Multiple> columns, double direction) {
  const Multiple* unlimited = nullptr;
  for (const Multiple& column : columns) {
    if (problem.column(column.line).removed) continue;
    const Interval bounds = problem.column(column.line).bounds;
    const bool along = direction * column.scale > 0;
    const double least = along ? bounds.lower : bounds.upper;
    if (unlimited == nullptr) {
      if (std::isinf(along ? bounds.upper : bounds.lower)) unlimited = &column;
    } else if (std::isfinite(least)) {
      // The reduced cost inherits the residual of the unlimited column, times the ratio.
      if (std::abs(unlimited->scale) < tuning::kSmallestDivisor * std::abs(column.scale)) continue;
      fix_column(problem, column.line, least);
    } else {
      const double dear = price(problem, column), cheap = price(problem, *unlimited);
      if (std::abs(dear - cheap) > tuning::kStrictSignMargin * (std::abs(dear) + std::abs(cheap)))
        throw NoOptimum{};
    }
  }
}

bool merge(Problem& problem, const Multiple& kept, const Multiple& gone) {
  const double ratio = gone.scale / kept.scale;
  if (!same(price(problem, kept), price(problem, gone)) ||
      std::abs(ratio) < tuning::kSmallestDivisor ||
      std::abs(ratio) > 1 / tuning::kSmallestDivisor) {
    return false;
  }
  const Interval kept_bounds = problem.column(kept.line).bounds;
  const Interval gone_bounds = problem.column(gone.line).bounds;
  const Interval added = gone_bounds.times(ratio);
  const Interval total{kept_bounds.lower + added.lower, kept_bounds.upper + added.upper};
  if (total.is_free() && !kept_bounds.is_free() && !gone_bounds.is_free()) return false;
  problem.save_price(gone.line);
  problem.stack.push(MergedColumn{kept.line, gone.line, ratio, kept_bounds, gone_bounds});
  problem.remove_column(gone.line);
  problem.set_bounds(kept.line, total);
  return true;
}

}  // namespace

void merge_parallel_columns(Problem& problem) {
  for_each_parallel_class(problem.matrix(), Lines::kColumns, [&](std::span<Multiple> columns) {
    const auto must_stay = [&](const Multiple& column) {
      return problem.has_hidden_price(column.line);
    };
    columns =
        columns.first(std::remove_if(columns.begin(), columns.end(), must_stay) - columns.begin());
    std::sort(columns.begin(), columns.end(), [&](const Multiple& a, const Multiple& b) {
      return std::pair(price(problem, a), a.line) < std::pair(price(problem, b), b.line);
    });
    fix_dominated(problem, columns, 1);
    std::reverse(columns.begin(), columns.end());
    fix_dominated(problem, columns, -1);
    const Multiple* kept = nullptr;
    for (const Multiple& column : columns) {
      if (problem.column(column.line).removed) continue;
      if (kept == nullptr || !merge(problem, *kept, column)) kept = &column;
    }
  });
}

}  // namespace ritzlp::reduction
