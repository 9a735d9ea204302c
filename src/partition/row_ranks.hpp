// Which rows a division of the columns puts on the border.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "ordering/graph.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

// The ranks that have columns in a row.
struct RowRanks {
  int low = std::numeric_limits<int>::max(), high = -1;
  Index on_low = 0, on_high = 0, all = 0;

  void join(const RowRanks& other);
};

// Collective. `ties` has the rows of each column of the part, as far as they count. A column
// without any may have any rank.
std::vector<RowRanks> find_row_ranks(const SpreadModel& spread, const Graph& ties,
                                     std::span<const int> rank);

// Collective. The most border rows on a path from a leaf of the separator tree to its root. Every
// sweep of the tree takes as long as that path.
double longest_border_path(const SpreadModel& spread, std::span<const RowRanks> rows);

}  // namespace ritzlp
