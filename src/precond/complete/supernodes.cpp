#include "precond/complete/supernodes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ordering/parameters.hpp"
#include "precond/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// What a supernode costs an iteration, in its factorization and its solves.
double price(Index columns, Index rows_below) {
  const double width = columns, below = rows_below;
  const double products = width * (below * (below + width) / 2 + width * width / 6);
  return (is_small(columns, columns + rows_below) ? tuning::kSmallPanelWork : tuning::kPanelWork) +
         tuning::kStoredEntryWork * width * (below + width * 0.75) + tuning::kPanelRowWork * below +
         tuning::kScatterWork * below * (below + 1) / 2 + products / tuning::kProductsAnOperation;
}

// A supernode goes by the place of its last column, its *top*. Returns the top of each column.
//
// Each column takes in the supernodes of those children that cost less as a part of it, though they
// must then store zeros. The columns from the first break on keep their order, so there only a
// neighbour can be taken in.
std::vector<Index> merge_columns(const Elimination& e, std::span<const Index> breaks) {
  const auto size = static_cast<Index>(e.order.size());
  std::vector<Index> children = index_range(0, size), top = children, width(size, 1);
  std::erase_if(children, [&](Index j) { return e.parent[j] < 0; });
  std::ranges::reverse(children);
  sort_by_key(children, size, [&](Index j) { return size - 1 - e.count[j]; });
  sort_by_key(children, size, [&](Index j) { return e.parent[j]; });
  const auto level = [&](Index j) { return std::ranges::upper_bound(breaks, j); };
  for (const Index child : children) {
    const Index j = e.parent[child], both = width[j] + width[child];
    if (j >= breaks.front() && (child != j - width[j] || level(child) != level(j))) continue;
    if (price(both, e.count[j]) <=
        price(width[j], e.count[j]) + price(width[child], e.count[child])) {
      width[j] = both;
      top[child] = j;
    }
  }
  for (Index j = size - 1; j >= 0; --j) top[j] = top[top[j]];
  return top;
}

// The tops in their final sequence. Those before the column `movable` are rearranged within windows
// that fit into the cache. There they go by their height in the tree, so that children stay before
// parents, and then by shape.
std::vector<Index> arrange(const Elimination& e, std::span<const Index> top,
                           std::span<const Index> width, Index movable) {
  constexpr Offset kWindowEntries = 1 << 15;
  constexpr Index kShapes = kWidestSmall * (kMostBelowSmall + 1) + 1;
  const auto size = static_cast<Index>(top.size());
  std::vector<Index> tops, window(size), level(size, 0);
  Offset entries = 0;
  Index windows = 1;
  for (Index j = 0; j < movable; ++j) {
    if (top[j] != j) continue;
    tops.push_back(j);
    window[j] = windows - 1;
    if (e.parent[j] >= 0) {
      Index& above = level[top[e.parent[j]]];
      above = std::max(above, level[j] + 1);
    }
    entries += Offset{width[j]} * (width[j] + e.count[j]);
    if (entries > kWindowEntries) {
      entries = 0;
      ++windows;
    }
  }
  sort_by_key(tops, kShapes, [&](Index j) {
    return is_small(width[j], width[j] + e.count[j]) ? e.count[j] * kWidestSmall + width[j] - 1
                                                     : kShapes - 1;
  });
  sort_by_key(tops, size, [&](Index j) { return level[j]; });
  sort_by_key(tops, windows, [&](Index j) { return window[j]; });
  for (Index j = movable; j < size; ++j) {
    if (top[j] == j) tops.push_back(j);
  }
  return tops;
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
  const std::vector<Index> top = merge_columns(elimination, breaks);
  std::vector<Index> width(top.size(), 0), next(top.size()), first{0}, order(top.size());
  for (const Index j : top) ++width[j];
  for (const Index j : arrange(elimination, top, width, breaks.front())) {
    next[j] = first.back();
    first.push_back(first.back() + width[j]);
  }
  for (std::size_t k = 0; k < top.size(); ++k) order[next[top[k]]++] = elimination.order[k];
  for (std::size_t s = 1; !sign.empty() && s < first.size() && first[s] <= breaks.front(); ++s) {
    if (first[s] - first[s - 1] == 1) continue;
    std::stable_partition(order.begin() + first[s - 1], order.begin() + first[s],
                          [&](Index v) { return sign[v] > 0; });
  }
  Panels panels = cut_into_panels(list_rows(graph, order, std::move(first)));
  return {std::move(order), std::move(panels)};
}

}  // namespace ritzlp
