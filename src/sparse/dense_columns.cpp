#include "sparse/dense_columns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "sparse/lapack.hpp"
#include "sparse/sort.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

// BLAS gets this many columns at a time.
constexpr Index kBatch = 128;

double dense_work(double rows, double columns) {
  constexpr double kProductsAnOperation = 16;
  return rows * rows / 2 * (columns / kProductsAnOperation + 2) + rows * columns;
}

}  // namespace

DenseColumns::DenseColumns(const SparseMatrix& a) : a_(a), columns_(index_range(0, a.columns())) {
  std::erase_if(columns_, [&](Index j) { return a.length(j) <= kLongestUnrolled; });
  std::ranges::stable_sort(columns_, std::greater(), [&](Index j) { return a.length(j); });
  std::vector<char> is_filled(a.rows, 0);
  double sparse_work = 0, rows = 0, best_saving = 0;
  std::size_t best = 0;
  for (std::size_t k = 0; k < columns_.size(); ++k) {
    const Index j = columns_[k];
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      rows += 1 - std::exchange(is_filled[a.index[p]], 1);
    }
    sparse_work += 0.5 * a.length(j) * (a.length(j) - 1);
    const double saving = sparse_work - dense_work(rows, static_cast<double>(k + 1));
    if (saving <= best_saving) continue;
    best_saving = saving;
    best = k + 1;
  }
  columns_.resize(best);
  if (best == 0) return;
  std::ranges::sort(columns_);
  place_.assign(a.rows, -1);
  for (const Index j : columns_) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) place_[a.index[p]] = 0;
  }
  for (Index i = 0; i < a.rows; ++i) {
    if (place_[i] < 0) continue;
    place_[i] = static_cast<Index>(rows_.size());
    rows_.push_back(i);
  }
}

double DenseColumns::work() const {
  return dense_work(static_cast<double>(rows_.size()), static_cast<double>(columns_.size()));
}

void DenseColumns::add_products(std::span<const double> theta, SparseMatrix& lower) {
  const auto size = static_cast<Index>(rows_.size());
  std::vector<double> negated(Offset{size} * size, 0.0), batch(Offset{size} * kBatch);
  for (auto rest = columns(); !rest.empty();) {
    const auto count = static_cast<Index>(std::min<std::size_t>(kBatch, rest.size()));
    std::ranges::fill(batch, 0.0);
    for (Index k = 0; k < count; ++k) {
      const Index j = rest[k];
      const double scale = std::sqrt(theta[j]);
      double* column = batch.data() + Offset{k} * size;
      for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) {
        column[place_[a_.index[p]]] = scale * a_.value[p];
      }
    }
    lapack::subtract_square(size, count, batch.data(), negated.data(), size);
    rest = rest.subspan(count);
  }
  for (Index k = 0; k < size; ++k) {
    const double* column = negated.data() + Offset{k} * size;
    for (Offset p = lower.start[rows_[k]]; p < lower.start[rows_[k] + 1]; ++p) {
      if (const Index place = place_[lower.index[p]]; place >= 0) lower.value[p] -= column[place];
    }
  }
}

}  // namespace ritzlp
