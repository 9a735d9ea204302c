// The normal-equations matrix M = A Theta A' + delta I, as a PETSc MATSHELL over the distributed A.
//
// A product makes one pass over a packed copy of the columns, and one exchange each way along the
// tree. Columns that count for nothing may be left out of the copy; the caller then corrects for
// them with the true residual.
#pragma once

#include <span>
#include <vector>

#include "parallel/petsc.hpp"
#include "parallel/row_tree.hpp"

namespace ritzlp {

class NormalOperator {
 public:
  // Collective. `a` is this rank's columns. Both must outlive this object.
  NormalOperator(const RowTree& tree, const SparseMatrix& a);
  NormalOperator(const NormalOperator&) = delete;
  NormalOperator& operator=(const NormalOperator&) = delete;

  // Leaves out the columns whose leverage is under `negligible`; none if `leverage` is empty.
  void set(std::span<const double> theta, double delta, std::span<const float> leverage = {},
           double negligible = 0);

  Mat mat() const { return mat_; }
  double product_work() const { return work_; }

 private:
  struct Run {
    Index length, count;
  };
  void multiply(std::span<const double> x, std::span<double> y);

  const RowTree& tree_;
  const SparseMatrix& a_;
  bool single_;  // every entry of A is a float, so half the bytes lose nothing
  std::vector<Run> runs_;
  std::vector<Index> index_;
  std::vector<float> floats_;
  std::vector<double> doubles_, theta_;
  std::vector<double> diagonal_;  // delta, and the columns with one entry
  std::vector<double> in_, out_;
  double work_ = 0;
  MatHandle mat_;
};

}  // namespace ritzlp
