#include "remedies/rescaling.hpp"

#include <algorithm>
#include <cmath>

#include "model/hessian.hpp"
#include "model/sum.hpp"

namespace ritzlp {
namespace {

double as_unit(double size) {
  // No scaled datum may overflow.
  constexpr double kWidest = 1e60;
  if (!(size > 0) || std::isinf(size)) return 1;
  return std::ldexp(1.0, std::ilogb(std::clamp(size, 1 / kWidest, kWidest)));
}

// The limit that is nearest to zero, of those that there are.
double nearer_limit(double lower, double upper) {
  const double limit = std::min(std::abs(lower), std::abs(upper));
  return std::isinf(limit) ? 0 : limit;
}

}  // namespace

Rescaling::Rescaling(const LocalModel& local, const PrimalDual& point)
    : model_(local.model),
      row_unit_(model_.rows(), 0.0),
      column_unit_(model_.columns(), kInfinity) {
  const auto& [model, peers] = local;
  const SparseMatrix& a = model.matrix;
  std::vector<double> price_size(model.columns());
  // The terms of the two objectives tell which side has moved out.
  double primal_size = 0, dual_size = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    const Sum negated = negated_price(model, j, point.x, point.y);
    price_size[j] = 1 + negated.size;
    primal_size += std::abs(model.cost[j] * point.x[j]);
    dual_size +=
        std::abs(negated.value) * nearer_limit(model.column_lower[j], model.column_upper[j]);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    if (!peers.owns_row(i)) continue;
    dual_size += std::abs(point.y[i]) * nearer_limit(model.row_lower[i], model.row_upper[i]);
  }
  primal_size = 1 + peers.sum(primal_size);
  dual_size = 1 + peers.sum(dual_size);

  const bool by_values = primal_size >= dual_size;
  if (by_values) {
    const std::vector<Sum> rows = local.activities(point.x);
    for (Index i = 0; i < model.rows(); ++i) row_unit_[i] = 1 + rows[i].size;
  }
  for (Index j = 0; j < model.columns(); ++j) {
    double& unit = column_unit_[j];
    if (!by_values) unit = dual_size / price_size[j];
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      double& row_unit = row_unit_[a.index[p]];
      if (by_values) {
        unit = std::min(unit, row_unit / std::abs(a.value[p]));
      } else {
        row_unit = std::max(row_unit, unit * std::abs(a.value[p]));
      }
    }
  }
  peers.combine_rows(row_unit_, Combine::kMax);
  double least = kInfinity, largest = 0;
  for (double& unit : row_unit_) {
    unit = as_unit(unit);
    least = std::min(least, unit);
    largest = std::max(largest, unit);
  }
  least = peers.min(least);
  spread_ = std::max(1.0, peers.max(largest) / least);
  for (double& unit : column_unit_) unit = as_unit(unit);
}

Model Rescaling::make_model() const {
  Model scaled = model_;
  SparseMatrix& a = scaled.matrix;
  for (Index i = 0; i < scaled.rows(); ++i) {
    scaled.row_lower[i] /= row_unit_[i];
    scaled.row_upper[i] /= row_unit_[i];
  }
  for (Index j = 0; j < scaled.columns(); ++j) {
    scaled.cost[j] *= column_unit_[j];
    scaled.column_lower[j] /= column_unit_[j];
    scaled.column_upper[j] /= column_unit_[j];
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      a.value[p] *= column_unit_[j] / row_unit_[a.index[p]];
    }
  }
  scaled.hessian = scaled_hessian(model_, column_unit_);
  return scaled;
}

PrimalDual Rescaling::restore(PrimalDual point) const {
  for (Index j = 0; j < model_.columns(); ++j) point.x[j] *= column_unit_[j];
  for (Index i = 0; i < model_.rows(); ++i) point.y[i] /= row_unit_[i];
  return point;
}

}  // namespace ritzlp
