#include "sparse/packed_columns.hpp"

#include <algorithm>

namespace ritzlp {
namespace {

template <class Value>
RITZLP_VECTORIZED void add_products(std::span<const Run> runs, const double* theta,
                                    const Index* index, const Value* value,
                                    const double* __restrict x, double* __restrict y) {
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      for (Index k = 0; k < run.count; ++k, index += length, value += length) {
        packed_add(index, value, length, *theta++ * packed_dot(index, value, length, x), y);
      }
    });
  }
}

}  // namespace

PackedColumns::PackedColumns(const SparseMatrix& a)
    : a_(a),
      single_(std::all_of(a.value.begin(), a.value.end(),
                          [](double value) { return static_cast<float>(value) == value; })),
      theta_(a.columns()) {
  std::size_t size = 0;
  for (Index j = 0; j < a.columns(); ++j) size += a.length(j) > 1 ? padded_length(a.length(j)) : 0;
  index_.resize(size);
  single_ ? floats_.resize(size) : doubles_.resize(size);
}

template <class Value>
void PackedColumns::pack(std::span<const double> theta, std::span<const float> leverage,
                         double negligible, Value* value) {
  runs_.clear();
  Offset entries = 0;
  Index columns = 0;
  for (Index j = 0; j < a_.columns(); ++j) {
    const Offset start = a_.start[j];
    const Index own = a_.length(j), length = padded_length(own);
    if (own < 2) {
      if (own == 1) diagonal_[a_.index[start]] += theta[j] * a_.value[start] * a_.value[start];
      continue;
    }
    // Written in any case and kept by moving on, since the test cannot be predicted.
    for (Index k = 0; k < length; ++k) {
      index_[entries + k] = a_.index[start + (k < own ? k : k - own)];
      value[entries + k] = static_cast<Value>(k < own ? a_.value[start + k] : 0);
    }
    theta_[columns] = theta[j];
    const Index keep = leverage.empty() || leverage[j] >= negligible ? 1 : 0;
    extend(runs_, length, keep);
    columns += keep;
    entries += keep * length;
  }
  entries_ = entries;
}

void PackedColumns::assign(std::span<const double> theta, double delta, Index rows,
                           std::span<const float> leverage, double negligible) {
  diagonal_.assign(a_.rows, 0.0);
  std::fill_n(diagonal_.begin(), rows, delta);
  single_ ? pack(theta, leverage, negligible, floats_.data())
          : pack(theta, leverage, negligible, doubles_.data());
}

void PackedColumns::multiply(const double* x, double* y) const {
  for (Index i = 0; i < a_.rows; ++i) y[i] = diagonal_[i] * x[i];
  single_ ? add_products(runs_, theta_.data(), index_.data(), floats_.data(), x, y)
          : add_products(runs_, theta_.data(), index_.data(), doubles_.data(), x, y);
}

}  // namespace ritzlp
