// The model while it is being reduced: a minimization in the original numbering.
//
// Rules change it only through the operations here, which keep the rows' activity ranges right and
// queue whatever a change may have made reducible.
#pragma once

#include <span>
#include <vector>

#include "presolve/arithmetic.hpp"
#include "presolve/dynamic_matrix.hpp"
#include "presolve/stack.hpp"
#include "presolve/work_queue.hpp"

namespace ritzlp::reduction {

// Thrown by a rule that finds the model infeasible or unbounded.
struct NoOptimum {};

struct Row {
  Interval sides{};
  Extreme least, greatest;  // of the activity, over the columns' counted bounds
  double largest = 0;       // no entry is larger in magnitude
  double shifted = 0;       // the largest constant moved into the sides; it scales their rounding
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

// Which ends of an interval.
struct Ends {
  bool lower = false, upper = false;
  bool any() const { return lower || upper; }
  bool both() const { return lower && upper; }
};

class Problem {
 public:
  // No bound of the model is crossed. The inverses go on `steps`.
  Problem(const Model& model, Stack& steps);

  Index rows() const { return static_cast<Index>(rows_.size()); }
  Index columns() const { return static_cast<Index>(columns_.size()); }
  const DynamicMatrix& matrix() const { return matrix_; }
  const Row& row(Index i) const { return rows_[i]; }
  const Column& column(Index j) const { return columns_[j]; }
  bool row_removed(Index i) const { return row_removed_[i]; }
  // Rows and columns left.
  Offset size() const { return size_; }
  double offset() const { return offset_; }

  // The bounds of column j that row i, where its entry is `value`, enforces by itself.
  Ends implied_by(Index i, Index j, double value) const;
  // Those that are infinite or that some row enforces.
  Ends implied_bounds(Index j) const;

  // The row's dual is zero unless a step sets it.
  void remove_row(Index i);
  void set_sides(Index i, Interval sides);
  // Moves a constant term of the row into its sides.
  void shift_row(Index i, double constant);
  // Intersects the sides with `sides`, and tells which of them moved.
  Ends tighten_row(Index i, Interval sides);
  void measure_row(Index i);

  // Takes out the column's entries and marks it removed. A step must restore its value.
  void remove_column(Index j);
  // Gives the column other bounds and cost, and multiplies its entries by `factor`.
  void redefine_column(Index j, double cost, Interval bounds, double factor);
  void set_bounds(Index j, Interval bounds);
  // Intersects the bounds with `bounds`, and tells which of them moved.
  Ends tighten_column(Index j, Interval bounds, double scale);
  void recount(Index j);
  void add_cost(Index j, double change);
  void add_offset(double change) { offset_ += change; }
  void add_entry(Index i, Index j, double change);

  // Asks that Point::z be right for this column when the steps pushed so far are undone.
  void request_price(Index j) { columns_[j].priced = true; }
  // Honours that request. Due when the column is about to leave the problem, unless the rule's own
  // step sets the reduced cost.
  void save_price(Index j);

  // Notes that a row implies these bounds, and queues the column if it may now be implied free.
  void hint_implied(Index j, Ends ends);

  // Whether a substitution may still be made, and may create entries and costs of this size.
  bool affords(double entry, double cost) const {
    return work_left_ > 0 && entry <= entry_limit_ && cost <= cost_limit_;
  }
  void charge(Offset work) { work_left_ -= work; }

  Stack& stack;
  WorkQueue changed_rows, changed_columns;
  WorkQueue candidates;  // columns that may be implied free

 private:
  void count(Index i, double value, Interval bounds);
  void uncount(Index i, double value, Interval bounds);
  void touch_row(Index i) { changed_rows.note_change(i, matrix_.row_length(i)); }
  void touch_column(Index j) { changed_columns.note_change(j, matrix_.column_length(j)); }

  DynamicMatrix matrix_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<bool> row_removed_;
  double offset_;
  Offset size_;
  Offset work_left_;
  double entry_limit_ = 0, cost_limit_ = 0;
};

inline Ends Problem::implied_by(Index i, Index j, double value) const {
  const Row& r = rows_[i];
  if (r.least.unbounded_terms() > 1 && r.greatest.unbounded_terms() > 1) return {};
  if (std::abs(value) < kSmallestDivisor * r.largest) return {};
  const Interval counted = columns_[j].counted.times(value);
  const Interval term = columns_[j].bounds.times(value);
  // The term cannot pass its bound if the rest of the row cannot make up for that.
  Ends ends;
  if (std::isfinite(r.sides.lower) && r.greatest.finite_without(counted.upper)) {
    const double least = cancel(r.sides.lower, -r.greatest.value_without(counted.upper));
    ends.lower = least >= term.lower - kRounding * std::abs(least);
  }
  if (std::isfinite(r.sides.upper) && r.least.finite_without(counted.lower)) {
    const double greatest = cancel(r.sides.upper, -r.least.value_without(counted.lower));
    ends.upper = greatest <= term.upper + kRounding * std::abs(greatest);
  }
  return value > 0 ? ends : Ends{ends.upper, ends.lower};
}

}  // namespace ritzlp::reduction
