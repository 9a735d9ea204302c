#include "form/dual_form.hpp"

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "model/matrix.hpp"

namespace ritzlp {
namespace {

// A bound further from zero than this would cost x its digits if x were measured from it.
constexpr double kFarBound = 1e6;

}  // namespace

bool has_fit_dual(const Model& model) {
  // An equation gives the dual a free column, which the iteration handles less well.
  constexpr double kMostEquations = 0.25;
  Index equations = 0;
  for (Index i = 0; i < model.rows(); ++i) equations += model.row_lower[i] == model.row_upper[i];
  if (equations > kMostEquations * model.columns()) return false;
  for (Index j = 0; j < model.columns(); ++j) {
    const double nearer =
        std::min(std::abs(model.column_lower[j]), std::abs(model.column_upper[j]));
    if (std::isfinite(nearer) && nearer > kFarBound) return false;
  }
  return true;
}

Model make_dual(const Model& model, DualMap& map) {
  map = {sense_sign(model), std::vector(model.columns(), 0.0), {}, model.rows()};
  Model dual;
  dual.matrix.rows = model.columns();
  dual.offset = -map.sign * model.offset;
  const auto end_column = [&](double cost, double lower, double upper, Index row) {
    dual.matrix.end_column();
    dual.cost.push_back(cost);
    dual.column_lower.push_back(lower);
    dual.column_upper.push_back(upper);
    map.row.push_back(row);
  };

  for (Index j = 0; j < model.columns(); ++j) {
    const double lower = model.column_lower[j], upper = model.column_upper[j];
    const double cost = map.sign * model.cost[j];
    const bool from_upper = std::abs(upper) < std::abs(lower);
    const double origin = from_upper ? upper : lower;
    const bool free = std::isinf(origin), fixed = lower == upper;
    map.origin[j] = free ? 0 : origin;
    dual.offset -= cost * map.origin[j];
    dual.row_lower.push_back(!fixed && (free || from_upper) ? cost : -kInfinity);
    dual.row_upper.push_back(!fixed && (free || !from_upper) ? cost : kInfinity);
    if (fixed || std::isinf(upper - lower)) continue;
    dual.matrix.push(j, from_upper ? 1 : -1);
    end_column(upper - lower, 0, kInfinity, -1);
  }

  const SparseMatrix rows = transpose(model.matrix);
  for (Index i = 0; i < model.rows(); ++i) {
    const double shift = column_dot(rows, i, map.origin.data());
    const auto add_side = [&](double side, double lower, double upper) {
      if (std::isinf(side)) return;
      for (Offset p = rows.start[i]; p < rows.start[i + 1]; ++p) {
        dual.matrix.push(rows.index[p], rows.value[p]);
      }
      end_column(shift - side, lower, upper, i);
    };
    const bool equation = model.row_lower[i] == model.row_upper[i];
    add_side(model.row_lower[i], equation ? -kInfinity : 0, kInfinity);
    if (!equation) add_side(model.row_upper[i], -kInfinity, 0);
  }
  return dual;
}

std::vector<double> DualMap::values(std::span<const double> dual_duals) const {
  std::vector<double> x(origin);
  for (std::size_t j = 0; j < x.size(); ++j) x[j] -= dual_duals[j];
  return x;
}

std::vector<double> DualMap::duals(std::span<const double> dual_values) const {
  std::vector<double> y(rows, 0.0);
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k] >= 0) y[row[k]] += sign * dual_values[k];
  }
  return y;
}

std::vector<double> DualMap::dual_duals(std::span<const double> x) const {
  std::vector<double> result(origin);
  for (std::size_t j = 0; j < result.size(); ++j) result[j] -= x[j];
  return result;
}

// The multiplier of a column's second bound takes up what its row would otherwise lack.
std::vector<double> DualMap::dual_values(const Model& dual, std::span<const double> y) const {
  std::vector<double> result(row.size(), 0.0);
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k] >= 0)
      result[k] = std::clamp(sign * y[row[k]], dual.column_lower[k], dual.column_upper[k]);
  }
  const std::vector<double> activity = multiply(dual.matrix, result);
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k] >= 0) continue;
    const Index j = dual.matrix.index[dual.matrix.start[k]];
    result[k] = std::max({0.0, activity[j] - dual.row_upper[j], dual.row_lower[j] - activity[j]});
  }
  return result;
}

}  // namespace ritzlp
