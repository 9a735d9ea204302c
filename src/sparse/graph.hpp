// The graph of a symmetric matrix, and its orderings.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "ritzlp/error.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Adjacency lists in both directions, without loops.
struct Graph {
  std::vector<Offset> start{0};
  std::vector<Index> neighbor;
  Index size() const { return static_cast<Index>(start.size()) - 1; }
};

// The starts, as the ordering libraries take them.
template <class Int>
std::vector<Int> narrow_starts(const Graph& graph) {
  if (graph.start.back() > std::numeric_limits<Int>::max() / 2) {
    throw RuntimeError("A A' has too many nonzeros for the ordering libraries' index width");
  }
  return {graph.start.begin(), graph.start.end()};
}

// The graph of A A'.
Graph row_graph(const SparseMatrix& a);

// Vertex k of the result is vertices[k].
Graph induced_subgraph(const Graph& graph, std::span<const Index> vertices);

// A fill-reducing order of the first `pivots` vertices; the others stay behind them.
std::vector<Index> minimum_degree_order(const Graph& graph, Index pivots);

}  // namespace ritzlp
