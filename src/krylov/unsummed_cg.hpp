// KSPCG under an incomplete CCF, arranged so that the ranks wait for each other less often.
//
// M is the sum of one term a rank. A rank's part of each Vec here is a whole row vector, ghosts
// included, and it has one of two meanings:
//
//   the residual r and the product M p    are unsummed: the vector is the sum of the ranks' parts;
//   z = P^-1 r, the direction p and y     are copied: each part holds the vector's own entries.
//
// A term times a copied vector is unsummed, so a product needs no exchange. CCF's sweep up sums r
// on its way, and its sweep down leaves z copied. Each of CG's inner products has one vector of
// each kind, so PETSc's sum over all parts is the true one. In exact arithmetic the iterates and
// the Ritz values are therefore those of CG on M.
//
// Whether a rank's interior still has a residual above the target travels with CCF's sweeps, and so
// takes no reduction of its own.
#pragma once

#include <span>
#include <vector>

#include "krylov/conjugate_gradient.hpp"
#include "krylov/normal_operator.hpp"
#include "precond/ccf/ccf.hpp"

namespace ritzlp {

// Every call is collective.
class UnsummedCg final : private CgPc {
 public:
  // Linking columns need an exchange inside each product, and two ranks have too few waits to save.
  // PETSc's options that show vectors or their norms would show the unsummed parts.
  static bool serves(const RowTree& tree, const NormalOperator& normal);

  // The tree and the operator, which has no linking columns, must outlive this object.
  UnsummedCg(const RowTree& tree, NormalOperator& normal);
  UnsummedCg(const UnsummedCg&) = delete;
  UnsummedCg& operator=(const UnsummedCg&) = delete;

  // As ConjugateGradient::solve(), but CgTarget::enough is not used.
  CgOutcome solve(const Ccf& ccf, std::span<const double> rhs, const CgTarget& target,
                  std::span<double> solution);

 private:
  PC pc() const override { return pc_; }
  void aim_at(const CgTarget& target) const override { bound_ = target.residual; }
  double largest_residual() const override;
  bool residual_is_within_target() const override;

  void multiply(Vec x, Vec y);
  void apply(Vec x, Vec y);

  const RowTree& tree_;
  NormalOperator& normal_;
  RowTree extended_tree_;  // with that count, and narrowed to the rows of the terms
  const Ccf* ccf_ = nullptr;
  mutable double bound_ = kInfinity;
  bool interior_is_within_bound_ = false;
  mutable std::vector<double> work_;  // a row vector of the extended tree
  Vec residual_ = nullptr;
  MatHandle mat_;
  PcHandle pc_;
  ConjugateGradient cg_;
};

}  // namespace ritzlp
