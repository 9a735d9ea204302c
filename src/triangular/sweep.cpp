#include "triangular/sweep.hpp"

#include <algorithm>

#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// The nonempty eliminations before `end`, ordered by depth and then by length.
std::vector<Index> schedule(const SparseMatrix& columns, std::span<const Index> pivots, Index end) {
  // Eliminations move only within a window, which keeps the part of x in use in the cache.
  constexpr Index kWindow = 8192;
  std::vector<Index> ready(columns.rows, 0), depth(end), order;
  order.reserve(end);
  Index floor = 0, deepest = 0, longest = 0;
  for (Index k = 0; k < end; ++k) {
    if (k % kWindow == 0) floor = deepest;
    if (columns.length(k) == 0) continue;
    const Index next = (depth[k] = std::max(floor, ready[pivots[k]])) + 1;
    for (Offset p = columns.start[k]; p < columns.start[k + 1]; ++p) {
      ready[columns.index[p]] = std::max(ready[columns.index[p]], next);
    }
    deepest = std::max(deepest, next);
    longest = std::max(longest, columns.length(k));
    order.push_back(k);
  }
  sort_by_key(order, padded_length(longest) + 1,
              [&](Index k) { return padded_length(columns.length(k)); });
  sort_by_key(order, deepest, [&](Index k) { return depth[k]; });
  return order;
}

template <class Value>
RITZLP_VECTORIZED void run_forward(std::span<const Run> runs, const Index* pivot,
                                   const Index* index, const Value* value, double* x) {
  for (const Run& run : runs) {
    with_length(run.length, [&](auto length) {
      for (Index k = 0; k < run.count; ++k, index += length, value += length) {
        packed_add(index, value, length, -x[*pivot++], x);
      }
    });
  }
}

// The pointers are the ends of their arrays.
template <class Value>
RITZLP_VECTORIZED void run_backward(std::span<const Run> runs, const Index* pivot,
                                    const Index* index, const Value* value, double* x) {
  for (auto run = runs.rbegin(); run != runs.rend(); ++run) {
    with_length(run->length, [&](auto length) {
      for (Index k = 0; k < run->count; ++k) {
        index -= length;
        value -= length;
        const double sum = packed_dot(index, value, length, x);
        x[*--pivot] -= sum;
      }
    });
  }
}

template <class Value>
RITZLP_VECTORIZED void run_forward_block(std::span<const Run> runs, const Index* pivot,
                                         const Index* index, const Value* value, double* x) {
  for (const Run& run : runs) {
    for (Index k = 0; k < run.count; ++k, index += run.length, value += run.length) {
      eliminate_block(*pivot++, index, value, run.length, x);
    }
  }
}

template <class Value>
RITZLP_VECTORIZED void run_backward_block(std::span<const Run> runs, const Index* pivot,
                                          const Index* index, const Value* value, double* x) {
  for (auto run = runs.rbegin(); run != runs.rend(); ++run) {
    for (Index k = 0; k < run->count; ++k) {
      index -= run->length;
      value -= run->length;
      substitute_block(*--pivot, index, value, run->length, x);
    }
  }
}

}  // namespace

template <class Value>
void Sweep<Value>::assign(const SparseMatrix& columns, std::span<const Index> pivots) {
  const std::vector<Index> order = schedule(columns, pivots, tail_.assign(columns, pivots));
  std::size_t size = 0;
  for (const Index k : order) size += padded_length(columns.length(k));
  runs_.clear();
  pivot_.clear();
  index_.resize(size);
  value_.resize(size);
  Offset next = 0;
  for (const Index k : order) {
    const Index length = padded_length(columns.length(k));
    extend(runs_, length);
    pivot_.push_back(pivots[k]);
    const Offset end = next + length;
    for (Offset p = columns.start[k]; p < columns.start[k + 1]; ++p, ++next) {
      index_[next] = columns.index[p];
      value_[next] = static_cast<Value>(columns.value[p]);
    }
    for (; next < end; ++next) {
      index_[next] = pivots[k];
      value_[next] = 0;
    }
  }
}

template <class Value>
void Sweep<Value>::forward(double* x) const {
  run_forward(runs_, pivot_.data(), index_.data(), value_.data(), x);
  tail_.forward(x);
}

template <class Value>
void Sweep<Value>::backward(double* x) const {
  tail_.backward(x);
  run_backward(runs_, pivot_.data() + pivot_.size(), index_.data() + index_.size(),
               value_.data() + value_.size(), x);
}

template <class Value>
void Sweep<Value>::forward_block(double* x) const {
  run_forward_block(runs_, pivot_.data(), index_.data(), value_.data(), x);
  tail_.forward_block(x);
}

template <class Value>
void Sweep<Value>::backward_block(double* x) const {
  tail_.backward_block(x);
  run_backward_block(runs_, pivot_.data() + pivot_.size(), index_.data() + index_.size(),
                     value_.data() + value_.size(), x);
}

template class Sweep<float>;
template class Sweep<double>;

}  // namespace ritzlp
