// Sparse Gaussian elimination of some rows of a set of columns:
//
//   [ B11  B12 ]   [ L1    ] [ D    ] [ U1  U2 ]
//   [ B21  B22 ] = [ L2  I ] [    S ] [     I  ],
//
// where the first block row is the rows [begin, end) and the elimination picks the columns of B11.
// A row that finds no usable pivot takes its own unit column, so the result is never singular.
#pragma once

#include <span>

#include "triangular/lu_factors.hpp"

namespace ritzlp {

// Rows with takes_unit[row] set get their unit column. No column has an entry above `begin`.
void eliminate_rows(const SparseMatrix& columns, Index begin, Index end,
                    std::span<const char> takes_unit, LuFactors& factors);

}  // namespace ritzlp
