#include "presolve/problem.hpp"

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "presolve/parameters.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp::reduction {
namespace {

struct Price {
  Index column;
  double cost, curvature;
  Saved entries;

  void undo(const Stack& stack, Point& point) const {
    point.z[column] = cost - stack.dot(entries, point.y);
    if (curvature != 0) point.z[column] += curvature * point.x[column];
  }
};

// Bounds that cross by no more than a violation relative to `scale` meet at the old one.
Ends intersect(Interval& old, Interval other, double scale) {
  const auto check = [&](double lower, double upper) {
    if (lower > upper && !(lower - upper <= tolerated_beside(scale + std::abs(upper)))) {
      throw NoOptimum{};
    }
  };
  check(other.lower, old.upper);
  check(old.lower, other.upper);
  const Interval tight{old.nearest(other.lower), old.nearest(other.upper)};
  if (crossed(tight.lower, tight.upper)) throw NoOptimum{};
  const Ends moved{tight.lower > old.lower, tight.upper < old.upper};
  old = tight;
  return moved;
}

void shift(double& side, float& rest, double change) {
  if (std::isinf(side)) return;
  Sum sum{side, 0, rest};
  sum.add(change);
  const bool vanishes = std::abs(sum.value) <= rounding_of(std::abs(change));
  side = vanishes ? 0 : sum.value;
  rest = vanishes || std::abs(sum.rest) < tuning::kPresolveViolation
             ? 0
             : static_cast<float>(std::min(std::max(sum.rest, -1.0), 1.0));
}

Ends finite_ends(Interval range) {
  return {std::isfinite(range.lower), std::isfinite(range.upper)};
}

}  // namespace

Problem::Problem(const Model& model, Stack& steps)
    : stack(steps),
      changed_rows(model.rows()),
      changed_columns(model.columns()),
      unscanned_rows(model.rows()),
      candidates(model.columns()),
      row_removed_(model.rows(), false),
      offset_(sense_sign(model) * model.offset),
      rows_left_(model.rows()),
      columns_left_(model.columns()),
      work_left_(tuning::kFreeSubstitutionWork +
                 tuning::kSubstitutionWorkPerNonzero * model.matrix.nonzeros()) {
  const SparseMatrix& a = model.matrix;
  std::future<void> linked = run_aside([&] { matrix_ = DynamicMatrix(a); });
  rows_.reserve(model.rows());
  for (Index i = 0; i < model.rows(); ++i) {
    rows_.emplace_back().sides = {model.row_lower[i], model.row_upper[i]};
    finite_sides_.push_back(finite_ends(rows_[i].sides));
  }
  columns_.reserve(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    const Interval bounds{model.column_lower[j], model.column_upper[j]};
    columns_.push_back({bounds, bounds, sense_sign(model) * model.cost[j]});
    cost_limit_ = std::max(cost_limit_, tuning::kMostSubstitutionGrowth * std::abs(model.cost[j]));
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] != 0) count(a.index[p], a.value[p], bounds);
    }
  }
  for (Index j = 0; j < model.hessian.columns(); ++j) {
    curvatures_.push_back(sense_sign(model) * ritzlp::curvature(model, j));
  }
  for (const Row& r : rows_)
    entry_limit_ = std::max(entry_limit_, tuning::kMostSubstitutionGrowth * r.largest);
  changed_rows.push_all();
  unscanned_rows.push_all();
  changed_columns.push_all();
  linked.get();
}

// Two unbounded terms stand for the other blocks, and keep a row from implying any bound.
void Problem::freeze(Index rows, Index columns) {
  frozen_rows_ = rows;
  frozen_columns_ = columns;
  for (Index i = 0; i < rows; ++i) {
    for (int term = 0; term < 2; ++term) {
      rows_[i].least.add(-kInfinity);
      rows_[i].greatest.add(kInfinity);
    }
  }
}

bool Problem::row_has_frozen_column(Index i) const {
  return frozen_columns_ > 0 && std::ranges::any_of(matrix_.row(i), [&](const Link& link) {
           return column_frozen(link.index);
         });
}

Ends Problem::implied_bounds(Index j) const {
  const Interval bounds = columns_[j].bounds;
  Ends implied{bounds.lower == -kInfinity, bounds.upper == kInfinity};
  for (const Link& link : matrix_.column(j)) {
    if (implied.both()) break;
    const Ends ends = implied_by(link.index, j, link.value);
    implied = {implied.lower || ends.lower, implied.upper || ends.upper};
  }
  return implied;
}

void Problem::remove_row(Index i) {
  for (const Link& link : matrix_.row(i)) touch_column(link.index);
  matrix_.clear_row(i);
  row_removed_[i] = true;
  --rows_left_;
}

void Problem::set_sides(Index i, Interval sides) {
  const Ends old = finite_sides_[i], now = finite_ends(sides);
  rows_[i].sides = sides;
  rows_[i].lower_rest = rows_[i].upper_rest = 0;
  finite_sides_[i] = now;
  touch_row(i);
  // A side that is gone no longer keeps any column from moving.
  if ((old.lower && !now.lower) || (old.upper && !now.upper)) {
    for (const Link& link : matrix_.row(i)) touch_column(link.index);
  }
}

void Problem::shift_row(Index i, double constant) {
  if (!std::isfinite(constant)) throw Overflow{};
  Row& r = rows_[i];
  shift(r.sides.lower, r.lower_rest, -constant);
  shift(r.sides.upper, r.upper_rest, -constant);
  r.shifted = std::max(r.shifted, std::abs(constant));
}

Ends Problem::tighten_row(Index i, Interval sides, double scale) {
  Row& r = rows_[i];
  const Ends moved = intersect(r.sides, sides, scale + r.shifted);
  if (std::isfinite(r.sides.upper) && same(r.sides.lower, r.sides.upper)) {
    r.sides.lower = r.sides.upper;
  }
  finite_sides_[i] = finite_ends(r.sides);
  r.lower_rest = r.upper_rest = 0;
  if (moved.any()) touch_row(i);
  return moved;
}

void Problem::measure_row(Index i) {
  double largest = 0;
  for (const Link& link : matrix_.row(i)) {
    largest = std::max(largest, std::abs(link.value));
    prefetch(&columns_[link.index]);  // every caller goes on to the columns
  }
  rows_[i].largest = largest;
}

void Problem::remove_column(Index j) {
  for (const Link& link : matrix_.column(j)) {
    uncount(link.index, link.value, columns_[j].counted);
    touch_row(link.index);
  }
  matrix_.clear_column(j);
  columns_[j].removed = true;
  --columns_left_;
}

void Problem::redefine_column(Index j, double cost, Interval bounds, double factor) {
  for (const Link& link : matrix_.column(j)) {
    uncount(link.index, link.value, columns_[j].counted);
    matrix_.assign(link.index, link.twin, link.value * factor);
    count(link.index, link.value, bounds);
    touch_row(link.index);
  }
  columns_[j] = {bounds, bounds, cost};
  changed_columns.push(j);
}

void Problem::set_bounds(Index j, Interval bounds) {
  columns_[j].bounds = bounds;
  recount(j);
  touch_column(j);
}

Ends Problem::tighten_column(Index j, Interval bounds, double scale) {
  const Ends moved = intersect(columns_[j].bounds, bounds, scale);
  if (moved.any()) touch_column(j);
  return moved;
}

void Problem::recount(Index j) {
  Column& c = columns_[j];
  if (c.counted == c.bounds) return;
  for (const Link& link : matrix_.column(j)) {
    uncount(link.index, link.value, c.counted);
    count(link.index, link.value, c.bounds);
    touch_row(link.index);
  }
  c.counted = c.bounds;
}

void Problem::add_cost(Index j, double change) {
  columns_[j].cost = cancel(columns_[j].cost, change);
  touch_column(j);
}

void Problem::add_offset(double change) {
  offset_ += change;
  if (!std::isfinite(offset_)) throw Overflow{};
}

void Problem::add_entry(Index i, Index j, double change) {
  charge(1);
  const Interval counted = columns_[j].counted;
  const Index position = matrix_.find(i, j);
  double value = change;
  if (position >= 0) {
    const double old = matrix_.row(i)[position].value;
    uncount(i, old, counted);
    value = cancel(old, change);
    if (value == 0) {
      matrix_.erase(i, position);
    } else {
      matrix_.assign(i, position, value);
    }
  } else if (value != 0) {
    matrix_.insert(i, j, value);
  }
  if (value != 0) count(i, value, counted);
  touch_row(i);
  touch_column(j);
}

double Problem::entry(Index i, Index j) {
  charge(1);
  const Index position = matrix_.find(i, j);
  return position < 0 ? 0 : matrix_.row(i)[position].value;
}

void Problem::save_price(Index j) {
  if (columns_[j].priced)
    stack.push(Price{j, columns_[j].cost, curvature(j), stack.save(matrix_.column(j))});
}

void Problem::hint_implied(Index j, Ends ends) {
  if (column_frozen(j)) return;
  Column& c = columns_[j];
  c.lower_was_implied |= ends.lower;
  c.upper_was_implied |= ends.upper;
  if ((c.lower_was_implied || c.bounds.lower == -kInfinity) &&
      (c.upper_was_implied || c.bounds.upper == kInfinity)) {
    candidates.note_change(j, matrix_.column_length(j));
  }
}

void Problem::count(Index i, double value, Interval bounds) {
  Row& r = rows_[i];
  const Interval term = bounds.times(value);
  r.least.add(term.lower);
  r.greatest.add(term.upper);
  r.largest = std::max(r.largest, std::abs(value));
}

void Problem::uncount(Index i, double value, Interval bounds) {
  const Interval term = bounds.times(value);
  rows_[i].least.remove(term.lower);
  rows_[i].greatest.remove(term.upper);
}

}  // namespace ritzlp::reduction
