// A model with one variable for each column and one for each row's activity, its logical:
//
//   minimize cost' x  subject to  [-A  I] x = 0,  lower <= x <= upper.
//
// It is scaled by powers of two, which changes no digit. A logical's reduced cost is its row's
// dual.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp::crossover {

struct LogicalForm {
  explicit LogicalForm(const Model& model);
  // Some variables and rows of another form, without costs and units. Its own logicals are fixed.
  LogicalForm(const LogicalForm& whole, std::span<const Index> variables,
              std::span<const char> has_row);

  Index rows() const { return a.rows; }
  Index variables() const { return a.columns(); }
  Index logical(Index row) const { return columns + row; }

  Index columns;   // of the model
  SparseMatrix a;  // [-A  I]
  std::vector<double> cost, lower, upper;
  // The model's value is unit * x, and its reduced cost or dual is sign * z / unit.
  std::vector<double> unit;
  double sign;
};

}  // namespace ritzlp::crossover
