// The quadratic part of an objective, x' Q x / 2. In a linear program it has no entries.
//
// Q's entries name their rows by the columns of the same model. Only a ModelPart, whose columns
// begin at `first`, counts them in the whole.
#pragma once

#include <span>
#include <vector>

#include "model/sum.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Calls visit(k, Q_kj) for each entry of column j.
inline void for_each_quadratic(const Model& model, Index j, const auto& visit) {
  const SparseMatrix& q = model.hessian;
  if (q.columns() == 0) return;
  for (Offset p = q.start[j]; p < q.start[j + 1]; ++p) visit(q.index[p], q.value[p]);
}

bool is_quadratic(const Model& model);
bool has_cross_terms(const Model& model, Index first = 0);

// Q_jj.
inline double curvature(const Model& model, Index j) {
  double found = 0;
  for_each_quadratic(model, j, [&](Index k, double entry) { found += k == j ? entry : 0; });
  return found;
}

// A diagonal Q, which has no columns if all of the numbers are zero.
SparseMatrix diagonal_hessian(std::span<const double> curvatures, Index first = 0);

// Q for the first columns measured in these units, times a factor.
SparseMatrix scaled_hessian(const Model& model, std::span<const double> unit, double factor = 1);

// (Q x)_j.
inline Sum quadratic_sum(const Model& model, Index j, std::span<const double> x) {
  Sum sum;
  for_each_quadratic(model, j, [&](Index k, double entry) { sum.add(entry, x[k]); });
  return sum;
}

// The negated reduced cost of column j, A' y - c - Q x.
inline Sum negated_price(const Model& model, Index j, std::span<const double> x,
                         std::span<const double> y) {
  Sum sum = column_sum(model.matrix, j, y);
  sum.add(-model.cost[j]);
  for_each_quadratic(model, j, [&](Index k, double entry) { sum.add(-entry, x[k]); });
  return sum;
}

// Adds Q_kj x_k x_j / 2 to a sum, with the digits that the first product has no room for.
inline void add_half_product(Sum& sum, double entry, double x_k, double x_j) {
  const double product = entry * x_k;
  sum.add(product, x_j / 2);
  if (std::isfinite(product)) sum.add(std::fma(entry, x_k, -product), x_j / 2);
}

}  // namespace ritzlp
