// The graph of a symmetric matrix, and its orderings.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Adjacency lists in both directions, without loops.
struct Graph {
  std::vector<Offset> start{0};
  std::vector<Index> neighbor;
  Index size() const { return static_cast<Index>(start.size()) - 1; }
};

// The graph of A A'.
Graph row_graph(const SparseMatrix& a);

// Vertex k of the result is vertices[k].
Graph induced_subgraph(const Graph& graph, std::span<const Index> vertices);

// A fill-reducing order of the first `pivots` vertices; the others stay behind them.
std::vector<Index> minimum_degree_order(const Graph& graph, Index pivots);

struct Bisection {
  std::vector<Index> left, right, separator;
};

// A vertex separator that leaves about `left_share` of the weight on the left.
Bisection bisect(const Graph& graph, std::span<const Index> weight, double left_share);

}  // namespace ritzlp
