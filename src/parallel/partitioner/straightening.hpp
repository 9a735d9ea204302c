// Moves columns between neighbouring ranks, so that fewer rows lie on the border.
//
// A cut that was made between clusters is ragged: in a model over time, it passes one commodity on
// one day and the next some days later, and no single move makes it shorter. So the columns near
// each cut go to one rank, which finds the least cut among them exactly.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "parallel/spread_model.hpp"
#include "sparse/graph.hpp"

namespace ritzlp {

// The ranks that have columns in a row.
struct RowRanks {
  int low = std::numeric_limits<int>::max(), high = -1;
  Index on_low = 0, on_high = 0, all = 0;

  void join(const RowRanks& other);
};

// Both are collective. `ties` has the rows of each column of the piece, as far as they count. A
// column without any may have any rank.
std::vector<RowRanks> find_row_ranks(const SpreadModel& spread, const Graph& ties,
                                     std::span<const int> rank);
void straighten(const SpreadModel& spread, const Graph& ties, std::span<int> rank);

}  // namespace ritzlp
