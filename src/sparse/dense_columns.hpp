// The part of A diag(theta) A' that comes from columns which fill much of the same few rows. BLAS
// forms it faster, zeros and all, than a loop over the nonzeros does.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

class DenseColumns {
 public:
  // Takes as many of the longest columns as saves most work, which is often none. `a` must outlive
  // this object.
  explicit DenseColumns(const SparseMatrix& a);

  std::span<const Index> columns() const { return columns_; }
  // In counted operations.
  double work() const;

  // Adds their products to a strict lower triangle, whose pattern has them all.
  void add_products(std::span<const double> theta, SparseMatrix& lower);

 private:
  const SparseMatrix& a_;
  std::vector<Index> columns_, rows_;  // the rows ascend
  std::vector<Index> place_;           // of each row of A among rows_, or -1
};

}  // namespace ritzlp
