#include "presolve/presolve.hpp"

#include <algorithm>

#include "model/check.hpp"
#include "presolve/schedule.hpp"

namespace ritzlp {
namespace {

using reduction::Link;
using reduction::Problem;

class Restorer final : public Postsolve {
 public:
  explicit Restorer(const Model& original)
      : rows_(original.rows()), columns_(original.columns()), sign_(sense_sign(original)) {}

  reduction::Stack& stack() { return stack_; }

  // Renumbers what is left of the problem, and remembers how.
  Model extract(Problem& problem) {
    Model model;
    model.offset = problem.offset();
    const std::vector<Index> new_row = extract_rows(problem, model);
    extract_columns(problem, new_row, model);
    return model;
  }

  PrimalDual restore(std::span<const double> x, std::span<const double> y) const override {
    reduction::Point point{std::vector<double>(columns_), std::vector<double>(rows_),
                           std::vector<double>(columns_)};
    for (std::size_t j = 0; j < kept_columns_.size(); ++j) point.x[kept_columns_[j]] = x[j];
    for (std::size_t i = 0; i < kept_rows_.size(); ++i) point.y[kept_rows_[i]] = y[i];
    stack_.undo_all(point);
    // Adding zero turns -0 into 0.
    for (double& dual : point.y) dual = sign_ * dual + 0.0;
    return {std::move(point.x), std::move(point.y)};
  }

 private:
  std::vector<Index> extract_rows(const Problem& problem, Model& model) {
    std::vector<Index> new_row(rows_);
    for (Index i = 0; i < rows_; ++i) {
      if (problem.row_removed(i)) continue;
      new_row[i] = model.matrix.rows++;
      kept_rows_.push_back(i);
      model.row_lower.push_back(problem.row(i).sides.lower);
      model.row_upper.push_back(problem.row(i).sides.upper);
    }
    return new_row;
  }

  void extract_columns(Problem& problem, const std::vector<Index>& new_row, Model& model) {
    const auto count = static_cast<std::size_t>(problem.size() - model.rows());
    Offset nonzeros = 0;
    for (const Index i : kept_rows_) nonzeros += problem.matrix().row_length(i);
    kept_columns_.reserve(count);
    for (auto* values : {&model.cost, &model.column_lower, &model.column_upper}) {
      values->reserve(count);
    }
    model.matrix.start.reserve(count + 1);
    model.matrix.index.reserve(nonzeros);
    model.matrix.value.reserve(nonzeros);
    for (Index j = 0; j < columns_; ++j) {
      const reduction::Column& column = problem.column(j);
      if (column.removed) continue;
      problem.save_price(j);
      kept_columns_.push_back(j);
      model.cost.push_back(column.cost);
      model.column_lower.push_back(column.bounds.lower);
      model.column_upper.push_back(column.bounds.upper);
      for (const Link& link : problem.matrix().column(j)) {
        model.matrix.push(new_row[link.index], link.value);
      }
      model.matrix.end_column();
    }
  }

  Index rows_, columns_;
  double sign_;
  std::vector<Index> kept_rows_, kept_columns_;
  reduction::Stack stack_;
};

bool any_crossed(const std::vector<double>& lower, const std::vector<double>& upper) {
  return !std::equal(lower.begin(), lower.end(), upper.begin(),
                     [](double low, double high) { return !crossed(low, high); });
}

}  // namespace

Presolved presolve(const Model& model, const std::function<bool()>& stop) {
  Presolved result;
  result.solvable = !any_crossed(model.row_lower, model.row_upper) &&
                    !any_crossed(model.column_lower, model.column_upper);
  if (!result.solvable) return result;

  auto restorer = std::make_unique<Restorer>(model);
  Problem problem(model, restorer->stack());
  try {
    reduction::reduce(problem, stop);
  } catch (const reduction::NoOptimum&) {
    result.solvable = false;
    return result;
  }
  result.model = restorer->extract(problem);
  result.postsolve = std::move(restorer);
  return result;
}

}  // namespace ritzlp
