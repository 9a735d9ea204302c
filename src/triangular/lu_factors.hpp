// What the stages of the elimination in lu.hpp build together.
#pragma once

#include <functional>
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
  // May be empty, and may throw. It is told now and then how many entries the elimination holds.
  std::function<void(double)> watch;

  // Ends a step whose entries have been pushed to l and u.
  void close_step(Index row, Index column, double value) {
    pivot_row.push_back(row);
    pivot_column.push_back(column);
    pivot.push_back(value);
    l.end_column();
    u.end_column();
  }
};

}  // namespace ritzlp
