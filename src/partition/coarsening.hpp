// One step from a spread graph to a smaller one, whose vertices are clusters of tight neighbours.
#pragma once

#include <vector>

#include "partition/spread_graph.hpp"

namespace ritzlp {

struct Coarsening {
  SpreadGraph graph;
  std::vector<Index> cluster;  // of each own vertex of the finer graph, in the whole coarse graph
};

// Collective. Clusters may cross ranks, so the result does not depend on the order of the rows for
// its quality. Two vertices whose weights add up to more than `heaviest` do not join each other.
Coarsening coarsen(const SpreadGraph& fine, double heaviest);

}  // namespace ritzlp
