// Serial operations on a SparseMatrix.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// The columns of the result have ascending indices.
SparseMatrix transpose(const SparseMatrix& a);

// A x.
std::vector<double> multiply(const SparseMatrix& a, std::span<const double> x);

// Row i becomes number[i], of `rows`. Entries whose number is negative go.
void renumber_rows(SparseMatrix& a, std::span<const Index> number, Index rows);

// One column of a matrix. `Length` is Index, or a constant where a loop is to be unrolled.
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

// `length` is that of column j.
template <class Length>
ColumnView<Length> view_column(const SparseMatrix& a, Index j, Length length) {
  return {a.index.data() + a.start[j], a.value.data() + a.start[j], length};
}

// Column j of A times y.
inline double column_dot(const SparseMatrix& a, Index j, const double* y) {
  return view_column(a, j, a.length(j)).dot(y);
}

// y += scale * (column j of A).
inline void add_column_to(const SparseMatrix& a, Index j, double scale, double* y) {
  view_column(a, j, a.length(j)).add_to(scale, y);
}

// Appends column j of `from` to `to`.
inline void copy_column(const SparseMatrix& from, Index j, SparseMatrix& to) {
  for (Offset p = from.start[j]; p < from.start[j + 1]; ++p) to.push(from.index[p], from.value[p]);
  to.end_column();
}

// Leaves no columns, and keeps the storage.
inline void reset(SparseMatrix& a, Index rows) {
  a.rows = rows;
  a.start.assign(1, 0);
  a.index.clear();
  a.value.clear();
}

}  // namespace ritzlp
