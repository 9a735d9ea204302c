// A basis B = L D U of the distributed A, factorized along the separator tree.
//
// Each rank eliminates its interior rows with its own basic columns. The columns left over move up,
// as their Schur complement, to be pivots of the separators. A basic column's position is the row
// where it was the pivot, so vectors on either side of B are row vectors.
#pragma once

#include <span>
#include <vector>

#include "precond/splitting/batch.hpp"
#include "sparse/bit_queue.hpp"
#include "tree/row_tree.hpp"
#include "triangular/lu.hpp"
#include "triangular/sweep.hpp"

namespace ritzlp {

class BasisFactor {
 public:
  // `a` is this rank's columns. Both must outlive this object.
  BasisFactor(const RowTree& tree, const SparseMatrix& a);

  // Collective. B is the listed columns and the unit columns of the marked owned rows. If those are
  // not a basis, columns are taken off the list and rows are marked until they are. Returns the
  // number of columns taken off on this rank.
  Index factorize(std::vector<Index>& basic, std::vector<char>& artificial);

  // The position of basic[k], which may be a ghost row.
  std::span<const Index> positions() const { return position_; }

  // Collective, in place: x = B^-1 x, x = B^-T x. Ghosts go in as contributions and come out valid.
  void solve(double* x) const { solve(x, tree_); }
  void solve_transposed(double* x) const { solve_transposed(x, tree_); }
  // The same along `links`, which may leave out the tree's idle ranks.
  void solve(double* x, const RowTree& links) const;
  void solve_transposed(double* x, const RowTree& links) const;

  // Collective. This rank's positions of B^-1 times each column of the batch, which is the sum of
  // the ranks' parts. The cost follows the nonzeros of the result. The positions of the rows marked
  // in `unwanted`, which must have their unit columns, may come out wrong. If a level takes more
  // than `most_work`, the result has only the candidates before first_unsolved(), at least one.
  Batch solve_sparse(Batch rhs, std::span<const char> unwanted = {}, double most_work = kInfinity);
  Candidate first_unsolved() const { return first_unsolved_; }
  // Collective. The whole result, sooner if it is dense. Each rank gives its own candidates.
  Batch solve_dense(const Batch& rhs) const;

  double solve_work() const { return solve_work_; }
  Offset nonzeros() const;

 private:
  struct Level {
    LuFactors lu;
    Index own_columns = 0;               // input columns that did not come from the child
    std::vector<Index> child_positions;  // of the others
    Sweep<double> l, u;
    // For sparse solves, with this level's rows numbered by step; built when first needed.
    SparseMatrix l_by_step, u_by_step;
    bool has_steps = false;
  };

  void eliminate_up(std::span<const Index> basic, std::vector<char>& artificial);
  void place_down();
  void number_steps(int level);
  Batch forward_sparse(int level, const Batch& own, const Batch& incoming,
                       std::span<const char> unwanted, Batch& rest);
  Batch backward_sparse(int level, const Batch& own, const Batch& above);
  bool goes_on(const Candidate& candidate, Offset operations, const Batch& result);
  Batch part_for_child(int level, const Batch& solution) const;
  void scale_level(int level, double* x, const double* scale) const;

  const RowTree& tree_;
  const SparseMatrix& a_;
  std::vector<Level> levels_;
  std::vector<Index> position_, step_of_;
  std::vector<double> inverse_pivot_, dense_;
  BitQueue queue_;
  double solve_work_ = 0;
  double most_work_ = kInfinity;  // of the current solve_sparse()
  Candidate first_unsolved_ = kNoCandidate;
};

}  // namespace ritzlp
