// Nested dissection of the rows of A into one interior a rank and a tree of separators.
//
// The node of ranks [first, last) has the children [first, middle) and [middle, last). No column
// has entries below both children, so each column lies on the path from one leaf to the root.
#pragma once

#include <vector>

#include "ordering/graph.hpp"

namespace ritzlp {

struct Dissection {
  struct Node {
    int first = 0, last = 0;  // its ranks
    int parent = -1;
    std::vector<Index> rows;  // a separator's are in elimination order
  };
  std::vector<Node> nodes;  // parents before children
  std::vector<int> leaf;    // by rank

  std::vector<int> node_of_vertices() const;
};

inline int middle_rank(int first, int last) { return first + (last - first + 1) / 2; }

// The work that each vertex of row_graph(a, linking) brings, in nonzeros. Most of a column's goes
// to those of its rows that have few entries. `linking` ascends.
std::vector<Index> vertex_weights(const SparseMatrix& a, std::span<const Index> linking = {});

// `weight` is the work that each row brings. Where a separator would be most of its part, the
// whole part becomes that separator, and the ranks below share only its columns.
Dissection dissect(const Graph& graph, std::span<const Index> weight, int ranks);

// Whether this is a dissection of row_graph(a, linking), whatever it was made of.
bool separates(const Dissection& dissection, const SparseMatrix& a, std::span<const Index> linking);

// The rank of each column: that of its interior rows, or else the least loaded one that sees it.
std::vector<int> assign_columns(const Dissection& dissection, const SparseMatrix& a);

}  // namespace ritzlp
