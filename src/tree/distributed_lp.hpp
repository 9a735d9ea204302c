// One rank's share of a standard form: its columns, over the rows of its path through the tree.
// The linking columns have places among those rows, where b, y and residuals are zero.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "comm/route.hpp"
#include "form/standard_form.hpp"
#include "ordering/linking.hpp"
#include "sparse/column_runs.hpp"
#include "tree/linking_columns.hpp"
#include "tree/row_tree.hpp"

namespace ritzlp {

struct DistributedLp {
  DistributedLp(RowTree path, Ranges rows, Ranges columns)
      : tree(std::move(path)),
        form_rows(std::move(rows)),
        form_columns(std::move(columns)),
        total_rows(static_cast<Index>(form_rows.total())),
        total_columns(static_cast<Index>(form_columns.total())) {}

  RowTree tree;
  // Interior rows are in elimination order. Columns have ascending rows, and are sorted by kind and
  // then by length: nonnegative up to boxed_begin, boxed up to free_begin, then free. The linking
  // columns are empty here.
  SparseMatrix a;
  std::vector<Run> runs;  // of a
  LinkingColumns linking;
  Index boxed_begin = 0, free_begin = 0;
  std::vector<double> b;  // a row vector with zero ghosts
  std::vector<double> c;
  std::vector<double> q;          // Q's diagonal; empty in a linear program
  std::vector<double> upper;      // of column boxed_begin + k
  std::vector<Index> global_row;  // from total_rows on, a linking column
  std::vector<Index> global_column;
  Ranges form_rows, form_columns;  // which rank had which before the form was distributed
  Index total_rows, total_columns;
  ObjectiveMap objective;

  Team& team() const { return tree.team(); }
  Index columns() const { return a.columns(); }
  Offset nonzeros() const { return a.nonzeros() + linking.entries.nonzeros(); }
  Index boxed() const { return free_begin - boxed_begin; }

  // Collective. The owned part of `residual` becomes that of rhs - A x. Both are row vectors.
  void subtract_product(std::span<const double> rhs, std::span<const double> x,
                        std::span<double> residual) const;

  // Collective. A' y by local column, for a row vector with valid ghosts.
  void transposed_product(const double* y, std::span<double> product) const;

  // Collective. Adds scale Q x to a vector by local column.
  void add_curvature(double scale, std::span<const double> x, std::span<double> sum) const;

  // Makes any positive weights a Theta: the block of the coupled columns needs Q's diagonal.
  void add_coupled_diagonal(std::span<double> theta) const;

  // Collective. Each rank gets its range of the vector, in the standard form's order.
  std::vector<double> gather_columns(std::span<const double> x) const;
  std::vector<double> gather_rows(std::span<const double> y) const;
  // Collective. The inverses; ghosts are filled.
  std::vector<double> scatter_columns(std::span<const double> range) const;
  std::vector<double> scatter_rows(std::span<const double> range) const;
};

// Collective. Partitions rank 0's form and hands out the shares. Without `choose`, which runs on
// rank 0, there are no linking columns.
DistributedLp distribute(Team& team, StandardForm form,
                         const std::function<Linking(const SparseMatrix&)>& choose = nullptr);

}  // namespace ritzlp
