// The step that presolves the long columns of a spread model, before it is cut into blocks. Such a
// column is then split among the blocks, and none of them may change it. Until then one rank has it
// whole. Two rules matter, both for the capacities of an energy model:
//
//   A row with no other entry becomes a bound. Inverse: a reduced cost that points to that bound
//   moves to the row.
//   A column without cost, whose growth only helps its rows, goes with those rows. Inverse: it
//   grows until they all hold.
#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "ordering/parameters.hpp"
#include "reduce/transform.hpp"

namespace ritzlp {
namespace {

class LongColumns final : public Transform {
 public:
  LongColumns(const SpreadModel& spread, const Model& model)
      : spread_(spread), model_(model), is_dropped_(model.rows(), 0) {
    const SparseMatrix& a = model.matrix;
    std::vector<double> length(a.rows, 0.0);
    for (const Index i : a.index) ++length[i];
    spread.combine_rows(length, Combine::kSum);
    for (Index j = 0; j < a.columns(); ++j) {
      if (a.length(j) > tuning::kLongestShortColumn) examine(j, length);
    }
    spread.join_rows(std::span(is_dropped_), [](char& any, char own) { any = std::max(any, own); });
  }

  bool changes_nothing() const { return spread_.all(columns_.empty()); }

  // It has the same rows and columns. Those that are gone have no entries.
  Model reduced() const {
    Model reduced = model_;
    reduced.row_names = reduced.column_names = {};
    for (Index i = 0; i < reduced.rows(); ++i) {
      if (is_dropped_[i] == 0) continue;
      reduced.row_lower[i] = -kInfinity;
      reduced.row_upper[i] = kInfinity;
    }
    std::vector<Index> number(reduced.rows());
    for (Index i = 0; i < reduced.rows(); ++i) number[i] = is_dropped_[i] == 0 ? i : -1;
    renumber_rows(reduced.matrix, number, reduced.rows());
    for (const Column& c : columns_) {
      reduced.column_lower[c.index] = c.growth == 0 ? c.lower.value : c.base();
      reduced.column_upper[c.index] = c.growth == 0 ? c.upper.value : c.base();
    }
    return reduced;
  }

  PrimalDual forward(PrimalDual point) const override {
    for (Index i = 0; i < model_.rows(); ++i) point.y[i] = is_dropped_[i] == 0 ? point.y[i] : 0;
    return point;
  }

  PrimalDual restore(PrimalDual point) const override {
    const SparseMatrix& a = model_.matrix;
    for (const Column& c : columns_) {
      if (c.growth != 0) point.x[c.index] = c.base();
    }
    std::vector<double> activity = multiply(a, point.x), moved(a.rows, 0.0);
    spread_.combine_rows(activity, Combine::kSum);
    for (const Column& c : columns_) {
      if (c.growth != 0) {
        point.x[c.index] += c.growth * needed_growth(c, activity);
        continue;
      }
      const double z = model_.cost[c.index] + curvature(model_, c.index) * point.x[c.index] -
                       column_dot(a, c.index, point.y.data());
      const Bound& priced = sense_sign(model_) * z > 0 ? c.lower : c.upper;
      if (priced.entry >= 0) moved[a.index[priced.entry]] = z / a.value[priced.entry];
    }
    spread_.combine_rows(moved, Combine::kSum);
    for (Index i = 0; i < a.rows; ++i) point.y[i] += moved[i];
    return point;
  }

 private:
  struct Bound {
    double value;
    Offset entry = -1;  // in the row that it comes from
  };
  struct Column {
    Index index;
    Bound lower, upper;
    int growth = 0;  // the direction in which it only helps, if it goes
    double base() const { return std::clamp(0.0, lower.value, upper.value); }
  };

  // The side of its row that an entry approaches as its column moves in `direction`.
  double side_ahead(Offset p, int direction) const {
    const Index i = model_.matrix.index[p];
    return direction * model_.matrix.value[p] > 0 ? model_.row_upper[i] : model_.row_lower[i];
  }

  void examine(Index j, std::span<const double> length) {
    const SparseMatrix& a = model_.matrix;
    Column c{j, {model_.column_lower[j]}, {model_.column_upper[j]}};
    bool helps_up = model_.cost[j] == 0 && curvature(model_, j) == 0, helps_down = helps_up,
         has_singleton = false;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const double below = side_ahead(p, -1), above = side_ahead(p, 1);
      helps_up = helps_up && std::isinf(above);
      helps_down = helps_down && std::isinf(below);
      // Presolve knows when it is safe to divide by any other entry.
      if (std::abs(a.value[p]) != 1 && length[a.index[p]] == 1) return;
      if (a.value[p] == 0) return;
      if (length[a.index[p]] > 1) continue;
      has_singleton = true;
      if (below / a.value[p] > c.lower.value) c.lower = {below / a.value[p], p};
      if (above / a.value[p] < c.upper.value) c.upper = {above / a.value[p], p};
    }
    if (!(c.lower.value <= c.upper.value)) return;
    if (helps_down && std::isinf(c.lower.value)) c.growth = -1;
    if (helps_up && std::isinf(c.upper.value)) c.growth = 1;
    if (c.growth == 0 && !has_singleton) return;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (c.growth != 0 || length[a.index[p]] == 1) is_dropped_[a.index[p]] = 1;
    }
    columns_.push_back(c);
  }

  double needed_growth(const Column& c, std::span<const double> activity) const {
    const SparseMatrix& a = model_.matrix;
    double needed = 0;
    for (Offset p = a.start[c.index]; p < a.start[c.index + 1]; ++p) {
      const double lack = side_ahead(p, -c.growth) - activity[a.index[p]];
      needed = std::max(needed, lack / (c.growth * a.value[p]));
    }
    return needed;
  }

  const SpreadModel& spread_;
  const Model& model_;
  std::vector<char> is_dropped_;  // by row
  std::vector<Column> columns_;   // those of this rank that change
};

}  // namespace

void presolve_long_columns(Stage& stage) {
  if (!stage.liberties.presolves || stage.spread.is_whole()) return;
  auto long_columns = std::make_unique<LongColumns>(stage.spread, stage.given);
  if (long_columns->changes_nothing()) return;
  stage.trimmed = long_columns->reduced();
  stage.transforms.push_back(std::move(long_columns));
}

}  // namespace ritzlp
