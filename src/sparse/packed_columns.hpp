// A diag(theta) A' + delta I as a product, laid out for one pass over the columns.
#pragma once

#include <span>
#include <vector>

#include "sparse/unroll.hpp"

namespace ritzlp {

class PackedColumns {
 public:
  // `a` must outlive this object. It is fastest if columns of equal length are side by side.
  explicit PackedColumns(const SparseMatrix& a);

  // delta goes to the first `rows` of the diagonal. Columns whose leverage is under `negligible`
  // are left out; none if `leverage` is empty.
  void assign(std::span<const double> theta, double delta, Index rows,
              std::span<const float> leverage, double negligible);
  void multiply(const double* x, double* y) const;

  // Counted operations of a product, with so many entries in columns of two or more.
  static double work(Offset entries, Index rows) {
    return 1.5 * static_cast<double>(entries) + rows;
  }
  double work() const { return work(entries_, a_.rows); }

 private:
  template <class Value>
  void pack(std::span<const double> theta, std::span<const float> leverage, double negligible,
            Value* value);

  const SparseMatrix& a_;
  bool single_;  // every entry of A is a float, so half the bytes lose nothing
  std::vector<Run> runs_;
  std::vector<Index> index_;
  std::vector<float> floats_;
  std::vector<double> doubles_, theta_;
  std::vector<double> diagonal_;  // delta, and the columns with one entry
  Offset entries_ = 0;
};

}  // namespace ritzlp
