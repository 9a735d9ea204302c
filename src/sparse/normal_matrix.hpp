// The strict lower triangle and the diagonal of A diag(theta) A'. The pattern is found once.
#pragma once

#include <span>
#include <vector>

#include "sparse/column_runs.hpp"

namespace ritzlp {

struct SymmetricMatrix {
  std::vector<double> diagonal;
  SparseMatrix lower;
};

class NormalMatrix {
 public:
  // The columns of `a` have ascending indices. `border`, unless it has no columns, is a strict
  // lower triangle of constant entries where A A' has none. `a` must outlive this object.
  explicit NormalMatrix(const SparseMatrix& a, SparseMatrix border = {});

  // Returns the counted operations.
  double assemble(std::span<const double> theta);

  SymmetricMatrix& matrix() { return matrix_; }

 private:
  struct RowEntry {
    Index column, place;  // place: within the column
  };
  const SparseMatrix& a_;
  std::vector<Run> runs_;
  SparseMatrix border_;
  std::vector<Offset> row_start_;
  std::vector<RowEntry> row_entry_;  // all but each column's last entry
  SymmetricMatrix matrix_;
  double work_ = 0;
};

}  // namespace ritzlp
