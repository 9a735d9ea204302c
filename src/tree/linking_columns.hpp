// One rank's share of D, the linking columns of A = [S D].
//
// A linking column may have entries on many ranks. It is a vertex of the separator tree, as a row
// is, and has a place in every row vector of the ranks that see it. The owner of that vertex holds
// the column's cost, bounds and value. Each entry is held by one rank that sees both of its ends,
// so no rank holds a whole column and products with D go along the tree.
#pragma once

#include <span>
#include <vector>

#include "sparse/sign.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

struct LinkingColumns {
  Index total = 0;            // on all ranks
  std::vector<Index> vertex;  // of each that this rank sees, ascending, so the owned come first
  std::vector<Index> column;  // of each owned one, its place among this rank's columns
  SparseMatrix entries;       // column k is this rank's share of the one at vertex[k]
  // Likewise for the entries of Q that couple two linking columns. Each is held once, for both.
  SparseMatrix coupling;
  bool is_coupled = false;  // on any rank

  bool empty() const { return total == 0; }
  Index seen() const { return static_cast<Index>(vertex.size()); }
  Index owned() const { return static_cast<Index>(column.size()); }

  // x += scale D w, where w is the linking vertices' part of a row vector with valid ghosts. The
  // ghosts of x gain contributions.
  void add_product(double scale, const double* w, double* x) const;
  // Collective. The same for the linking columns' entries of `by_column`.
  void add_product(const RowTree& tree, double scale, std::span<const double> by_column,
                   double* x) const;
  // Collective. A row vector whose owned linking vertices hold D' y, for a y with valid ghosts. It
  // lasts until the next collective call.
  std::span<double> transposed_product(const RowTree& tree, const double* y) const;

  // Collective. Adds scale times those entries of Q times w to the owned columns of `sum`. As
  // above, w is in a row vector with valid ghosts, or in a vector by column.
  void add_coupled(const RowTree& tree, double scale, const double* w, std::span<double> sum) const;
  void add_coupled(const RowTree& tree, double scale, std::span<const double> by_column,
                   std::span<double> sum) const;

  // Zeroes the owned linking vertices of a row vector.
  void clear(double* x) const;

  // The signs of K's pivots by vertex, or nothing if no rank has a linking column.
  std::vector<Sign> signs() const;
  // This rank's entries of D and -Q as a strict lower triangle over the vertices, or no columns.
  SparseMatrix lower_triangle() const;

  mutable std::vector<double> scratch, coupled_sums;  // row vectors, zero in the rows

 private:
  const double* as_row_vector(const RowTree& tree, std::span<const double> by_column) const;
};

}  // namespace ritzlp
