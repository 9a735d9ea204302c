#include "triangular/dense_tail.hpp"

#include <algorithm>
#include <utility>

#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

// Against an entry with an index.
constexpr double kWorkPerEntry = 0.3;
// A smaller saving does not repay the copy of the rows, and a tail this far behind never recovers.
constexpr double kLeastSaving = 2000, kHopeless = 1e5;

Index first_dense(const SparseMatrix& columns, std::span<const Index> pivots) {
  std::vector<char> seen(columns.rows, 0);
  Index first = columns.columns(), rows = 0;
  double saving = 0, best = kLeastSaving;
  for (Index k = columns.columns() - 1; k >= 0 && saving > best - kHopeless; --k) {
    if (columns.length(k) == 0) continue;
    for (Offset p = columns.start[k]; p < columns.start[k + 1]; ++p) {
      if (std::exchange(seen[columns.index[p]], 1) == 0) ++rows;
    }
    saving += columns.length(k) - kWorkPerEntry * rows;
    seen[pivots[k]] = 1;
    ++rows;
    if (saving > best) {
      best = saving;
      first = k;
    }
  }
  return first;
}

template <class Value>
RITZLP_VECTORIZED void run_forward(const Value* value, Index pivots, Index rows, double* x) {
  for (Index k = 0; k < pivots; value += rows - ++k) {
    const double source = x[k];
    double* target = x + k + 1;
#pragma omp simd
    for (Index p = 0; p < rows - k - 1; ++p) target[p] -= value[p] * source;
  }
}

// `value` is the end of its array.
template <class Value>
RITZLP_VECTORIZED void run_backward(const Value* value, Index pivots, Index rows, double* x) {
  for (Index k = pivots - 1; k >= 0; --k) {
    const Index length = rows - k - 1;
    value -= length;
    const double* source = x + k + 1;
    // Sums side by side, so that no addition waits for the one before.
    Block sums{};
    Index p = 0;
    for (; p + kSweepBlock <= length; p += kSweepBlock) {
#pragma omp simd
      for (Index b = 0; b < kSweepBlock; ++b) sums[b] += value[p + b] * source[p + b];
    }
    double sum = 0;
    for (; p < length; ++p) sum += value[p] * source[p];
    for (const double part : sums) sum += part;
    x[k] -= sum;
  }
}

template <class Value>
RITZLP_VECTORIZED void run_forward_block(const Value* value, Index pivots,
                                         std::span<const Index> rows, double* x) {
  for (Index k = 0; k < pivots; ++k) {
    const auto length = static_cast<Index>(rows.size()) - k - 1;
    eliminate_block(rows[k], rows.data() + k + 1, value, length, x);
    value += length;
  }
}

template <class Value>
RITZLP_VECTORIZED void run_backward_block(const Value* value, Index pivots,
                                          std::span<const Index> rows, double* x) {
  for (Index k = pivots - 1; k >= 0; --k) {
    const auto length = static_cast<Index>(rows.size()) - k - 1;
    value -= length;
    substitute_block(rows[k], rows.data() + k + 1, value, length, x);
  }
}

}  // namespace

template <class Value>
Index DenseTail<Value>::assign(const SparseMatrix& columns, std::span<const Index> pivots) {
  const Index first = first_dense(columns, pivots);
  rows_.clear();
  value_.clear();
  std::vector<Index> place(first < columns.columns() ? columns.rows : 0, -1);
  const auto list = [&](Index i) {
    if (place[i] >= 0) return;
    place[i] = static_cast<Index>(rows_.size());
    rows_.push_back(i);
  };
  for (Index k = first; k < columns.columns(); ++k) {
    if (columns.length(k) > 0) list(pivots[k]);
  }
  pivots_ = static_cast<Index>(rows_.size());
  for (Offset p = columns.start[first]; p < columns.nonzeros(); ++p) list(columns.index[p]);

  for (Index k = first; k < columns.columns(); ++k) {
    if (columns.length(k) == 0) continue;
    const Offset origin = std::ssize(value_) - place[pivots[k]] - 1;
    value_.resize(origin + rows_.size());
    for (Offset p = columns.start[k]; p < columns.start[k + 1]; ++p) {
      value_[origin + place[columns.index[p]]] = static_cast<Value>(columns.value[p]);
    }
  }
  packed_.resize(rows_.size());
  return first;
}

template <class Value>
void DenseTail<Value>::gather(const double* x) const {
  for (std::size_t k = 0; k < rows_.size(); ++k) packed_[k] = x[rows_[k]];
}

template <class Value>
void DenseTail<Value>::forward(double* x) const {
  gather(x);
  run_forward(value_.data(), pivots_, static_cast<Index>(rows_.size()), packed_.data());
  for (std::size_t k = 0; k < rows_.size(); ++k) x[rows_[k]] = packed_[k];
}

template <class Value>
void DenseTail<Value>::backward(double* x) const {
  gather(x);
  run_backward(value_.data() + value_.size(), pivots_, static_cast<Index>(rows_.size()),
               packed_.data());
  for (Index k = 0; k < pivots_; ++k) x[rows_[k]] = packed_[k];
}

template <class Value>
void DenseTail<Value>::forward_block(double* x) const {
  run_forward_block(value_.data(), pivots_, rows_, x);
}

template <class Value>
void DenseTail<Value>::backward_block(double* x) const {
  run_backward_block(value_.data() + value_.size(), pivots_, rows_, x);
}

template <class Value>
double DenseTail<Value>::work() const {
  return kWorkPerEntry * static_cast<double>(value_.size()) +
         4.0 * static_cast<double>(rows_.size());
}

template class DenseTail<float>;
template class DenseTail<double>;

}  // namespace ritzlp
