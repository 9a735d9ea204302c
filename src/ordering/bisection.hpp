// Vertex separators, edge cuts, and the order that repeating them gives, by METIS. A graph that is
// too large for its indices is left undivided, and in the order that it has.
#pragma once

#include "ordering/graph.hpp"

namespace ritzlp {

struct Bisection {
  std::vector<Index> left, right, separator;
};

// A vertex separator that leaves about `left_share` of the weight on the left.
Bisection bisect(const Graph& graph, std::span<const Index> weight, double left_share);

// Cuts edges of little weight, so that about `left_share` of the vertices' weight is on the left.
// Marks the vertices on the right.
std::vector<char> cut_edges(const WeightedGraph& graph, double left_share);

// A nested-dissection order of all vertices.
std::vector<Index> nested_dissection_order(const Graph& graph);

}  // namespace ritzlp
