// The strict lower triangle and the diagonal of A diag(theta) A'. The pattern is found once.
//
// A short column adds its products to places that are listed for it. A list for a long one would
// take too much memory, so those are multiplied row by row, or as dense columns.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sparse/column_runs.hpp"
#include "sparse/dense_columns.hpp"

namespace ritzlp {

struct SymmetricMatrix {
  std::vector<double> diagonal;
  SparseMatrix lower;
};

class NormalMatrix {
 public:
  // The columns of `a` have ascending indices. `border`, unless it has no columns, is a strict
  // lower triangle of constant entries where A A' has none. `a` must outlive this object.
  explicit NormalMatrix(const SparseMatrix& a, const SparseMatrix& border = {});

  // Returns the counted operations.
  double assemble(std::span<const double> theta);

  SymmetricMatrix& matrix() { return matrix_; }

 private:
  struct RowEntry {
    Index column, place;  // place: within the column
  };
  // By row, all but each column's last entry.
  struct Rows {
    std::vector<Offset> start;
    std::vector<RowEntry> entry;
    std::span<const RowEntry> operator[](Index i) const {
      return {entry.data() + start[i], entry.data() + start[i + 1]};
    }
  };

  Rows rows_of(const std::vector<char>& is_wanted) const;
  void find_pattern(const Rows& rows, const SparseMatrix& border);
  void list_places(const Rows& rows);
  void add_long_columns(std::span<const double> theta);

  const SparseMatrix& a_;
  std::vector<Run> runs_;
  Index longest_listed_ = 0;
  std::vector<std::uint32_t> places_;  // of the short columns' products, in the lower triangle
  Rows long_rows_;
  DenseColumns dense_;
  std::vector<double> constant_;  // the lower triangle's values without A, unless all are zero
  SymmetricMatrix matrix_;
  double work_ = 0;
};

}  // namespace ritzlp
