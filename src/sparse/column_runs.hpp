// A loop over the columns of a matrix, unrolled where equal lengths are side by side.
#pragma once

#include <span>
#include <vector>

#include "sparse/unroll.hpp"

namespace ritzlp {

inline std::vector<Run> runs_of(const SparseMatrix& a) {
  std::vector<Run> runs;
  for (Index j = 0; j < a.columns(); ++j) extend(runs, a.length(j));
  return runs;
}

template <class Length>
struct ColumnView {
  const Index* index;
  const double* value;
  Length length;

  double dot(const double* y) const {
    double sum = 0;
    for (Index p = 0; p < length; ++p) sum += value[p] * y[index[p]];
    return sum;
  }
  // y += scale * this column.
  void add_to(double scale, double* __restrict y) const {
    for (Index p = 0; p < length; ++p) y[index[p]] += scale * value[p];
  }
};

// Calls visit(j, view of column j) in ascending order. `runs` is runs_of(a).
template <class Visit>
void for_each_column(const SparseMatrix& a, std::span<const Run> runs, Visit visit) {
  Index first = 0;
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      ColumnView<decltype(length)> column{a.index.data() + a.start[first],
                                          a.value.data() + a.start[first], length};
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
