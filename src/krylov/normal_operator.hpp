// The normal-equations matrix M = A Theta A' + delta I, as a PETSc MATSHELL.
//
// M is the sum of one term a rank, over the rows which that rank sees. A product takes one exchange
// each way along the tree. A term is kept either assembled, which is faster where columns outnumber
// rows, or as its columns, which keeps small weights from drowning in the rounding of large ones.
//
// With linking columns, A = [S D], vectors are pairs (y, w), and w has an entry for each of D's
// columns. There are then two ways to form D Theta D' y:
//
//   carried:   (y, w) -> (S Theta S' y + delta y + D w, 0)
//   computed:  (y, w) -> (M y, w)
//
// The first needs w = Theta D' y in every vector that CG multiplies. A complete factor of the
// bordered matrix gives that, and more accurately than Theta times a long sum ever could. CG's
// inner products, and so its Ritz values, are those of CG on M either way.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "comm/petsc.hpp"
#include "sparse/packed_columns.hpp"
#include "sparse/packed_symmetric.hpp"
#include "tree/linking_columns.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

enum class LinkingMode { kComputed, kCarried };

class NormalOperator {
 public:
  // Collective. `a` is this rank's columns. All must outlive this object.
  NormalOperator(const RowTree& tree, const SparseMatrix& a, const LinkingColumns& linking);
  NormalOperator(const NormalOperator&) = delete;
  NormalOperator& operator=(const NormalOperator&) = delete;

  // `theta` stays valid until the next call. Leaves out the columns whose leverage is under
  // `negligible`; none if `leverage` is empty. The caller then corrects for them with the true
  // residual.
  void set_columns(std::span<const double> theta, double delta,
                   std::span<const float> leverage = {}, double negligible = 0);
  // The same with all columns, straight from A, for products too few to repay a layout of their
  // own.
  void set_plain_columns(std::span<const double> theta, double delta);
  // The pattern is the same in every call.
  void set_assembled(const SymmetricMatrix& term);
  bool prefers_assembled(const SymmetricMatrix& term) const;

  // Every product from now on has this term of a diagonal matrix added. Empty for none.
  void set_lift(std::vector<double> lift) { lift_ = std::move(lift); }

  void set_mode(LinkingMode mode) { mode_ = mode; }
  LinkingMode mode() const { return mode_; }
  const LinkingColumns& linking() const { return linking_; }
  // Collective. In the computed mode, makes w = Theta D' y in a row vector with valid ghosts.
  void complete_pair(double* pair) const;

  // Marks the entries of a row vector that this rank's term reads or writes.
  std::vector<char> rows_of_term() const;
  // y is this rank's term times x. Both are row vectors, and nothing is exchanged.
  void multiply_term(const double* x, double* y);

  Mat mat() const { return mat_; }
  double product_work() const { return work_; }

 private:
  void multiply(Vec x_vec, Vec y_vec);

  const RowTree& tree_;
  const SparseMatrix& a_;
  const std::vector<Run> runs_;
  const LinkingColumns& linking_;
  RowTree narrow_tree_;  // for products
  LinkingMode mode_ = LinkingMode::kComputed;
  std::span<const double> theta_;
  // One at a time.
  std::optional<double> plain_delta_;
  std::optional<PackedColumns> columns_;
  std::optional<PackedSymmetric> assembled_;
  std::vector<double> lift_;
  std::vector<double> in_, out_;  // empty until a product must copy
  double work_ = 0;
  MatHandle mat_;
};

}  // namespace ritzlp
