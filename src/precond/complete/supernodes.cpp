#include "precond/complete/supernodes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "precond/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// A narrow panel costs about as much in overhead as in arithmetic, so it may take more zeros.
bool worth_merging(double width, double stored, double entries) {
  const double zeros = stored - entries;
  const double share = width <= 4 ? 0.3 : width <= 16 ? 0.2 : width <= 48 ? 0.1 : 0.05;
  return zeros <= 4 || zeros <= share * stored;
}

// Each panel scatters an update of half its height squared. Merging saves the child's, at the price
// of arithmetic and solves on `zeros` more entries.
bool saves_scatter(double child_height, double height, double zeros) {
  return zeros * (tuning::kWorkOfAZero + height / tuning::kZeroProductsAnOperation) <
         tuning::kScatterWork * child_height * child_height / 2;
}

// The first columns of the supernodes, of any width, and the end of the last.
std::vector<Index> group_columns(const Elimination& e, std::span<const Index> breaks) {
  const auto size = static_cast<Index>(e.order.size());
  const auto continues = [&](Index j) {
    return j > 0 && e.parent[j - 1] == j && !std::ranges::binary_search(breaks, j);
  };
  std::vector<Index> first;
  double entries = 0, zeros = 0;  // of the last supernode
  for (Index begin = 0, end = 0; begin < size; begin = end) {
    double own = e.count[begin] + 1.0;
    for (end = begin + 1; end < size && e.count[end] + 1 == e.count[end - 1] && continues(end);) {
      own += e.count[end++] + 1.0;
    }
    if (continues(begin)) {
      const double width = end - first.back();
      const double stored = width * (e.count[end - 1] + (width + 1) / 2);
      if (worth_merging(width, stored, entries + own) ||
          (stored < 2 * (entries + own) &&
           saves_scatter(e.count[begin - 1], e.count[begin], stored - entries - own - zeros))) {
        entries += own;
        zeros = stored - entries;
        continue;
      }
    }
    first.push_back(begin);
    entries = own;
    zeros = 0;
  }
  first.push_back(size);
  return first;
}

// The rows below each supernode: those of its columns, and those that its children pass on.
Panels list_rows(const Graph& graph, std::span<const Index> order, std::vector<Index> first) {
  const std::vector<Index> place = inverse_permutation(order);
  Panels groups;
  groups.first = std::move(first);
  std::vector<Index> seen(order.size(), -1), group_of(order.size());
  std::vector<Index> last_child(groups.count(), -1), sibling(groups.count(), -1);
  for (Index s = 0; s < groups.count(); ++s) {
    std::fill_n(group_of.begin() + groups.first[s], groups.width(s), s);
  }
  std::vector<Index>& row = groups.row;
  for (Index s = 0; s < groups.count(); ++s) {
    const Index end = groups.first[s + 1];
    for (Index j = groups.first[s]; j < end; ++j) row.push_back(j);
    const Offset below = std::ssize(row);
    const auto add = [&](Index i) {
      if (i >= end && seen[i] != s) row.push_back(i);
      seen[i] = s;
    };
    for (Index child = last_child[s]; child >= 0; child = sibling[child]) {
      for (Offset p = groups.row_start[child]; p < groups.row_start[child + 1]; ++p) add(row[p]);
    }
    for (Index j = groups.first[s]; j < end; ++j) {
      for (const Index v : graph.neighbors(order[j])) add(place[v]);
    }
    // The rows of the last child are usually most of them, and come sorted.
    const auto rest = std::is_sorted_until(row.begin() + below, row.end());
    std::sort(rest, row.end());
    std::inplace_merge(row.begin() + below, rest, row.end());
    groups.row_start.push_back(std::ssize(row));
    if (std::ssize(row) > below) sibling[s] = std::exchange(last_child[group_of[row[below]]], s);
  }
  return groups;
}

Panels cut_into_panels(const Panels& groups) {
  Panels panels;
  for (Index s = 0; s < groups.count(); ++s) {
    const Offset width = groups.width(s), pieces = (width + kWidestPanel - 1) / kWidestPanel;
    for (Offset k = 0; k < pieces; ++k) {
      const auto rows = groups.rows(s).subspan(width * k / pieces);
      panels.row.insert(panels.row.end(), rows.begin(), rows.end());
      panels.row_start.push_back(std::ssize(panels.row));
      panels.first.push_back(groups.first[s] + static_cast<Index>(width * (k + 1) / pieces));
    }
  }
  return panels;
}

}  // namespace

Index Panels::starting_at(Index column) const {
  return static_cast<Index>(std::ranges::lower_bound(first, column) - first.begin());
}

Offset Panels::values(Index from, Index to) const {
  Offset total = 0;
  for (Index s = from; s < to; ++s) total += Offset{width(s)} * height(s);
  return total;
}

double Panels::scatter_work(Index from, Index to) const {
  double entries = 0;
  for (Index s = from; s < to; ++s) entries += 0.5 * std::pow(height(s) - width(s), 2);
  return tuning::kScatterWork * entries;
}

Supernodes find_supernodes(const Graph& graph, const Elimination& elimination,
                           std::span<const Index> breaks, std::span<const Sign> sign) {
  std::vector<Index> first = group_columns(elimination, breaks), order = elimination.order;
  for (std::size_t s = 1; !sign.empty() && s < first.size() && first[s] <= breaks.front(); ++s) {
    if (first[s] - first[s - 1] == 1) continue;
    std::stable_partition(order.begin() + first[s - 1], order.begin() + first[s],
                          [&](Index v) { return sign[v] > 0; });
  }
  Panels panels = cut_into_panels(list_rows(graph, order, std::move(first)));
  return {std::move(order), std::move(panels)};
}

}  // namespace ritzlp
