#include "crossover/logical_form.hpp"

#include "check/check.hpp"
#include "form/scaling.hpp"

namespace ritzlp::crossover {

LogicalForm::LogicalForm(const Model& model) : columns(model.columns()), sign(sense_sign(model)) {
  const DataScale scale(model);
  const SparseMatrix& given = model.matrix;
  const std::size_t count = static_cast<std::size_t>(columns) + model.rows();
  a.rows = model.rows();
  a.start.reserve(count + 1);
  a.index.reserve(given.nonzeros() + a.rows);
  a.value.reserve(given.nonzeros() + a.rows);
  for (auto* values : {&cost, &lower, &upper, &unit}) values->reserve(count);
  for (Index j = 0; j < columns; ++j) {
    for (Offset p = given.start[j]; p < given.start[j + 1]; ++p) {
      if (!scale.is_noise(given.value[p])) a.push(given.index[p], -given.value[p]);
    }
    a.end_column();
  }
  const Scaling scaling = equilibrate(a);
  const auto add = [&](double its_unit, double its_cost, double its_lower, double its_upper) {
    unit.push_back(its_unit);
    cost.push_back(sign * its_cost * its_unit);
    lower.push_back(its_lower / its_unit);
    upper.push_back(its_upper / its_unit);
  };
  for (Index j = 0; j < columns; ++j) {
    add(scaling.column[j], model.cost[j], model.column_lower[j], model.column_upper[j]);
  }
  for (Index i = 0; i < a.rows; ++i) {
    add(1 / scaling.row[i], 0, model.row_lower[i], model.row_upper[i]);
    a.push(i, 1);
    a.end_column();
  }
}

LogicalForm::LogicalForm(const LogicalForm& whole, std::span<const Index> variables,
                         std::span<const char> has_row)
    : columns(static_cast<Index>(variables.size())), sign(whole.sign) {
  std::vector<Index> number(whole.rows());
  for (Index i = 0; i < whole.rows(); ++i) number[i] = has_row[i] != 0 ? a.rows++ : -1;
  for (const Index j : variables) {
    for (Offset p = whole.a.start[j]; p < whole.a.start[j + 1]; ++p) {
      if (const Index i = number[whole.a.index[p]]; i >= 0) a.push(i, whole.a.value[p]);
    }
    a.end_column();
    lower.push_back(whole.lower[j]);
    upper.push_back(whole.upper[j]);
  }
  for (Index i = 0; i < a.rows; ++i) {
    a.push(i, 1);
    a.end_column();
  }
  lower.resize(a.columns(), 0);
  upper.resize(a.columns(), 0);
}

}  // namespace ritzlp::crossover
