// A loop over the columns of a matrix, unrolled where equal lengths are side by side.
#pragma once

#include <span>
#include <vector>

#include "model/matrix.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {

inline std::vector<Run> runs_of(const SparseMatrix& a) {
  std::vector<Run> runs;
  for (Index j = 0; j < a.columns(); ++j) extend(runs, a.length(j));
  return runs;
}

// Calls visit(j, view of column j) in ascending order. `runs` is runs_of(a).
template <class Visit>
RITZLP_VECTORIZED void for_each_column(const SparseMatrix& a, std::span<const Run> runs,
                                       Visit visit) {
  Index first = 0;
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      auto column = view_column(a, first, length);
      for (Index j = first, end = first + run.count; j < end; ++j) {
        visit(j, column);
        column.index += length;
        column.value += length;
      }
    });
    first += run.count;
  }
}

}  // namespace ritzlp
