// The baseline: P = M, factorized completely by MUMPS. CG then only refines.
#pragma once

#include <vector>

#include "comm/petsc.hpp"
#include "precond/shell.hpp"
#include "sparse/normal_matrix.hpp"

namespace ritzlp {

// Every call is collective.
class DirectCholesky final : public Shell {
 public:
  // M is the sum over the ranks of matrices whose strict lower triangle has `pattern`. Throws
  // InputError if PETSc was built without MUMPS. A bordered matrix is not `definite`.
  DirectCholesky(const RowTree& tree, const SparseMatrix& pattern, bool definite = true);

  void factorize(const SymmetricMatrix& term);

  void apply(double* x) const override;
  Offset nonzeros() const override { return nonzeros_; }

 private:
  const RowTree& tree_;
  bool definite_;
  MatHandle mat_;
  PcHandle pc_;
  VecHandle in_, out_;
  Offset nonzeros_ = 0;
};

}  // namespace ritzlp
