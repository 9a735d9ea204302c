// The controlled Cholesky preconditioner, P = S^-1 L D L' S^-1, where S scales M to a unit
// diagonal.
//
// Each rank factorizes its interior columns, border entries included, and each separator goes on
// from the sum of its children's Schur complements. That is the serial factorization in the order
// of the tree, so its quality does not fall with the number of ranks. With linking columns the
// matrix is the bordered K, and the rows' block of the inverse preconditions M.
//
// A root separator that has filled is shared among all ranks, and then loses no entry.
#pragma once

#include <vector>

#include "precond/ccf/controlled_cholesky.hpp"
#include "precond/ccf/shared_root.hpp"
#include "precond/shell.hpp"
#include "sparse/normal_matrix.hpp"
#include "triangular/sweep.hpp"

namespace ritzlp {

class Ccf final : public Shell {
 public:
  // Collective. M is the sum over the ranks of matrices whose strict lower triangle has `pattern`.
  // `sign` is that of each pivot, or empty if all are positive.
  Ccf(const RowTree& tree, const SparseMatrix& pattern, std::vector<Sign> sign = {});

  // Of FillControl::bytes, the factor may take this share. The dense block and the Schur
  // complements divide the rest.
  static constexpr double kFactorShare = 0.5;

  // Collective. `part` is this rank's term of M, and is left scaled. While a pivot comes out
  // negative, it starts again with more on the diagonal.
  void factorize(SymmetricMatrix& part, const FillControl& fill);

  void apply(double* x) const override;
  // Collective. The same for a right-hand side r that is the sum of all ranks' x, ghosts included.
  // `along` is the tree, perhaps with extra rows, which come out summed over the ranks. Every ghost
  // that this tree passes comes out valid.
  void apply_to_terms(const RowTree& along, double* x) const;
  Offset nonzeros() const override { return nonzeros_; }
  double waiting() const override { return apply_waiting_; }
  double factor_waiting() const { return factor_waiting_; }  // in the last factorize()

  // With a drop tolerance, each factorization learns from the last where M is nearly singular. This
  // says that the next M is on another scale altogether.
  void expect_new_scale();
  // Collective. What it has learnt: the mean over all rows of log10 (P^-1)_ii.
  double softness() const;

  double shift() const { return shift_; }
  double bytes() const { return bytes_; }  // that the last factorize() took, as the cap counts them
  int restarts() const { return restarts_; }  // in the last factorize()
  bool shares_root() const { return shares_root_; }

 private:
  // Counted operations along the longest path up to a node.
  struct Path {
    double factor = 0, sweep = 0;
  };

  template <class Self, class Visit>
  static void with_factor(Self& self, int level, const Visit& visit) {
    self.sign_.empty() ? visit(self.singles_[level]) : visit(self.doubles_[level]);
  }

  void scale(SymmetricMatrix& part);
  void add_linking_weight(const SparseMatrix& lower);
  FillControl share_of(FillControl fill, int level) const;
  void unscale(SparseMatrix& factor, Index begin) const;
  bool try_factorize(const SparseMatrix& lower, const FillControl& fill);
  bool wants_shared_root(int level, const FillControl& fill, Offset entries) const;
  bool factorize_root(std::span<const double> diagonal, SparseMatrix& first, SparseMatrix& second);
  Index root_begin() const { return tree_.begin(tree_.levels() - 1); }
  void strengthen_diagonal();
  void estimate_stiffness();
  void estimate_inverse_diagonal();

  const RowTree& tree_;
  RowTree busy_tree_;
  std::vector<Index> original_entries_;
  ControlledCholesky kernel_;
  SharedRoot root_;
  bool shares_root_ = false;
  std::vector<Sign> sign_;
  // By level. A linking column's pivot is a small difference of large sums, and needs doubles.
  std::vector<Sweep<float>> singles_;
  std::vector<Sweep<double>> doubles_;
  std::vector<double> scale_, inverse_pivot_;
  std::vector<double> unit_;              // the scaled diagonal
  std::vector<double> inverse_diagonal_;  // of the last P, unscaled
  std::vector<double> crowding_;  // a row's entries in M over the usual number, at least one
  std::vector<double> probes_;
  std::vector<float> stiffness_;
  std::uint64_t estimates_ = 0;
  Offset nonzeros_ = 0;
  bool rescaled_ = false;
  double shift_ = 0, compensation_ = 0, sweep_work_ = 0, bytes_ = 0;
  double factor_waiting_ = 0, apply_waiting_ = 0;
  int restarts_ = 0;
};

}  // namespace ritzlp
