#include "reduce/block_presolve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "presolve/arithmetic.hpp"

namespace ritzlp {
namespace {

using reduction::Interval;

// A block works with sides of zero, so that afterwards they hold its shift alone.
std::vector<Interval> take_sides(Model& model, Index rows) {
  std::vector<Interval> sides;
  for (Index i = 0; i < rows; ++i) {
    sides.push_back({model.row_lower[i], model.row_upper[i]});
    for (double* side : {&model.row_lower[i], &model.row_upper[i]}) {
      if (std::isfinite(*side)) *side = 0;
    }
  }
  return sides;
}

// What the columns' bounds allow each shared row's activity to be.
std::vector<Interval> activity_ranges(const Model& model, const ModelBlock& block) {
  std::vector<double> least(block.shared_rows(), 0.0), greatest(least);
  const SparseMatrix& a = model.matrix;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.index[p] >= block.shared_rows()) continue;
      const Interval term =
          Interval{model.column_lower[j], model.column_upper[j]}.times(a.value[p]);
      least[a.index[p]] += term.lower;
      greatest[a.index[p]] += term.upper;
    }
  }
  block.combine_rows(least, Combine::kSum);
  block.combine_rows(greatest, Combine::kSum);
  std::vector<Interval> ranges(least.size());
  for (std::size_t i = 0; i < ranges.size(); ++i) ranges[i] = {least[i], greatest[i]};
  return ranges;
}

void restore_sides(Model& model, const ModelBlock& block, std::span<const Interval> sides) {
  std::vector<double> shift(sides.size(), 0.0), size(sides.size());
  for (std::size_t i = 0; i < sides.size(); ++i) {
    for (const double side : {model.row_lower[i], model.row_upper[i]}) {
      if (std::isfinite(side)) shift[i] = side;
    }
    size[i] = std::abs(shift[i]);
  }
  block.combine_rows(shift, Combine::kSum);
  block.combine_rows(size, Combine::kSum);
  const std::vector<Interval> range = activity_ranges(model, block);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    Interval now = sides[i].plus(shift[i]);
    const double rounding = reduction::rounding_of(size[i]);
    if (range[i].lower >= now.lower - rounding && range[i].upper <= now.upper + rounding) {
      now = {-kInfinity, kInfinity};
    }
    model.row_lower[i] = now.lower;
    model.row_upper[i] = now.upper;
  }
}

}  // namespace

Presolved presolve_block(Model model, const ModelBlock& block, const std::function<bool()>& stop) {
  Team& team = block.team();
  const std::vector<Interval> sides = take_sides(model, block.shared_rows());
  if (!team.is_root()) model.offset = 0;
  Presolved presolved;
  team.together([&] {
    presolved = presolve(model, stop, {block.shared_rows(), block.shared_columns()});
  });
  presolved.solvable = block.all(presolved.solvable);
  if (!presolved.solvable) return presolved;

  Model& reduced = presolved.model;
  reduced.offset = block.sum(reduced.offset);
  block.give_costs_to_owners(reduced);
  restore_sides(reduced, block, sides);
  return presolved;
}

}  // namespace ritzlp
