// Elimination of what the singletons leave: Markowitz's rule while it is sparse, then dense.
//
// Pivots are compared within their row. Rows that may not be pivots here cannot then block a step.
#pragma once

#include <vector>

#include "triangular/lu_factors.hpp"

namespace ritzlp {

// The active part of a matrix, renumbered.
struct Nucleus {
  SparseMatrix rows;               // its transpose
  Index pivots = 0;                // the first so many rows are to be eliminated
  std::vector<Index> row, column;  // the numbers that LuFactors uses
};

// Both add the remaining steps and the Schur complement.
void eliminate_nucleus(const Nucleus& nucleus, LuFactors& factors);
void eliminate_dense(const Nucleus& nucleus, LuFactors& factors);

// The Schur complement is a nucleus without pivots.
void store_schur(const Nucleus& nucleus, LuFactors& factors);

// Entries this small, on data scaled to one, are what rounding leaves of a cancellation.
inline constexpr double kCancelled = 1e-14;

}  // namespace ritzlp
