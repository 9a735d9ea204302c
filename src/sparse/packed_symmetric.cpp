#include "sparse/packed_symmetric.hpp"

#include <algorithm>

#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// Columns move only this far, which keeps the part of x in use in the cache.
constexpr Index kWindow = 4096;

RITZLP_VECTORIZED void add_triangles(std::span<const Run> runs, const Index* column,
                                     const Index* index, const double* value,
                                     const double* __restrict x, double* __restrict y) {
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      for (Index k = 0; k < run.count; ++k, index += length, value += length, ++column) {
        const double own = x[*column];
        double even = 0, odd = 0;
        const auto term = [&](Index p) {
          y[index[p]] += value[p] * own;
          return value[p] * x[index[p]];
        };
        Index p = 0;
        for (; p + 4 <= length; p += 4) {
          even += term(p);
          odd += term(p + 1);
          even += term(p + 2);
          odd += term(p + 3);
        }
        if constexpr (!std::is_same_v<decltype(length), Index>) {
          for (; p < length; ++p) even += term(p);
        }
        y[*column] += even + odd;
      }
    });
  }
}

}  // namespace

PackedSymmetric::PackedSymmetric(const SparseMatrix& pattern)
    : column_(index_range(0, pattern.columns())) {
  std::erase_if(column_, [&](Index j) { return pattern.length(j) == 0; });
  sort_by_key(column_, pattern.rows + 4, [&](Index j) { return padded_length(pattern.length(j)); });
  sort_by_key(column_, pattern.rows / kWindow + 1, [](Index j) { return j / kWindow; });
  for (const Index j : column_) {
    const Index length = padded_length(pattern.length(j));
    extend(runs_, length);
    index_.insert(index_.end(), pattern.index.begin() + pattern.start[j],
                  pattern.index.begin() + pattern.start[j + 1]);
    index_.insert(index_.end(), length - pattern.length(j), j);
  }
  value_.assign(index_.size(), 0.0);
}

void PackedSymmetric::assign(const SymmetricMatrix& matrix) {
  diagonal_ = matrix.diagonal;
  const SparseMatrix& lower = matrix.lower;
  double* next = value_.data();
  for (const Index j : column_) {
    std::copy_n(lower.value.data() + lower.start[j], lower.length(j), next);
    next += padded_length(lower.length(j));
  }
}

void PackedSymmetric::multiply(const double* x, double* y) const {
  for (std::size_t i = 0; i < diagonal_.size(); ++i) y[i] = diagonal_[i] * x[i];
  add_triangles(runs_, column_.data(), index_.data(), value_.data(), x, y);
}

}  // namespace ritzlp
