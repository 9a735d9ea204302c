// The root separator of CCF, factorized and applied by all ranks together.
//
// Late in a run the root's Schur complement S is nearly full, and all ranks would wait while one
// eliminates it. Here its columns are dealt out in panels and S = L L' is computed in full. The
// same column operations turn a diagonal matrix R into U = R L^-T, so R S^-1 R = U U'. That product
// is a sum over the panels, and takes one reduction where triangular solves would
// take a message for each panel. It is symmetric positive definite however inexact U is.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "comm/team.hpp"

namespace ritzlp {

// Vectors have an entry for each row of the root.
class SharedRoot {
 public:
  SharedRoot(Team& team, Index size);

  // Whether this is cheaper than an incomplete factor on one rank, if S comes as so many entries.
  bool pays(Offset entries) const;
  // Counted operations and memory, of any rank.
  double factor_work() const;
  double apply_work() const;
  double bytes() const;

  // Collective. Rank 0 gives S on a scale of one: its diagonal, and terms of its strict lower
  // triangle whose last rows are the root's. All give R. False after a negative pivot.
  bool factorize(std::vector<double> diagonal, std::span<SparseMatrix* const> lower,
                 std::span<const double> scale);
  // Frees the numbers, until the next factorize().
  void release() { values_ = std::vector<double>(); }

  // Collective. x, which is the same on all ranks, becomes U U' x.
  void apply(double* x) const;
  // Collective. kSweepBlock interleaved vectors become U times random signs.
  void probe(std::uint64_t seed, double* block) const;

  // Of U, on this rank.
  Offset nonzeros() const;

 private:
  // Columns [first, last): their rows of S from `first` on, then their rows of U up to `last`.
  struct Panel {
    Index first, last;
    Offset start;  // in values_
  };

  Offset stride() const { return Offset{size_} + width_; }
  const double* u_of(const Panel& panel) const {
    return values_.data() + panel.start + (size_ - panel.first);
  }
  void assemble(std::vector<double> diagonal, std::span<SparseMatrix* const> lower,
                std::span<const double> scale);

  Team& team_;
  Index size_, width_;
  std::vector<Panel> panels_;  // this rank's
  std::vector<double> values_;
  mutable std::vector<double> sum_, weights_;
};

}  // namespace ritzlp
