// Moves columns between neighbouring ranks, so that fewer rows lie on the border.
//
// A cut that was made between clusters is ragged: in a model over time, it passes one commodity on
// one day and the next some days later, and no single move makes it shorter. So the columns near
// each cut go to one rank, which finds the least cut among them exactly.
#pragma once

#include <span>

#include "ordering/graph.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

// Collective. `ties` and `rank` are as for find_row_ranks(). So many columns will be split.
void straighten(const SpreadModel& spread, const Graph& ties, std::span<int> rank,
                double split_columns);

}  // namespace ritzlp
