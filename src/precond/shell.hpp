// What CG needs of a preconditioner P: a symmetric positive definite P^-1, fixed during a solve.
#pragma once

#include <span>
#include <vector>

#include "parallel/row_tree.hpp"

namespace ritzlp {

class Shell {
 public:
  virtual ~Shell() = default;

  // Collective, in place on a row vector: x = P^-1 x. Ghosts go in as zeros.
  virtual void apply(double* x) const = 0;
  // Collective, likewise: x = C^-T x, where P = C C'. Ghosts come out valid.
  virtual void apply_root(double* x) const = 0;

  // On this rank.
  virtual Offset nonzeros() const = 0;
};

// Collective. Estimates theta_j a_j' P^-1 a_j for each local column, from a few random probes. Under
// splitting that is the squared norm of the column of W. `salt` selects the probes.
void estimate_leverage(const Shell& shell, const RowTree& tree, const SparseMatrix& a,
                       std::span<const double> theta, std::uint64_t salt,
                       std::vector<float>& leverage);

}  // namespace ritzlp
