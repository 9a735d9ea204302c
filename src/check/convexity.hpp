// Writes a convex Q as a sum of squares, which proves it convex:
//
//   x' Q x = sum of diagonal_j x_j^2 + sum of weight_k (column k of F times x)^2.
//
// Each connected block of Q is scaled to a unit diagonal and factorized by Cholesky's method: a
// dense one with pivoting, which finds its rank, and a sparse one in a minimum-degree order.
// Eigenvalues of the scaled block down to about -1e-10 are taken for the rounding of zero.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Of -Q if the model maximizes, so no number in `diagonal` or `weight` is negative.
struct Squares {
  std::vector<double> diagonal, weight;
  SparseMatrix f;
  // If Q is not convex, a column that shows it. The rest is then incomplete.
  std::optional<Index> witness;
};

// Not collective. Q is symmetric.
Squares as_squares(const Model& model);

// The sentence that refuses such a Q.
std::string not_convex(const Model& model, const std::string& witness);

}  // namespace ritzlp
