// Splitting for an A with linking columns.
//
// A basis factor needs each column on one rank. So a linking column that c ranks see is cut into c
// copies, one a rank, and c - 1 new rows in the separators say that the copies are equal. If each
// copy weighs c Theta, eliminating the new rows from the larger normal matrix leaves exactly M. The
// rows' block of the larger splitting preconditioner therefore preconditions M at least as well.
// Without linking columns this is Splitting itself.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "precond/splitting/splitting.hpp"
#include "tree/linking_columns.hpp"

namespace ritzlp {

// Every call is collective. The first three are as in Splitting.
class LinkedSplitting final : public Shell {
 public:
  // All must outlive this object.
  LinkedSplitting(const RowTree& tree, const SparseMatrix& a, const LinkingColumns& linking);

  bool update(std::span<const double> theta, double artificial_weight, double large, double budget);
  void choose_by_norm(std::span<const double> theta, double artificial_weight);
  void correct(std::span<double> residual, std::span<double> dx) const;

  void apply(double* x) const override;
  Offset nonzeros() const override { return splitting_.nonzeros(); }

  // Its first columns are those of `a`.
  const Splitting& inner() const { return splitting_; }

 private:
  struct Cut {
    Cut(const RowTree& whole, const SparseMatrix& a, const LinkingColumns& linking);
    RowTree tree;
    SparseMatrix columns;        // those of `a`, then the copies of the ghost linking columns
    std::vector<Index> row;      // by vertex; -1 for a linking column
    std::vector<double> copies;  // by vertex: the ranks that see it
  };

  std::span<const double> weights(std::span<const double> theta);
  void expand(const double* x) const;

  const RowTree& tree_;
  const LinkingColumns& linking_;
  Index columns_;
  std::optional<Cut> cut_;
  Splitting splitting_;
  std::vector<double> theta_;
  mutable std::vector<double> expanded_;
};

}  // namespace ritzlp
