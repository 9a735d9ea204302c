// Divides the columns in the order in which the model has them.
//
// A model over time is often written period by period. Cuts through that order are then straight,
// which cuts between the clusters of a coarse graph never are.
#pragma once

#include <span>
#include <vector>

#include "ordering/graph.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

// For each column, one more than its rows in `ties`.
std::vector<Offset> plain_weights(const Graph& ties);

// Collective. The rank of each column of the part, whose rows are in `ties`. The ranks get runs of
// nearly equal weight, and each cut lies where the fewest rows have columns on both sides. All
// weights are positive.
std::vector<int> divide_in_sequence(const SpreadModel& spread, const Graph& ties,
                                    std::span<const Offset> weight);

}  // namespace ritzlp
