#include "crossover/bound_rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "check/check.hpp"
#include "crossover/kept_rows.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"

namespace ritzlp::crossover {

BoundRows::BoundRows(const Model& given)
    : given_(given), lower_(given.columns()), upper_(given.columns()) {
  // A side is divided by the entry, and its rounding should not grow much by that.
  constexpr double kLeastEntry = 1e-4;
  const SparseMatrix& a = given.matrix;
  std::vector<Index> number(a.rows, 0);
  for (Offset p = 0; p < a.nonzeros(); ++p) {
    number[a.index[p]] += std::abs(a.value[p]) < kLeastEntry ? 2 : 1;
  }
  for (Index i = 0; i < a.rows; ++i) {
    number[i] = number[i] > 1 ? model_.add_row(given.row_lower[i], given.row_upper[i]) : -1;
    if (number[i] >= 0) kept_.push_back(i);
  }
  model_.sense = given.sense;
  model_.cost = given.cost;
  model_.column_lower = given.column_lower;
  model_.column_upper = given.column_upper;
  for (Index j = 0; j < a.columns(); ++j) {
    double &lower = model_.column_lower[j], &upper = model_.column_upper[j];
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const Index i = a.index[p];
      const double entry = a.value[p];
      if (number[i] >= 0) {
        model_.matrix.push(number[i], entry);
        continue;
      }
      double least = given.row_lower[i] / entry, most = given.row_upper[i] / entry;
      if (entry < 0) std::swap(least, most);
      // The model has an optimum, so bounds can cross only within the tolerance.
      if (least > lower) lower_[j] = {i, entry};
      lower = std::min(std::max(lower, least), upper);
      if (most < upper) upper_[j] = {i, entry};
      upper = std::max(std::min(upper, most), lower);
    }
    model_.matrix.end_column();
  }
}

Solution BoundRows::reduce(const Solution& point) const { return keep_rows(point, kept_, model_); }

Solution BoundRows::restore(Solution vertex, double margin) const {
  const std::vector<double> dual = vertex.dual;
  bring_back_rows(vertex, kept_, given_);
  for (Index j = 0; j < given_.columns(); ++j) {
    BasisStatus& own = vertex.column_basis[j];
    if (own != BasisStatus::kLower && own != BasisStatus::kUpper) continue;
    const bool at_lower = own == BasisStatus::kLower;
    const auto [i, entry] = at_lower ? lower_[j] : upper_[j];
    if (i < 0) continue;
    own = BasisStatus::kBasic;
    vertex.row_basis[i] = at_lower == (entry > 0) ? BasisStatus::kLower : BasisStatus::kUpper;
    const Sum negated = negated_price(model_, j, vertex.value, dual);
    // A reduced cost of the wrong sign is rounding, which the column bears better than the row.
    const bool fits = (sense_sign(given_) * negated.value < 0) == at_lower;
    const double share = model_.column_lower[j] == model_.column_upper[j] ? 1 + margin : 1;
    vertex.dual[i] = fits ? -share * negated.value / entry + 0.0 : 0;
  }
  return vertex;
}

}  // namespace ritzlp::crossover
