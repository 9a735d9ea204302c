#include "partition/row_ranks.hpp"

#include <algorithm>
#include <functional>

#include "tree/rank_tree.hpp"

namespace ritzlp {

void RowRanks::join(const RowRanks& other) {
  on_low = (low <= other.low ? on_low : 0) + (other.low <= low ? other.on_low : 0);
  on_high = (high >= other.high ? on_high : 0) + (other.high >= high ? other.on_high : 0);
  low = std::min(low, other.low);
  high = std::max(high, other.high);
  all += other.all;
}

std::vector<RowRanks> find_row_ranks(const SpreadModel& spread, const Graph& ties,
                                     std::span<const int> rank) {
  std::vector<RowRanks> rows(spread.local().model.rows());
  for (Index j = 0; j < ties.size(); ++j) {
    for (const Index i : ties.neighbors(j)) rows[i].join({rank[j], rank[j], 1, 1, 1});
  }
  spread.join_rows(std::span(rows), std::mem_fn(&RowRanks::join));
  return rows;
}

double longest_border_path(const SpreadModel& spread, std::span<const RowRanks> rows) {
  const RankTree tree(spread.team().size());
  std::vector<double> size(tree.size(), 0.0);
  for (const RowRanks& row : rows.first(spread.own_rows())) {
    if (row.low < row.high) ++size[tree.above(row.low, row.high)];
  }
  spread.team().reduce(size, MPI_SUM);
  for (int node = 1; node < tree.size(); ++node) size[node] += size[tree[node].parent];
  return std::ranges::max(size);
}

}  // namespace ritzlp
