// Counting sort.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Stable; key(item) lies in [0, keys).
template <class Key>
void sort_by_key(std::vector<Index>& items, Index keys, const Key& key) {
  std::vector<Index> next(static_cast<std::size_t>(keys) + 1, 0), sorted(items.size());
  for (const Index item : items) ++next[key(item) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Index item : items) sorted[next[key(item)]++] = item;
  items.swap(sorted);
}

inline std::vector<Index> index_range(Index begin, Index end) {
  std::vector<Index> items(end - begin);
  std::iota(items.begin(), items.end(), begin);
  return items;
}

inline std::vector<Index> inverse_permutation(std::span<const Index> order) {
  std::vector<Index> place(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) place[order[k]] = static_cast<Index>(k);
  return place;
}

}  // namespace ritzlp
