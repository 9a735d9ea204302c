// The last eliminations of a Sweep, where they are nearly full: a trapezoid stored without indices.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

template <class Value>
class DenseTail {
 public:
  // Takes as many of the last eliminations as are cheaper dense, and returns the first of them.
  Index assign(const SparseMatrix& columns, std::span<const Index> pivots);

  // As in Sweep.
  void forward(double* x) const;
  void backward(double* x) const;
  void forward_block(double* x) const;
  void backward_block(double* x) const;

  double work() const;

 private:
  void gather(const double* x) const;

  Index pivots_ = 0;
  std::vector<Index> rows_;   // the pivots in order, then the other rows with entries
  std::vector<Value> value_;  // column k has an entry for each of rows_ after the k-th
  mutable std::vector<double> packed_;
};

}  // namespace ritzlp
