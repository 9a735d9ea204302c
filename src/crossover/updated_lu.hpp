// B = L D U with unit triangles, kept up to date by Forrest and Tomlin's method as columns of B are
// replaced. A solve costs in proportion to the entries that its result touches.
//
// Everything is numbered by slot. Step k of the elimination has slot k, and each update retires the
// slot p of the column that leaves and opens a new last one. With U' rho = e_p, the combination
// D_p rho' D^-1 of the rows of D U is zero outside column p. So it can stand in for row p, as the
// new last row: L gains that combination as a row, and U gains the entering column as its last.
// Both stay triangular, and nothing is permuted or deleted.
#pragma once

#include <array>
#include <vector>

#include "crossover/growing_lists.hpp"
#include "sparse/bit_queue.hpp"
#include "triangular/lu.hpp"

namespace ritzlp::crossover {

class UpdatedLu {
 public:
  // `factors` has a step for every row, and is used up. Columns that were no pivot are left out.
  void assign(LuFactors& factors);

  // B^-1 is solve_l and then solve_u; B^-T is solve_ut and then solve_lt. Each works in place, and
  // drops entries up to `drop`. Vectors go by slot, but for the input of solve_l and the output of
  // solve_lt, which go by row.
  void solve_l(Terms& terms, double drop);   // D^-1 L^-1
  void solve_u(Terms& terms, double drop);   // U^-1
  void solve_ut(Terms& terms, double drop);  // D^-1 U^-T
  void solve_lt(Terms& terms, double drop);  // L^-T

  // Puts a column in place of that in `slot`, under the new slot slots() - 1. `spike` is solve_l of
  // the column, and `eta` is solve_ut of the slot's unit vector. Returns entry `slot` of the old
  // B^-1 times the column. The factors are of no use if that is zero.
  double replace(Index slot, const Terms& spike, const Terms& eta);

  Index slots() const { return static_cast<Index>(pivot_.size()); }
  Index updates() const { return slots() - static_cast<Index>(row_.size()); }
  // Whether the updates have come to cost more than a new factorization would.
  bool is_worn() const;

 private:
  struct Triangle {
    GrowingLists lines;
    double usual_size = 0;  // of recent results
  };

  template <bool kAscending>
  void sweep(Triangle& triangle, Terms& terms, double drop);
  void divide(Terms& terms) const;

  Triangle l_columns_, l_rows_, u_columns_, u_rows_;
  std::vector<double> pivot_;      // D; zero in a retired slot
  std::vector<Index> row_, slot_;  // the row of each step, and the inverse
  std::vector<double> work_;       // all zero between calls
  BitQueue queue_;                 // empty between calls
  double factor_work_ = 0, solve_work_ = 0;
  Offset first_entries_ = 0, added_entries_ = 0;
};

}  // namespace ritzlp::crossover
