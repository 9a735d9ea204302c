// Divides a spread graph among the ranks, so that they get equal weights and few edges are cut.
//
// The graph is coarsened where it lies, until it is small. METIS then halves it again and again,
// each half on another rank, so ranks that are near in the separator tree get neighbouring parts.
// On the way back to the finer graphs, vertices change sides wherever that cuts less.
#pragma once

#include <vector>

#include "partition/spread_graph.hpp"

namespace ritzlp {

// Collective. The rank of each own vertex.
std::vector<int> divide(const SpreadGraph& graph);

}  // namespace ritzlp
