#include "tree/distributed_lp.hpp"

#include <algorithm>

#include "comm/lookup.hpp"

namespace ritzlp {
namespace {

// The linking columns' places among the rows lie beyond the ranges.
std::vector<Index> within(const Ranges& ranges, std::span<const Index> global) {
  std::vector<Index> numbers(global.begin(), global.end());
  std::erase_if(numbers, [&](Index k) { return k >= ranges.total(); });
  return numbers;
}

std::vector<double> gather(Team& team, std::span<const Index> global, std::span<const double> local,
                           const Ranges& ranges) {
  std::vector<double> values, range(ranges.size(team.rank()));
  values.reserve(global.size());
  for (std::size_t k = 0; k < global.size(); ++k) {
    if (global[k] < ranges.total()) values.push_back(local[k]);
  }
  Lookup(team, within(ranges, global), ranges).deliver(values, [&](Index k, double value) {
    range[k] = value;
  });
  return range;
}

std::vector<double> scatter(Team& team, std::span<const Index> global,
                            std::span<const double> range, const Ranges& ranges) {
  const std::vector<double> values = Lookup(team, within(ranges, global), ranges).fetch(range);
  std::vector<double> local(global.size(), 0.0);
  auto next = values.begin();
  for (std::size_t k = 0; k < global.size(); ++k) {
    if (global[k] < ranges.total()) local[k] = *next++;
  }
  return local;
}

}  // namespace

void DistributedLp::subtract_product(std::span<const double> rhs, std::span<const double> x,
                                     std::span<double> residual) const {
  std::copy_n(rhs.begin(), tree.owned(), residual.begin());
  tree.clear_ghosts(residual.data());
  for_each_column(a, runs, [=](Index j, auto column) { column.add_to(-x[j], residual.data()); });
  linking.add_product(tree, -1, x, residual.data());
  tree.sum_up(residual.data());
  team().count_work(static_cast<double>(a.nonzeros() + columns()));
}

void DistributedLp::transposed_product(const double* y, std::span<double> product) const {
  for_each_column(a, runs, [=](Index j, auto column) { product[j] = column.dot(y); });
  const std::span<const double> sums = linking.transposed_product(tree, y);
  for (Index k = 0; k < linking.owned(); ++k) product[linking.column[k]] = sums[linking.vertex[k]];
  team().count_work(static_cast<double>(a.nonzeros()));
}

void DistributedLp::add_curvature(double scale, std::span<const double> x,
                                  std::span<double> sum) const {
  for (std::size_t j = 0; j < q.size(); ++j) sum[j] += scale * q[j] * x[j];
  linking.add_coupled(tree, scale, x, sum);
}

void DistributedLp::add_coupled_diagonal(std::span<double> theta) const {
  if (!linking.is_coupled) return;
  for (const Index j : linking.column) theta[j] /= 1 + q[j] * theta[j];
}

std::vector<double> DistributedLp::gather_columns(std::span<const double> x) const {
  return gather(team(), global_column, x, form_columns);
}

std::vector<double> DistributedLp::gather_rows(std::span<const double> y) const {
  return gather(team(), std::span(global_row).first(tree.owned()), y, form_rows);
}

std::vector<double> DistributedLp::scatter_columns(std::span<const double> range) const {
  return scatter(team(), global_column, range, form_columns);
}

std::vector<double> DistributedLp::scatter_rows(std::span<const double> range) const {
  return scatter(team(), global_row, range, form_rows);
}

}  // namespace ritzlp
