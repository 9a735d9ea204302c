// The controlled Cholesky preconditioner, P = S^-1 L D L' S^-1, where S scales M to a unit
// diagonal.
//
// Each rank factorizes its interior columns, border entries included, and each separator goes on
// from the sum of its children's Schur complements. That is the serial factorization in the order
// of the tree, so its quality does not fall with the number of ranks.
#pragma once

#include <vector>

#include "precond/shell.hpp"
#include "sparse/controlled_cholesky.hpp"
#include "sparse/normal_matrix.hpp"
#include "sparse/sweep.hpp"

namespace ritzlp {

class Ccf final : public Shell {
 public:
  // Collective. M is the sum over the ranks of matrices whose strict lower triangle has `pattern`.
  Ccf(const RowTree& tree, const SparseMatrix& pattern);

  // Collective. `part` is this rank's term of M, and is left scaled. While a pivot comes out
  // negative, it starts again with more on the diagonal.
  void factorize(SymmetricMatrix& part, const FillControl& fill);

  void apply(double* x) const override;
  Offset nonzeros() const override { return nonzeros_; }

  // With a drop tolerance, each factorization learns from the last where M is nearly singular. This
  // says that the next M is on another scale altogether.
  void expect_new_scale();

  double shift() const { return shift_; }
  int restarts() const { return restarts_; }  // in the last factorize()

 private:
  void scale(SymmetricMatrix& part);
  void unscale(SparseMatrix& factor, Index begin) const;
  bool try_factorize(const SparseMatrix& lower, const FillControl& fill);
  void strengthen_diagonal();
  void estimate_stiffness();
  void estimate_inverse_diagonal();

  const RowTree& tree_;
  RowTree busy_tree_;
  std::vector<Index> original_entries_;
  ControlledCholesky kernel_;
  std::vector<Sweep<float>> factor_;  // by level
  std::vector<double> scale_, inverse_pivot_;
  std::vector<double> inverse_diagonal_;  // of the last P, unscaled
  std::vector<double> crowding_;  // a row's entries in M over the usual number, at least one
  std::vector<double> probes_;
  std::vector<float> stiffness_;
  std::uint64_t estimates_ = 0;
  Offset nonzeros_ = 0;
  bool rescaled_ = false;
  double shift_ = 0, compensation_ = 0, sweep_work_ = 0;
  int restarts_ = 0;
};

}  // namespace ritzlp
