#include "presolve/restorer.hpp"

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/reserve.hpp"

namespace ritzlp::reduction {
namespace {

std::vector<double> zeros(Index size) {
  std::vector<double> values;
  reserve_large(values, size);
  values.resize(size);
  return values;
}

class Restorer final : public Postsolve {
 public:
  explicit Restorer(const Model& original)
      : rows_(original.rows()),
        columns_(original.columns()),
        sign_(sense_sign(original)),
        stack_(original.matrix) {}

  Stack& stack() { return stack_; }

  // Renumbers what is left of the problem, and remembers how.
  Model extract(Problem& problem) {
    Model model;
    model.offset = problem.offset();
    const LargeArray<Index> new_row = extract_rows(problem, model);
    extract_columns(problem, new_row, model);
    return model;
  }

  PrimalDual restore(std::span<const double> x, std::span<const double> y) const override {
    Point point{zeros(columns_), zeros(rows_), zeros(columns_)};
    for (std::size_t j = 0; j < kept_columns_.size(); ++j) point.x[kept_columns_[j]] = x[j];
    for (std::size_t i = 0; i < kept_rows_.size(); ++i) point.y[kept_rows_[i]] = y[i];
    stack_.undo_all(point);
    // Adding zero turns -0 into 0.
    for (double& value : point.x) value += 0.0;
    for (double& dual : point.y) dual = sign_ * dual + 0.0;
    return {std::move(point.x), std::move(point.y)};
  }

  PrimalDual reduce(const PrimalDual& original) const override {
    Point point{original.x, original.y, {}};
    stack_.redo_all(point);
    PrimalDual reduced;
    for (const Index j : kept_columns_) reduced.x.push_back(point.x[j]);
    for (const Index i : kept_rows_) reduced.y.push_back(sign_ * point.y[i]);
    return reduced;
  }

 private:
  LargeArray<Index> extract_rows(const Problem& problem, Model& model) {
    LargeArray<Index> new_row(rows_);
    for (Index i = 0; i < rows_; ++i) {
      if (problem.row_removed(i)) continue;
      new_row[i] = model.matrix.rows++;
      kept_rows_.push_back(i);
      model.row_lower.push_back(problem.row(i).sides.lower);
      model.row_upper.push_back(problem.row(i).sides.upper);
    }
    return new_row;
  }

  void extract_columns(Problem& problem, const LargeArray<Index>& new_row, Model& model) {
    const auto count = static_cast<std::size_t>(problem.columns_left());
    const Offset nonzeros = problem.matrix().nonzeros();
    kept_columns_.reserve(count);
    for (auto* values : {&model.cost, &model.column_lower, &model.column_upper}) {
      reserve_large(*values, count);
    }
    reserve_large(model.matrix.start, count + 1);
    reserve_large(model.matrix.index, nonzeros);
    reserve_large(model.matrix.value, nonzeros);
    std::vector<double> curvatures;
    for (Index j = 0; j < columns_; ++j) {
      const Column& column = problem.column(j);
      if (column.removed) continue;
      problem.save_price(j);
      kept_columns_.push_back(j);
      model.cost.push_back(column.cost);
      curvatures.push_back(problem.curvature(j));
      model.column_lower.push_back(column.bounds.lower);
      model.column_upper.push_back(column.bounds.upper);
      for (const Link& link : problem.matrix().column(j)) {
        model.matrix.push(new_row[link.index], link.value);
      }
      model.matrix.end_column();
    }
    model.hessian = diagonal_hessian(curvatures);
  }

  Index rows_, columns_;
  double sign_;
  std::vector<Index> kept_rows_, kept_columns_;
  Stack stack_;
};

}  // namespace

Presolved presolve_with(const Model& model, const std::function<void(Problem&)>& reduce) {
  Presolved result;
  result.solvable = !has_crossed_bounds(model);
  if (!result.solvable) return result;

  auto restorer = std::make_unique<Restorer>(model);
  Problem problem(model, restorer->stack());
  try {
    reduce(problem);
  } catch (const Overflow&) {
    result.solvable = false;
    return result;
  }
  result.model = restorer->extract(problem);
  result.postsolve = std::move(restorer);
  return result;
}

}  // namespace ritzlp::reduction
