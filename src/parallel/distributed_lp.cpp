#include "parallel/distributed_lp.hpp"

#include <algorithm>

#include "model/matrix.hpp"

namespace ritzlp {
namespace {

std::vector<double> gather(Team& team, std::span<const Index> global, std::span<const double> local,
                           Index total) {
  std::vector<Index> where(global.begin(), global.end());
  std::vector<double> values(local.begin(), local.begin() + std::ssize(global));
  if (!team.is_root()) {
    team.send(where, 0);
    team.send(values, 0);
    return {};
  }
  std::vector<double> whole(total);
  for (int rank = 0; rank < team.size(); ++rank) {
    if (rank > 0) {
      team.receive(where, rank);
      team.receive(values, rank);
    }
    for (std::size_t k = 0; k < where.size(); ++k) {
      if (where[k] < total) whole[where[k]] = values[k];
    }
  }
  return whole;
}

std::vector<double> scatter(Team& team, const std::vector<Index>& global,
                            std::span<const double> whole) {
  std::vector<double> values;
  if (!team.is_root()) {
    team.send(global, 0);
    team.receive(values, 0);
    return values;
  }
  std::vector<Index> where;
  for (int rank = team.size() - 1; rank >= 0; --rank) {
    if (rank > 0) team.receive(where, rank);
    values.clear();
    for (const Index k : rank > 0 ? where : global) {
      values.push_back(k < std::ssize(whole) ? whole[k] : 0);
    }
    if (rank > 0) team.send(values, rank);
  }
  return values;
}

}  // namespace

void DistributedLp::subtract_product(std::span<const double> rhs, std::span<const double> x,
                                     std::span<double> residual) const {
  std::copy_n(rhs.begin(), tree.owned(), residual.begin());
  tree.clear_ghosts(residual.data());
  for (Index j = 0; j < columns(); ++j) add_column_to(a, j, -x[j], residual.data());
  linking.add_product(tree, -1, x, residual.data());
  tree.sum_up(residual.data());
  team().count_work(static_cast<double>(a.nonzeros() + columns()));
}

void DistributedLp::transposed_product(const double* y, std::span<double> product) const {
  for (Index j = 0; j < columns(); ++j) product[j] = column_dot(a, j, y);
  const std::span<const double> sums = linking.transposed_product(tree, y);
  for (Index k = 0; k < linking.owned(); ++k) product[linking.column[k]] = sums[linking.vertex[k]];
  team().count_work(static_cast<double>(a.nonzeros()));
}

std::vector<double> DistributedLp::gather_columns(std::span<const double> x) const {
  return gather(team(), global_column, x, total_columns);
}

std::vector<double> DistributedLp::gather_rows(std::span<const double> y) const {
  return gather(team(), std::span(global_row).first(tree.owned()), y, total_rows);
}

std::vector<double> DistributedLp::scatter_columns(std::span<const double> whole) const {
  return scatter(team(), global_column, whole);
}

std::vector<double> DistributedLp::scatter_rows(std::span<const double> whole) const {
  return scatter(team(), global_row, whole);
}

}  // namespace ritzlp
