#include "model/matrix.hpp"

#include <numeric>

namespace ritzlp {

SparseMatrix transpose(const SparseMatrix& a) {
  SparseMatrix t;
  t.rows = a.columns();
  t.start.assign(static_cast<std::size_t>(a.rows) + 1, 0);
  t.index.resize(a.nonzeros());
  t.value.resize(a.nonzeros());
  for (Offset p = 0; p < a.nonzeros(); ++p) ++t.start[a.index[p] + 1];
  std::partial_sum(t.start.begin(), t.start.end(), t.start.begin());
  std::vector<Offset> next(t.start.begin(), t.start.end() - 1);
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const Offset q = next[a.index[p]]++;
      t.index[q] = j;
      t.value[q] = a.value[p];
    }
  }
  return t;
}

void renumber_rows(SparseMatrix& a, std::span<const Index> number, Index rows) {
  Offset kept = 0, p = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (; p < a.start[j + 1]; ++p) {
      a.value[kept] = a.value[p];
      a.index[kept] = number[a.index[p]];
      kept += a.index[kept] >= 0 ? 1 : 0;
    }
    a.start[j + 1] = kept;
  }
  a.index.resize(kept);
  a.value.resize(kept);
  a.rows = rows;
}

std::vector<double> multiply(const SparseMatrix& a, std::span<const double> x) {
  std::vector<double> y(a.rows, 0.0);
  for (Index j = 0; j < a.columns(); ++j) add_column_to(a, j, x[j], y.data());
  return y;
}

}  // namespace ritzlp
