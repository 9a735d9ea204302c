// Sparse Gaussian elimination of some rows of a set of columns:
//
//   [ B11  B12 ]   [ L1    ] [ D    ] [ U1  U2 ]
//   [ B21  B22 ] = [ L2  I ] [    S ] [     I  ],
//
// where the first block row is the rows [begin, end) and the elimination picks the columns of B11.
// A row that finds no usable pivot takes its own unit column, so the result is never singular.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

inline constexpr Index kUnitColumn = -1;

// Pivots at most this large, on data scaled to one, are zero.
inline constexpr double kSmallestPivot = 1e-11;

struct LuFactors {
  // By step.
  std::vector<Index> pivot_row, pivot_column;
  std::vector<double> pivot;
  SparseMatrix l;  // column k: the multipliers of step k, by row
  SparseMatrix u;  // column k: the pivot row of step k over its pivot, by input column
  // S, and the input column behind each of its columns.
  SparseMatrix schur;
  std::vector<Index> schur_column;
  double work = 0;

  // Ends a step whose entries have been pushed to l and u.
  void close_step(Index row, Index column, double value) {
    pivot_row.push_back(row);
    pivot_column.push_back(column);
    pivot.push_back(value);
    l.end_column();
    u.end_column();
  }
};

// Rows with takes_unit[row] set get their unit column. No column has an entry above `begin`.
void eliminate_rows(const SparseMatrix& columns, Index begin, Index end,
                    std::span<const char> takes_unit, LuFactors& factors);

}  // namespace ritzlp
