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

// Column j of A times y.
inline double column_dot(const SparseMatrix& a, Index j, const double* y) {
  double sum = 0;
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) sum += a.value[p] * y[a.index[p]];
  return sum;
}

// y += scale * (column j of A).
inline void add_column_to(const SparseMatrix& a, Index j, double scale, double* y) {
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) y[a.index[p]] += scale * a.value[p];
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
