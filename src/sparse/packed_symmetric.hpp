// A symmetric matrix of fixed pattern, laid out for products: one triangle, with columns of equal
// length side by side.
#pragma once

#include <vector>

#include "sparse/normal_matrix.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {

class PackedSymmetric {
 public:
  explicit PackedSymmetric(const SparseMatrix& pattern);

  void assign(const SymmetricMatrix& matrix);
  void multiply(const double* x, double* y) const;

  // Counted operations of a product.
  static double work(const SparseMatrix& pattern) {
    return 1.4 * static_cast<double>(pattern.nonzeros()) + 3.0 * pattern.rows;
  }

 private:
  std::vector<Run> runs_;
  std::vector<Index> column_, index_;
  std::vector<double> value_, diagonal_;
};

}  // namespace ritzlp
