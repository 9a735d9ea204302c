// A matrix that is both distributed as the solver's is and whole on every rank, to compare the two.
#pragma once

#include <vector>

#include "precond/shell.hpp"
#include "sparse/normal_matrix.hpp"
#include "support/dense.hpp"
#include "tree/distributed_lp.hpp"

namespace ritzlp::testing {

// Every call that gives a whole vector or matrix is collective.
struct Partitioned {
  explicit Partitioned(const SparseMatrix& whole, MPI_Comm comm = MPI_COMM_WORLD,
                       Linking (*choose)(const SparseMatrix&) = nullptr)
      : team(comm), a(whole), lp(distribute(team, form_of(whole), choose)) {}

  static StandardForm form_of(const SparseMatrix& whole) {
    const Index columns = whole.columns();
    return {whole,
            std::vector(whole.rows, 0.0),
            std::vector(columns, 0.0),
            std::vector(columns, kInfinity),
            std::vector(columns, ColumnKind::kNonnegative),
            {}};
  }

  std::vector<double> own_columns(std::span<const double> whole) const {
    std::vector<double> own;
    own.reserve(lp.global_column.size());
    for (const Index j : lp.global_column) own.push_back(whole[j]);
    return own;
  }

  // With zero ghosts.
  std::vector<double> row_vector(std::span<const double> whole) const {
    std::vector<double> x(lp.tree.size(), 0.0);
    for (Index i = 0; i < lp.tree.owned(); ++i) {
      if (lp.global_row[i] < a.rows) x[i] = whole[lp.global_row[i]];
    }
    return x;
  }

  // The matrix of a linear map that works in place on a row vector.
  template <class Map>
  Dense matrix_of(const Map& map) {
    Dense matrix = identity(a.rows);
    for (Index j = 0; j < a.rows; ++j) {
      std::vector<double> x = row_vector(matrix.column(j));
      map(x.data());
      matrix(j, j) = 0;
      for (Index i = 0; i < lp.tree.owned(); ++i) {
        if (lp.global_row[i] < a.rows) matrix(lp.global_row[i], j) = x[i];
      }
    }
    team.reduce(matrix.entries, MPI_SUM);
    return matrix;
  }

  Dense inverse_of(const Shell& shell) {
    return matrix_of([&](double* x) { shell.apply(x); });
  }

  // The whole matrix's numbers of some columns of each rank, ascending.
  std::vector<Index> whole_columns(std::span<const Index> own) {
    std::vector<int> listed(a.columns, 0);
    for (const Index j : own) listed[lp.global_column[j]] = 1;
    team.reduce(listed, MPI_SUM);
    std::vector<Index> columns;
    for (Index j = 0; j < a.columns; ++j) {
      if (listed[j] != 0) columns.push_back(j);
    }
    return columns;
  }

  Team team;
  Dense a;
  DistributedLp lp;
};

// The columns of over two entries link.
inline Linking link_long_columns(const SparseMatrix& a) {
  Linking linking;
  for (Index j = 0; j < a.columns(); ++j) {
    if (a.length(j) > 2) linking.columns.push_back(j);
  }
  return linking;
}

// Four equal blocks of `rows` rows, and `shared` rows in which all have entries. On four ranks its
// tree is flat.
inline SparseMatrix block_angular(Index rows, Index shared) {
  constexpr Index kBlocks = 4;
  const Dense own = random_matrix(rows, 2 * rows, 0.1, 1);
  SparseMatrix a;
  a.rows = kBlocks * rows + shared;
  for (Index block = 0; block < kBlocks; ++block) {
    const Dense common = random_matrix(shared, own.columns, 0.3, 2 + block);
    for (Index j = 0; j < own.columns; ++j) {
      for (Index i = 0; i < rows; ++i) {
        if (own(i, j) != 0 || i == j % rows)
          a.push(block * rows + i, own(i, j) + (i == j % rows ? 3 : 0));
      }
      for (Index i = 0; i < shared; ++i) {
        if (common(i, j) != 0) a.push(kBlocks * rows + i, common(i, j));
      }
      a.end_column();
    }
  }
  return a;
}

// A grid with columns that reach all over it, and one that stays in a corner.
inline SparseMatrix linked_grid(Index side) {
  SparseMatrix a = grid_matrix(side);
  for (const Index step : {2, 3, 7}) {
    for (Index i = step - 1; i < a.rows; i += step) a.push(i, 1 + 0.1 * (i % 5));
    a.end_column();
  }
  for (const Index i : {0, 1, side}) a.push(i, -1);
  a.end_column();
  return a;
}

}  // namespace ritzlp::testing
