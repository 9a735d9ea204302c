// Divides the columns in the order in which the model has them.
//
// A model over time is often written period by period. Cuts through that order are then straight,
// which cuts between the clusters of a coarse graph never are.
#pragma once

#include <vector>

#include "parallel/spread_model.hpp"
#include "sparse/graph.hpp"

namespace ritzlp {

// Collective. The rank of each column of the piece, whose rows are in `ties`. The ranks get nearly
// equal runs, and each cut lies where the fewest rows have columns on both sides.
std::vector<int> divide_in_sequence(const SpreadModel& spread, const Graph& ties);

}  // namespace ritzlp
