#include "tree/linking_columns.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/matrix.hpp"

namespace ritzlp {

void LinkingColumns::add_product(double scale, const double* w, double* x) const {
  for (Index k = 0; k < seen(); ++k) add_column_to(entries, k, scale * w[vertex[k]], x);
}

void LinkingColumns::add_product(const RowTree& tree, double scale,
                                 std::span<const double> by_column, double* x) const {
  if (empty()) return;
  add_product(scale, as_row_vector(tree, by_column), x);
  tree.team().count_work(static_cast<double>(entries.nonzeros()));
}

std::span<double> LinkingColumns::transposed_product(const RowTree& tree, const double* y) const {
  if (empty()) return {};
  scratch.resize(tree.size());
  for (Index k = 0; k < seen(); ++k) scratch[vertex[k]] = column_dot(entries, k, y);
  tree.sum_up(scratch.data());
  tree.team().count_work(static_cast<double>(entries.nonzeros()));
  return scratch;
}

void LinkingColumns::add_coupled(const RowTree& tree, double scale, const double* w,
                                 std::span<double> sum) const {
  if (!is_coupled) return;
  coupled_sums.assign(tree.size(), 0.0);
  for (Index k = 0; k < seen(); ++k) {
    add_column_to(coupling, k, w[vertex[k]], coupled_sums.data());
    coupled_sums[vertex[k]] += column_dot(coupling, k, w);
  }
  tree.sum_up(coupled_sums.data());
  for (Index k = 0; k < owned(); ++k) sum[column[k]] += scale * coupled_sums[vertex[k]];
  tree.team().count_work(2.0 * static_cast<double>(coupling.nonzeros()));
}

void LinkingColumns::add_coupled(const RowTree& tree, double scale,
                                 std::span<const double> by_column, std::span<double> sum) const {
  if (is_coupled) add_coupled(tree, scale, as_row_vector(tree, by_column), sum);
}

const double* LinkingColumns::as_row_vector(const RowTree& tree,
                                            std::span<const double> by_column) const {
  scratch.resize(tree.size());
  for (Index k = 0; k < owned(); ++k) scratch[vertex[k]] = by_column[column[k]];
  tree.share_down(scratch.data());
  return scratch.data();
}

void LinkingColumns::clear(double* x) const {
  for (Index k = 0; k < owned(); ++k) x[vertex[k]] = 0;
}

std::vector<Sign> LinkingColumns::signs() const {
  if (empty()) return {};
  std::vector<Sign> sign(entries.rows, 1);
  for (const Index v : vertex) sign[v] = -1;
  return sign;
}

SparseMatrix LinkingColumns::lower_triangle() const {
  if (empty()) return {};
  const auto for_each_entry = [&](const auto& visit) {
    for (const auto& [part, sign] : {std::pair(&entries, 1), std::pair(&coupling, -1)}) {
      for (Index k = 0; k < part->columns(); ++k) {
        for (Offset p = part->start[k]; p < part->start[k + 1]; ++p) {
          const auto [first, last] = std::minmax(vertex[k], part->index[p]);
          visit(first, last, sign * part->value[p]);
        }
      }
    }
  };
  const std::size_t count = entries.index.size() + coupling.index.size();
  SparseMatrix lower{entries.rows, std::vector<Offset>(entries.rows + std::size_t{1}, 0),
                     std::vector<Index>(count), std::vector<double>(count)};
  for_each_entry([&](Index j, Index /*i*/, double /*value*/) { ++lower.start[j + 1]; });
  std::partial_sum(lower.start.begin(), lower.start.end(), lower.start.begin());
  std::vector<Offset> next(lower.start);
  for_each_entry([&](Index j, Index i, double value) {
    lower.index[next[j]] = i;
    lower.value[next[j]++] = value;
  });
  return lower;
}

}  // namespace ritzlp
