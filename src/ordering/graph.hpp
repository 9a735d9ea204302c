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
  std::span<const Index> neighbors(Index v) const {
    return {neighbor.data() + start[v], neighbor.data() + start[v + 1]};
  }
};

// An edge has the same weight in both directions, but for rounding.
struct WeightedGraph : Graph {
  std::vector<float> vertex_weight, edge_weight;
};

// Whether an ordering library with these indices has room for the graph and its own work space.
template <class Int>
bool fits_indices(const Graph& graph) {
  return graph.start.back() + 4 * Offset{graph.size()} <= std::numeric_limits<Int>::max() / 2;
}

// The graph of A A'. The `linking` columns form no cliques there: column linking[k] is the vertex
// a.rows + k, next to its rows.
Graph row_graph(const SparseMatrix& a, std::span<const Index> linking = {});

// The graph whose edges are the entries of these square patterns, each in one triangle only. An
// edge that several have is listed as often.
Graph symmetric_graph(std::span<const SparseMatrix* const> triangles);

// Vertex k of the result is vertices[k].
Graph induced_subgraph(const Graph& graph, std::span<const Index> vertices);

// Minimum degree sets aside the vertices of a higher degree, and puts them last.
double dense_degree(const Graph& graph);

// A fill-reducing order of the first `pivots` vertices; the others stay behind them. It is found
// with 64-bit indices where the graph needs them, or if `always_wide`.
std::vector<Index> minimum_degree_order(const Graph& graph, Index pivots, bool always_wide = false);

}  // namespace ritzlp
