// CCF at the end of its range: the complete factor of M, or of the bordered matrix K if there are
// linking columns, computed supernodally in double precision.
//
// Each rank eliminates its interior. What is left of its border panels goes to the owner of the
// separator above, which adds it to its own and goes on. The ranks below a separator help with its
// large supernodes. The pattern is analysed once, which gives the exact price before any number is
// computed.
#pragma once

#include <optional>
#include <vector>

#include "precond/complete/shared_front.hpp"
#include "precond/complete/supernodal_factor.hpp"
#include "precond/shell.hpp"

namespace ritzlp {

// The same on every rank. Work is in counted operations along the longest path through the tree.
struct FactorPrice {
  double entries = 0;  // on all ranks
  double factor_work = 0, solve_work = 0;
  double bytes = 0;            // on the rank that needs most
  double dissection_work = 0;  // of trying a nested dissection
};

// Every call is collective.
class CompleteFactor final : public Shell {
 public:
  // The matrix is the sum over the ranks of matrices whose strict lower triangle has `pattern`.
  // `sign` is that of each pivot, or empty if all are positive. `pattern` must outlive this object.
  CompleteFactor(const RowTree& tree, const SparseMatrix& pattern, std::vector<Sign> sign = {});

  const FactorPrice& price() const { return price_; }

  // Orders by nested dissection each interior where that may be repaid within `iterations`, and
  // turns out cheaper. Returns the number of ranks that did, which is none if one would then need
  // over `most_bytes`. Comes before the first factorize().
  int try_nested_dissection(double most_bytes, double iterations);

  // `part` is this rank's term of the matrix. Each pivot is raised by the share `sigma` of the
  // terms that formed it. Throws Stopped at a limit.
  void factorize(const SymmetricMatrix& part, double sigma);
  // Frees the numbers, until the next factorize().
  void release();

  void apply(double* x) const override;
  Offset nonzeros() const override { return nonzeros_; }

 private:
  void analyse();
  std::vector<Index> analyse_interior();
  void analyse_border(std::span<Index> count);
  void announce_fronts();
  double dissection_work() const;
  std::vector<double> magnitudes(const SymmetricMatrix& part) const;
  void eliminate_level(int level, double* magnitude, const FrontTools& tools);

  const RowTree& tree_;
  RowTree busy_tree_;
  const SparseMatrix& pattern_;
  std::vector<Sign> sign_;
  std::vector<Index> order_;  // of the vertices, before the analysis rearranges it
  Supernodes supernodes_;
  std::vector<Index> first_panel_;              // of each owned level, and of the ghosts
  std::vector<Panels> child_panels_;            // by level: the pattern of what the child sends
  std::vector<std::vector<FrontPlan>> fronts_;  // by level: those that this rank leads
  std::vector<FrontDuty> duties_;               // those that it helps with, from the lowest up
  Offset front_room_ = 0;
  FactorSize interior_, owned_;
  FactorPrice price_;
  double factor_work_ = 0;  // on this rank
  Offset nonzeros_ = 0;
  std::optional<SupernodalFactor> factor_;
  bool finished_ = true;  // no stop has cut the present factorization short
  std::vector<double> inbox_, front_values_;
  mutable std::vector<double> permuted_;
};

}  // namespace ritzlp
