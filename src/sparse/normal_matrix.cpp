#include "sparse/normal_matrix.hpp"

#include <numeric>

#include "model/matrix.hpp"

namespace ritzlp {

NormalMatrix::NormalMatrix(const SparseMatrix& a, SparseMatrix border)
    : a_(a), runs_(runs_of(a)), border_(std::move(border)), row_start_(a.rows + 1, 0) {
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p + 1 < a.start[j + 1]; ++p) ++row_start_[a.index[p] + 1];
    work_ += 0.5 * a.length(j) * (a.length(j) + 7);
  }
  std::partial_sum(row_start_.begin(), row_start_.end(), row_start_.begin());
  row_entry_.resize(row_start_.back());
  std::vector<Offset> next(row_start_);
  for (Index j = 0; j < a.columns(); ++j) {
    for (Index k = 0; k + 1 < a.length(j); ++k)
      row_entry_[next[a.index[a.start[j] + k]]++] = {j, k};
  }

  SparseMatrix& lower = matrix_.lower;
  lower.rows = a.rows;
  std::vector<Index> seen(a.rows, -1);
  for (Index i = 0; i < a.rows; ++i) {
    for (Offset p = row_start_[i]; p < row_start_[i + 1]; ++p) {
      const auto [j, place] = row_entry_[p];
      for (Offset q = a.start[j] + place + 1; q < a.start[j + 1]; ++q) {
        if (seen[a.index[q]] != i) lower.index.push_back(a.index[q]);
        seen[a.index[q]] = i;
      }
    }
    if (i < border_.columns()) {
      lower.index.insert(lower.index.end(), border_.index.begin() + border_.start[i],
                         border_.index.begin() + border_.start[i + 1]);
    }
    lower.end_column();
  }
  lower.index.shrink_to_fit();
  lower.value.resize(lower.index.size());
}

double NormalMatrix::assemble(std::span<const double> theta) {
  const SparseMatrix& a = a_;
  matrix_.diagonal.assign(a.rows, 0.0);
  for_each_column(a, runs_, [=, diagonal = matrix_.diagonal.data()](Index j, auto column) {
    for (Index p = 0; p < column.length; ++p) {
      diagonal[column.index[p]] += theta[j] * column.value[p] * column.value[p];
    }
  });
  SparseMatrix& lower = matrix_.lower;
  std::vector<double> column(a.rows, 0.0);
  for (Index i = 0; i < a.rows; ++i) {
    for (Offset p = row_start_[i]; p < row_start_[i + 1]; ++p) {
      const auto [j, place] = row_entry_[p];
      const Offset own = a.start[j] + place;
      const double scale = theta[j] * a.value[own];
      for (Offset q = own + 1; q < a.start[j + 1]; ++q) column[a.index[q]] += scale * a.value[q];
    }
    if (i < border_.columns()) add_column_to(border_, i, 1, column.data());
    for (Offset p = lower.start[i]; p < lower.start[i + 1]; ++p) {
      lower.value[p] = column[lower.index[p]];
      column[lower.index[p]] = 0;
    }
  }
  return work_ + static_cast<double>(border_.nonzeros());
}

}  // namespace ritzlp
