// What CG needs of a preconditioner P: a symmetric positive definite P^-1, fixed during a solve.
#pragma once

#include "tree/row_tree.hpp"

namespace ritzlp {

class Shell {
 public:
  virtual ~Shell() = default;

  // Collective, in place on a row vector: x = P^-1 x. Ghosts go in as zeros and come out stale.
  virtual void apply(double* x) const = 0;

  // What this rank's wait for the others in one apply() is worth, in counted operations, if known.
  virtual double waiting() const { return 0; }

  // On this rank.
  virtual Offset nonzeros() const = 0;
};

}  // namespace ritzlp
