// The linking columns of A: those that stay whole, as vertices of the bordered matrix
//
//   K = [ S Theta_S S'       D       ]
//       [      D'       -Theta_D^-1  ],    A = [S D],
//
// because their cliques in A A' would fill the factor. Columns that Q couples link too, and their
// block of Q is then subtracted from the last block of K.
#pragma once

#include <optional>
#include <vector>

#include "ordering/dissection.hpp"
#include "ordering/form_plan.hpp"
#include "ordering/graph.hpp"

namespace ritzlp {

struct Linking {
  std::vector<Index> columns;         // ascending
  std::vector<Index> order;           // of K by minimum degree, if the plan has had to find it
  SparseMatrix coupling{};            // Q's strict lower triangle among them, or no columns
  std::optional<Dissection> draft{};  // of a K that is likely to be this one
};

// `a` is the matrix of the planned form, which may have gained slacks since.
Linking linking_of(const SparseMatrix& a, FormPlan plan);

// Plans for `a` as it is.
Linking choose_linking(const SparseMatrix& a);

// The columns in `products`, a strict lower triangle over the first of a's, and those that a plan
// for the others adds.
Linking coupled_linking(const SparseMatrix& a, const SparseMatrix& products);

// The graph of K.
Graph bordered_graph(const SparseMatrix& a, const Linking& linking);

}  // namespace ritzlp
