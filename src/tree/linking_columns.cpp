#include "tree/linking_columns.hpp"

#include <algorithm>
#include <numeric>

#include "model/matrix.hpp"

namespace ritzlp {

void LinkingColumns::add_product(double scale, const double* w, double* x) const {
  for (Index k = 0; k < seen(); ++k) add_column_to(entries, k, scale * w[vertex[k]], x);
}

void LinkingColumns::add_product(const RowTree& tree, double scale,
                                 std::span<const double> by_column, double* x) const {
  if (empty()) return;
  scratch.resize(tree.size());
  for (Index k = 0; k < owned(); ++k) scratch[vertex[k]] = by_column[column[k]];
  tree.share_down(scratch.data());
  add_product(scale, scratch.data(), x);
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
    for (Index k = 0; k < seen(); ++k) {
      for (Offset p = entries.start[k]; p < entries.start[k + 1]; ++p) {
        const auto [first, last] = std::minmax(vertex[k], entries.index[p]);
        visit(first, last, entries.value[p]);
      }
    }
  };
  SparseMatrix lower{entries.rows, std::vector<Offset>(entries.rows + std::size_t{1}, 0),
                     entries.index, entries.value};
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
