// Chooses the linking columns of A: those that stay whole, as vertices of the bordered matrix
//
//   K = [ S Theta_S S'       D       ]
//       [      D'       -Theta_D^-1  ],    A = [S D],
//
// because their cliques in A A' would fill the factor. Sets of the longest columns are compared by
// the price of K's complete factor.
#pragma once

#include <optional>
#include <vector>

#include "ordering/graph.hpp"

namespace ritzlp {

struct Linking {
  std::vector<Index> columns;  // ascending
  // K's graph and a minimum-degree order of it, each only if the choice had to find it.
  std::optional<Graph> graph;
  std::vector<Index> order;
};

Linking choose_linking(const SparseMatrix& a);

}  // namespace ritzlp
