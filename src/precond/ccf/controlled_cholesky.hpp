// The controlled Cholesky factorization of the leading columns of a symmetric matrix:
//
//   [ M11  M21' ]     [ L1    ] [ D    ] [ L1'  L2' ]
//   [ M21  M22  ]  ~  [ L2  I ] [    S ] [       I  ].
//
// Column j of L keeps at most its t_j + eta entries of largest magnitude. S is the Schur complement
// of what was kept, so a factorization can go on with it elsewhere. With a drop tolerance, S too
// loses its smallest entries.
//
// The matrix may be quasi-definite, with a negative pivot for each linking column. The entries in
// those rows and columns are kept for as long as memory lasts, so the linking columns act in full.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "precond/ccf/update_lists.hpp"
#include "ritzlp/model.hpp"
#include "sparse/bit_queue.hpp"
#include "triangular/dense_cholesky.hpp"

namespace ritzlp {

struct FillControl {
  int eta = 0;
  // Zero gives the plain method. Otherwise an entry is measured against the references of its row
  // and column, and goes if it is under `drop`, however much room there is. Part of what goes is
  // made up for on the diagonal, and a trailing block that is cheaper dense is eliminated before it
  // is thinned.
  double drop = 0;
  // The most memory. Ccf takes this for all that it holds, and ControlledCholesky for its factor.
  double bytes = kInfinity;
  // Past this much work the drop tolerance grows, so that the rest comes cheaper.
  double work = kInfinity;
  // The most that the dense block and the Schur complement may take. Ccf sets both.
  double block_bytes = kInfinity, schur_bytes = kInfinity;

  // An entry takes room in the factor as it grows, in its update lists and in the final layout.
  static constexpr double kBytesPerEntry = 32, kBytesPerSchurEntry = 12;
};

// Rows keep their numbers throughout; column k of each matrix here stands for row begin + k.
struct CholeskyFront {
  Index begin = 0, end = 0;                 // the pivots
  std::vector<const SparseMatrix*> lower;   // M's strict lower triangle is their sum
  std::span<const Index> original_entries;  // t_j, by row
  // By row. In: M's diagonal, on a scale of one. Out: D, then the diagonal of S.
  std::span<double> diagonal;
  // By row: an estimate of 1 / (M^-1)_ii, or one. A change of M_ij moves the spectrum of the
  // preconditioned matrix by its size over the geometric mean of these two.
  std::span<const float> stiffness;
  double compensation = 0;       // the share of a dropped entry that goes to the diagonal
  std::span<const Sign> sign{};  // by row; empty if all pivots are positive

  bool links(Index i) const { return !sign.empty() && sign[i] < 0; }
  // The pivot so far is a bound on the true stiffness.
  double reference(Index i) const {
    return std::min<double>(std::abs(diagonal[i]), stiffness[i]) + kDependentPivot;
  }
};

class ControlledCholesky {
 public:
  // False if a pivot is negative by more than rounding.
  // Also false once `stop` is true, which is asked now and then.
  bool factorize(const CholeskyFront& front, FillControl fill,
                 const std::function<bool()>& stop = {});

  const SparseMatrix& factor() const { return factor_; }
  SparseMatrix& factor() { return factor_; }  // L, without its unit diagonal
  SparseMatrix& schur() { return schur_; }    // S, strict lower triangle
  double work() const { return work_; }
  double block_bytes() const { return 8.0 * static_cast<double>(dense_.size()); }

 private:
  struct Candidate {
    Index row;
    float size;
  };

  template <bool kListPattern>
  void gather(const CholeskyFront& front, Index j, double* column);
  void compute_column(const CholeskyFront& front, Index j);
  bool settle_pivot(const CholeskyFront& front, Index j);
  void keep_above(const CholeskyFront& front, double drop, Index j, const double* column);
  void select(const CholeskyFront& front, const FillControl& fill, Index j, const double* column);
  Index keep_linking(const CholeskyFront& front, Index j, const double* column);
  void keep_largest(const CholeskyFront& front, const double* column, Index room,
                    bool by_reference);
  void compensate(const CholeskyFront& front, Index j, double* column);
  void add_to_schur(const CholeskyFront& front, const FillControl& fill, Index j, double* column);
  void eliminate(const CholeskyFront& front, Index j);
  bool dense_pays(const CholeskyFront& front, const FillControl& fill, Index j) const;
  bool finish_dense(const CholeskyFront& front, const FillControl& fill, Index first,
                    const std::function<bool()>& stop);

  SparseMatrix factor_, schur_;
  UpdateLists updates_;
  std::vector<double> column_, dense_;
  std::vector<Index> seen_, pattern_, spare_;
  std::vector<Candidate> kept_;
  BitQueue sorter_;
  Index count_ = 0, kept_count_ = 0;
  bool ascending_ = false;             // is pattern_
  double work_ = 0, column_work_ = 0;  // in all, and lately for one column
};

}  // namespace ritzlp
