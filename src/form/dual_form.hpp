// The dual of a model, as a model. It has a row for each column of the original, so its normal
// equations are the smaller ones where rows far outnumber columns.
//
// With each x_j measured from one of its bounds, the dual of  min c' x,  l <= A x <= u  is
//
//   max  l' y+ - u' y- - width' v   subject to   A' (y+ - y-) - v  <=, = or >=  c,
//
// where a row has a multiplier for each finite side, and a column with two bounds has a v. The
// duals of its rows are then x.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Whether the iteration would find the dual as easy as the model.
bool has_fit_dual(const Model& model);

// The way back from a point of the dual model to the original's.
struct DualMap {
  double sign = 1;             // -1 if the original maximizes
  std::vector<double> origin;  // by column of the original
  std::vector<Index> row;      // by column of the dual: the original's row, or -1
  Index rows = 0;

  std::vector<double> values(std::span<const double> dual_duals) const;
  std::vector<double> duals(std::span<const double> dual_values) const;

  // The way there, from the original's values and from its duals.
  std::vector<double> dual_duals(std::span<const double> x) const;
  std::vector<double> dual_values(const Model& dual, std::span<const double> y) const;
};

// A minimization whose optimum is the original's times -sign. The model has no crossed bounds.
Model make_dual(const Model& model, DualMap& map);

}  // namespace ritzlp
