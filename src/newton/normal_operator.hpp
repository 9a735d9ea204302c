// The normal-equations matrix M = A Theta A' + delta I, as a PETSc MATSHELL.
//
// M is the sum of one term a rank, over the rows which that rank sees. A product takes one exchange
// each way along the tree. A term is kept either assembled, which is faster where columns outnumber
// rows, or as its columns, which keeps small weights from drowning in the rounding of large ones.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "parallel/petsc.hpp"
#include "parallel/row_tree.hpp"
#include "sparse/packed_columns.hpp"
#include "sparse/packed_symmetric.hpp"

namespace ritzlp {

class NormalOperator {
 public:
  // Collective. `a` is this rank's columns. Both must outlive this object.
  NormalOperator(const RowTree& tree, const SparseMatrix& a);
  NormalOperator(const NormalOperator&) = delete;
  NormalOperator& operator=(const NormalOperator&) = delete;

  // Leaves out the columns whose leverage is under `negligible`; none if `leverage` is empty. The
  // caller then corrects for them with the true residual.
  void set_columns(std::span<const double> theta, double delta,
                   std::span<const float> leverage = {}, double negligible = 0);
  // The pattern is the same in every call.
  void set_assembled(const SymmetricMatrix& term);
  bool prefers_assembled(const SymmetricMatrix& term) const;

  Mat mat() const { return mat_; }
  double product_work() const { return work_; }

 private:
  void multiply(std::span<const double> x, std::span<double> y);

  const RowTree& tree_;
  const SparseMatrix& a_;
  // One at a time.
  std::optional<PackedColumns> columns_;
  std::optional<PackedSymmetric> assembled_;
  std::vector<double> in_, out_;
  double work_ = 0;
  MatHandle mat_;
};

}  // namespace ritzlp
