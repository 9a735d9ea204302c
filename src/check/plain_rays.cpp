#include "check/plain_rays.hpp"

#include <algorithm>
#include <cmath>

#include "model/hessian.hpp"
#include "model/infinities.hpp"

namespace ritzlp {
namespace {

// Keeps the signs of the entries that are largest on any rank.
std::optional<std::vector<double>> keep_largest(const Peers& peers, std::vector<double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  largest = peers.max(largest);
  if (largest == 0) return std::nullopt;
  for (double& value : values) value = std::abs(value) == largest ? std::copysign(1.0, value) : 0;
  return values;
}

}  // namespace

std::optional<std::vector<double>> plain_row_ray(const LocalModel& local) {
  const auto& [model, peers] = local;
  const SparseMatrix& a = model.matrix;
  std::vector<double> least(model.rows(), 0.0), greatest(least);
  for (Index j = 0; j < model.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] == 0) continue;
      const double first = a.value[p] * model.column_lower[j];
      const double second = a.value[p] * model.column_upper[j];
      least[a.index[p]] += std::min(first, second);
      greatest[a.index[p]] += std::max(first, second);
    }
  }
  peers.combine_rows(least, Combine::kSum);
  peers.combine_rows(greatest, Combine::kSum);
  std::vector<double> missed(model.rows(), 0.0);
  for (Index i = 0; i < model.rows(); ++i) {
    if (greatest[i] < model.row_lower[i]) missed[i] = model.row_lower[i] - greatest[i];
    if (least[i] > model.row_upper[i]) missed[i] = model.row_upper[i] - least[i];
  }
  return keep_largest(peers, std::move(missed));
}

std::optional<std::vector<double>> plain_column_ray(const LocalModel& local) {
  const auto& [model, peers] = local;
  std::vector<double> gain(model.columns(), 0.0);
  for (Index j = peers.shared_columns(); j < model.columns(); ++j) {
    const double bound = cheaper_bound(model, j);
    if (model.matrix.length(j) == 0 && std::isinf(bound) && curvature(model, j) == 0) {
      gain[j] = std::copysign(model.cost[j], bound);
    }
  }
  return keep_largest(peers, std::move(gain));
}

}  // namespace ritzlp
