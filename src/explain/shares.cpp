#include "explain/shares.hpp"

#include <cmath>

namespace ritzlp {
namespace {

struct Part {
  double sign = 0, of_data = 0, of_cancelling = 0;
};

Shares combine(const Peers& peers, std::span<const Part> rows, std::span<const Part> columns) {
  double data = 0, cancelling = 0;
  for (const std::span<const Part> parts : {rows, columns}) {
    for (const Part& part : parts) {
      data += part.of_data;
      cancelling += part.of_cancelling;
    }
  }
  data = peers.sum(data);
  cancelling = peers.sum(cancelling);
  const double halves = (data > 0 ? 1 : 0) + (cancelling > 0 ? 1 : 0);
  const auto share_of = [&](const Part& part) {
    const double sum = (part.of_data > 0 ? part.of_data / data : 0) +
                       (part.of_cancelling > 0 ? part.of_cancelling / cancelling : 0);
    return sum > 0 ? std::copysign(sum / halves, part.sign) : 0;
  };
  Shares shares;
  for (const Part& part : rows) shares.row.push_back(share_of(part));
  for (const Part& part : columns) shares.column.push_back(share_of(part));
  return shares;
}

Shares shares_of_crossed_limits(const LocalModel& local) {
  const Model& model = local.model;
  std::vector<Part> rows(model.rows()), columns(model.columns());
  for (Index i = 0; i < model.rows(); ++i) {
    if (local.peers.owns_row(i) && crossed(model.row_lower[i], model.row_upper[i]))
      rows[i] = {-1, 1};
  }
  for (Index j = 0; j < model.columns(); ++j) {
    if (crossed(model.column_lower[j], model.column_upper[j])) columns[j] = {-1, 1};
  }
  return combine(local.peers, rows, columns);
}

}  // namespace

Shares shares_of_row_ray(const Checker& checker, std::span<const double> y) {
  const auto& [model, peers] = checker.local();
  if (has_crossed_bounds(checker.local())) return shares_of_crossed_limits(checker.local());
  const SparseMatrix& a = model.matrix;
  std::vector<Part> rows(model.rows()), columns(model.columns());
  std::vector<double> cancelling(model.rows(), 0.0), multiplier(model.columns(), 0.0);
  Sum margin;
  for (Index j = 0; j < model.columns(); ++j) {
    const Sum sum = column_sum(a, j, y);
    if (sum.size == 0) continue;
    const double bound = sum.value < 0 ? model.column_lower[j] : model.column_upper[j];
    const bool needs_bound = std::abs(sum.value) > checker.tolerance() * sum.size;
    if (needs_bound && std::isfinite(bound)) multiplier[j] = -sum.value;
    const double size = sum.size + std::abs(multiplier[j]);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      cancelling[a.index[p]] += std::abs(a.value[p] * y[a.index[p]]) / size;
    }
    if (multiplier[j] == 0) continue;
    columns[j] = {multiplier[j], std::abs(multiplier[j] * bound), std::abs(multiplier[j]) / size};
    margin.add(multiplier[j], bound);
  }
  peers.combine_rows(cancelling, Combine::kSum);
  for (Index i = 0; i < model.rows(); ++i) {
    if (y[i] == 0 || !peers.owns_row(i)) continue;
    const double side = y[i] > 0 ? model.row_lower[i] : model.row_upper[i];
    rows[i] = {y[i], std::abs(y[i] * side), cancelling[i]};
    margin.add(y[i], side);
  }
  Shares shares = combine(peers, rows, columns);
  shares.bound_multiplier = std::move(multiplier);
  shares.margin = peers.total(margin).value;
  return shares;
}

Shares shares_of_column_ray(const LocalModel& local, std::span<const double> direction) {
  const SparseMatrix& a = local.model.matrix;
  const std::vector<Sum> sums = local.activities(direction);
  std::vector<Part> columns(a.columns());
  for (Index j = 0; j < a.columns(); ++j) {
    columns[j] = {-direction[j], std::abs(local.model.cost[j] * direction[j])};
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const double term = std::abs(a.value[p] * direction[j]);
      if (term > 0) columns[j].of_cancelling += term / sums[a.index[p]].size;
    }
  }
  return combine(local.peers, std::vector<Part>(a.rows), columns);
}

}  // namespace ritzlp
