#include "model/hessian.hpp"

#include <algorithm>

namespace ritzlp {

bool is_quadratic(const Model& model) {
  return std::ranges::any_of(model.hessian.value, [](double entry) { return entry != 0; });
}

bool has_cross_terms(const Model& model, Index first) {
  bool found = false;
  for (Index j = 0; j < model.hessian.columns() && !found; ++j) {
    for_each_quadratic(model, j,
                       [&](Index k, double entry) { found |= k != first + j && entry != 0; });
  }
  return found;
}

SparseMatrix diagonal_hessian(std::span<const double> curvatures, Index first) {
  SparseMatrix q;
  if (std::ranges::all_of(curvatures, [](double entry) { return entry == 0; })) return q;
  for (const double entry : curvatures) {
    if (entry != 0) q.push(first + q.columns(), entry);
    q.end_column();
  }
  return q;
}

SparseMatrix scaled_hessian(const Model& model, std::span<const double> unit, double factor) {
  SparseMatrix q = model.hessian;
  for (Index j = 0; j < q.columns(); ++j) {
    for (Offset p = q.start[j]; p < q.start[j + 1]; ++p) {
      q.value[p] *= factor * (unit[j] * unit[q.index[p]]);
    }
  }
  return q;
}

}  // namespace ritzlp
