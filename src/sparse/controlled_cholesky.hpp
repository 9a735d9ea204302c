// The controlled Cholesky factorization of the leading columns of a symmetric matrix:
//
//   [ M11  M21' ]     [ L1    ] [ D    ] [ L1'  L2' ]
//   [ M21  M22  ]  ~  [ L2  I ] [    S ] [       I  ].
//
// Column j of L keeps at most its t_j + eta entries of largest magnitude. S is the exact Schur
// complement of what was kept, so a factorization can go on with it elsewhere.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

struct FillControl {
  int eta = 0;
  // Entries under drop * sqrt(their row's pivot so far) go too, however much room there is.
  double drop = 0;
};

// Rows keep their numbers throughout; column k of each matrix here stands for row begin + k.
struct CholeskyFront {
  Index begin = 0, end = 0;                  // the pivots
  std::vector<const SparseMatrix*> lower;    // M's strict lower triangle is their sum
  std::span<const Index> original_entries;   // t_j, by row
  // By row. In: M's diagonal, on a scale of one. Out: D, then the diagonal of S.
  std::span<double> diagonal;
};

class ControlledCholesky {
 public:
  // False if a pivot is negative by more than rounding: a larger diagonal is needed.
  bool factorize(const CholeskyFront& front, const FillControl& fill);

  const SparseMatrix& factor() const { return kept_.matrix; }  // L, without its unit diagonal
  SparseMatrix& schur() { return schur_; }                     // S, strict lower triangle
  double work() const { return work_; }

 private:
  // Columns with ascending rows, each chained to the row of its first entry not yet used.
  struct Columns {
    struct Cursor {
      Offset at;
      Index left, next;
    };
    SparseMatrix matrix;
    std::vector<Cursor> cursor;
    std::vector<Index> head;
    void clear(Index rows);
    void close_column();
  };
  struct Candidate {
    Index row;
    float size;
  };

  void gather(const CholeskyFront& front, Index j);
  void subtract(const Columns& columns, Index k, double scale, Index j);
  void eliminate(const CholeskyFront& front, const FillControl& fill, Index j);

  Columns kept_, minor_;
  SparseMatrix schur_;
  struct Slot {
    double value = 0;
  };
  std::vector<double> column_;
  std::vector<Index> seen_, pattern_;
  std::vector<Candidate> candidates_;
  Index count_ = 0;
  double work_ = 0;
};

}  // namespace ritzlp
