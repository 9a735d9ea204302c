// The model while it is being reduced: a minimization in the original numbering.
//
// Rules change it only through the operations here, which keep the rows' activity ranges right and
// queue whatever a change may have made reducible.
#pragma once

#include <span>
#include <vector>

#include "presolve/arithmetic.hpp"
#include "presolve/dynamic_matrix.hpp"
#include "presolve/parameters.hpp"
#include "presolve/stack.hpp"
#include "presolve/work_queue.hpp"

namespace ritzlp::reduction {

// Thrown by a rule that finds the model infeasible or unbounded, before it has changed anything.
// What it has found stays in the problem, where the iteration will find the ray.
struct NoOptimum {};
// Thrown in the middle of a change, when a side or the offset has grown beyond a double.
struct Overflow {};

struct Row {
  Interval sides{};
  Extreme least, greatest;  // of the activity, over the columns' counted bounds
  double largest = 0;       // no entry is larger in magnitude
  // What the sides had no room for. A huge constant that comes later may make room, as in M - p.
  float lower_rest = 0, upper_rest = 0;
  double shifted = 0;  // the largest constant moved into the sides; it scales their rounding
};

struct Column {
  Interval bounds{};
  // The bounds that the activity ranges hold. They may be looser, as a long column is not recounted
  // at every tightening.
  Interval counted{};
  double cost = 0;
  bool removed = false;
  bool priced = false;  // a step on the stack reads its reduced cost
  // Hints: some row has implied this bound at some time.
  bool lower_was_implied = false, upper_was_implied = false;
};

// False if too many of the row's terms are unbounded for it to confine any column.
inline bool implies_bounds(const Row& row) {
  return (std::isfinite(row.sides.lower) && row.greatest.unbounded_terms() <= 1) ||
         (std::isfinite(row.sides.upper) && row.least.unbounded_terms() <= 1);
}

// Which ends of an interval.
struct Ends {
  bool lower = false, upper = false;
  bool any() const { return lower || upper; }
  bool both() const { return lower && upper; }
  // Whether the end that a dual or a reduced cost points to is among them.
  bool priced_by(double multiplier) const { return multiplier > 0 ? lower : upper; }
};

class Problem {
 public:
  // No bound of the model is crossed. The inverses go on `steps`.
  Problem(const Model& model, Stack& steps);

  // Comes before any rule. The first rows and columns go on in other blocks of the model, so no
  // rule may remove them, change their limits or infer anything from their entries alone.
  void freeze(Index rows, Index columns);
  bool row_frozen(Index i) const { return i < frozen_rows_; }
  bool column_frozen(Index j) const { return j < frozen_columns_; }
  bool row_has_frozen_column(Index i) const;

  Index rows() const { return static_cast<Index>(rows_.size()); }
  Index columns() const { return static_cast<Index>(columns_.size()); }
  const DynamicMatrix& matrix() const { return matrix_; }
  const Row& row(Index i) const { return rows_[i]; }
  const Column& column(Index j) const { return columns_[j]; }
  // Which sides are finite. Unlike the rows themselves, these fit in the cache.
  Ends finite_sides(Index i) const { return finite_sides_[i]; }
  bool row_removed(Index i) const { return row_removed_[i]; }
  Index rows_left() const { return rows_left_; }
  Index columns_left() const { return columns_left_; }
  double offset() const { return offset_; }

  // Q's diagonal entry. No rule changes it, so a column that has one can only be fixed.
  double curvature(Index j) const { return curvatures_.empty() ? 0 : curvatures_[j]; }
  // Whether its reduced cost depends on more than this block's duals.
  bool has_hidden_price(Index j) const { return column_frozen(j) || curvature(j) != 0; }

  // The range to which row i by itself confines column j, whose entry there is `value`.
  Interval implied_interval(Index i, Index j, double value) const;
  // The bounds of the column that this range enforces.
  Ends implied_by(Index i, Index j, double value) const;
  // Those that are infinite or that some row enforces.
  Ends implied_bounds(Index j) const;

  // The row's dual is zero unless a step sets it.
  void remove_row(Index i);
  void set_sides(Index i, Interval sides);
  // Moves a constant term of the row into its sides.
  void shift_row(Index i, double constant);
  // Intersects the sides with `sides`, and tells which of them moved. They may miss each other by a
  // violation relative to `scale`.
  Ends tighten_row(Index i, Interval sides, double scale);
  void measure_row(Index i);

  // Takes out the column's entries and marks it removed. A step must restore its value.
  void remove_column(Index j);
  // Gives the column other bounds and cost, and multiplies its entries by `factor`.
  void redefine_column(Index j, double cost, Interval bounds, double factor);
  void set_bounds(Index j, Interval bounds);
  // Like tighten_row.
  Ends tighten_column(Index j, Interval bounds, double scale);
  void recount(Index j);
  void add_cost(Index j, double change);
  void add_offset(double change);
  void add_entry(Index i, Index j, double change);
  // Zero if absent. The search is charged as work.
  double entry(Index i, Index j);

  // Asks that Point::z be right for this column when the steps pushed so far are undone.
  void request_price(Index j) { columns_[j].priced = true; }
  // Honours that request. Due when the column is about to leave the problem, unless the rule's own
  // step sets the reduced cost.
  void save_price(Index j);

  // Notes that a row implies these bounds, and queues the column if it may now be implied free.
  void hint_implied(Index j, Ends ends);

  // Whether a substitution may create entries and costs of this size.
  bool in_range(double entry, double cost) const {
    return entry <= entry_limit_ && cost <= cost_limit_;
  }
  // Work that could repeat without shrinking the model is charged to a budget, which is
  // proportional to the model's size.
  bool has_work_left() const {
    return work_left_ > matrix_.searched() / tuning::kSearchedPerUpdate;
  }
  void charge(Offset work) { work_left_ -= work; }

  // Ask for the memory that a visit will read: the line, its entries, and the lines that cross it.
  void prefetch_row(Index i, int depth) const;
  void prefetch_column(Index j, int depth) const;

  Stack& stack;
  WorkQueue changed_rows, changed_columns;
  WorkQueue unscanned_rows;  // rows that may imply more than when they were last asked
  WorkQueue candidates;      // columns that may be implied free

 private:
  static constexpr std::size_t kPrefetchedEntries = 4;

  void count(Index i, double value, Interval bounds);
  void uncount(Index i, double value, Interval bounds);
  void touch_row(Index i) {
    changed_rows.push(i);
    unscanned_rows.note_change(i, matrix_.row_length(i));
  }
  void touch_column(Index j) { changed_columns.note_change(j, matrix_.column_length(j)); }

  DynamicMatrix matrix_;
  LargeArray<Row> rows_;
  LargeArray<Column> columns_;
  std::vector<double> curvatures_;  // empty in a linear program
  std::vector<Ends> finite_sides_;
  std::vector<bool> row_removed_;
  double offset_;
  Index rows_left_, columns_left_;
  Index frozen_rows_ = 0, frozen_columns_ = 0;
  Offset work_left_;
  double entry_limit_ = 0, cost_limit_ = 0;
};

inline void Problem::prefetch_row(Index i, int depth) const {
  if (depth == 0) {
    matrix_.prefetch_row(i);
    prefetch(&rows_[i].sides);
    prefetch(&rows_[i].shifted);
  } else if (depth == 1) {
    prefetch(matrix_.row(i).data());
  } else if (matrix_.row_length(i) <= 2) {
    // A singleton or a doubleton is about to change its columns.
    for (const Link& link : matrix_.row(i)) prefetch_column(link.index, depth - 2);
  }
}

inline void Problem::prefetch_column(Index j, int depth) const {
  if (depth == 0) {
    matrix_.prefetch_column(j);
    prefetch(&columns_[j].bounds);
    prefetch(&columns_[j].removed);
  } else if (depth == 1) {
    prefetch(matrix_.column(j).data());
  } else if (depth == 2 && matrix_.column(j).size() <= kPrefetchedEntries) {
    for (const Link& link : matrix_.column(j)) {
      matrix_.prefetch_row(link.index);
      prefetch(&rows_[link.index].sides);
      prefetch(&rows_[link.index].shifted);
    }
  }
}

inline Interval Problem::implied_interval(Index i, Index j, double value) const {
  const Row& r = rows_[i];
  Interval term{-kInfinity, kInfinity};
  if (!implies_bounds(r) || std::abs(value) < tuning::kSmallestDivisor * r.largest) return term;
  const Interval counted = columns_[j].counted.times(value);
  if (r.greatest.finite_without(counted.upper)) {
    term.lower = cancel(r.sides.lower, -r.greatest.value_without(counted.upper));
  }
  if (r.least.finite_without(counted.lower)) {
    term.upper = cancel(r.sides.upper, -r.least.value_without(counted.lower));
  }
  return term.over(value);
}

inline Ends Problem::implied_by(Index i, Index j, double value) const {
  const Interval implied = implied_interval(i, j, value), bounds = columns_[j].bounds;
  // An infinite end gives NaN, which compares false.
  return {implied.lower + rounding_of(std::abs(implied.lower)) >= bounds.lower,
          implied.upper - rounding_of(std::abs(implied.upper)) <= bounds.upper};
}

}  // namespace ritzlp::reduction
