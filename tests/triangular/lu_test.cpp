// Elimination, and the triangular solves that apply its factors.
#include "triangular/lu.hpp"

#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"
#include "triangular/sweep.hpp"

namespace ritzlp::testing {
namespace {

// Rounding, times the growth that threshold pivoting allows.
constexpr double kAccuracy = 1e-10;

// Returns the number of columns that became pivots.
Index require_factorization(const Dense& b, Index begin, Index end, std::vector<char> unit = {}) {
  unit.resize(b.rows, 0);
  LuFactors lu;
  eliminate_rows(sparse(b), begin, end, unit, lu);
  std::vector<Index> rows = lu.pivot_row;
  std::ranges::sort(rows);
  REQUIRE(rows == index_range(begin, end));

  Dense l(lu.l), u(lu.u), schur(b.rows, b.columns);
  std::vector<char> row_done(b.rows, 0), column_done(b.columns, 0);
  Index rank = 0;
  for (Index k = 0; k < end - begin; ++k) {
    const Index row = lu.pivot_row[k], column = lu.pivot_column[k];
    row_done[row] = 1;
    if (unit[row] != 0) REQUIRE(column == kUnitColumn);
    if (column != kUnitColumn) {
      REQUIRE(std::exchange(column_done[column], 1) == 0);
      REQUIRE(std::abs(lu.pivot[k]) > kSmallestPivot);
      ++rank;
    }
    bool triangular = true;
    for (Index i = 0; i < b.rows; ++i) triangular &= row_done[i] == 0 || l(i, k) == 0;
    for (Index j = 0; j < b.columns; ++j) triangular &= column_done[j] == 0 || u(j, k) == 0;
    REQUIRE(triangular);
    l(row, k) = 1;
    if (column != kUnitColumn) u(column, k) = 1;
  }
  for (Index k = 0; k < lu.schur.columns(); ++k) {
    REQUIRE(column_done[lu.schur_column[k]] == 0);
    add_column_to(lu.schur, k, 1, schur.column(lu.schur_column[k]).data());
  }
  REQUIRE(std::ranges::all_of(lu.schur.index, [&](Index i) { return i >= end; }));
  REQUIRE(distance(l * diagonal_matrix(lu.pivot) * transposed(u) + schur, b) < kAccuracy);
  return rank;
}

Index rank_of(const Dense& b) { return static_cast<Index>(Elimination(b).independent.size()); }

TEST_CASE("elimination reproduces a matrix of any shape and density, and finds its rank") {
  // Mostly singletons; sparse throughout; turning dense; dense from the start.
  const double density = GENERATE(0.02, 0.05, 0.15, 1.0);
  const Index columns = GENERATE(0, 60, 90, 130);
  CAPTURE(density, columns);
  const Dense b = random_matrix(90, columns, density, 1);
  CHECK(require_factorization(b, 0, 90) == rank_of(b));
}

TEST_CASE("rows that cancel take unit columns") {
  SECTION("in a network") {
    CHECK(require_factorization(Dense(grid_matrix(7, false)), 0, 49) == 48);
  }
  SECTION("in a dense product") {
    const Dense b = random_matrix(70, 55, 0.2, 1) * random_matrix(55, 70, 0.2, 2);
    CHECK(require_factorization(b, 0, 70) == 55);
  }
}

TEST_CASE("eliminating some rows leaves the Schur complement in the later ones") {
  const Dense full = random_matrix(100, 80, GENERATE(0.02, 0.06, 0.6), 3);
  const Index end = GENERATE(10, 40, 70);
  const auto rows_before = [&](Index last) {
    return tabulate(100, 80,
                    [&](Index i, Index j) { return i >= 10 && i < last ? full(i, j) : 0; });
  };
  CHECK(require_factorization(rows_before(100), 10, end) == rank_of(rows_before(end)));
}

TEST_CASE("a marked row takes its unit column") {
  std::vector<char> unit(60, 0);
  unit[0] = unit[31] = unit[59] = 1;
  CHECK(require_factorization(random_matrix(60, 60, GENERATE(0.15, 1.0), 4), 0, 60, unit) == 57);
}

template <class Value>
void require_sweeps_invert(double density) {
  constexpr Index kSize = 160, kSteps = 140;
  // The pivots come in a scrambled order. The entries are exact as floats.
  const auto row_at = [](Index step) { return 7 * step % kSize; };
  const Dense entries = random_matrix(kSize, kSteps, density, 5);
  Dense columns(kSize, kSteps), t = identity(kSize);
  std::vector<Index> pivots;
  for (Index k = 0; k < kSteps; ++k) {
    pivots.push_back(row_at(k));
    // Every tenth elimination is empty, and the first ones are short.
    const Index end = k % 10 == 9 ? k : k < 20 ? k + 30 : kSize;
    for (Index i = k + 1; i < end; ++i) {
      t(row_at(i), row_at(k)) = columns(row_at(i), k) = std::round(16 * entries(i, k)) / 256;
    }
  }
  Sweep<Value> sweep;
  sweep.assign(sparse(columns), pivots);
  // Only a full tail is stored dense, which is less work than its entries.
  if (density > 0) {
    CHECK((sweep.work() < 0.7 * static_cast<double>(sparse(columns).nonzeros())) == (density == 1));
  }

  Dense forward = t, backward = transposed(t);
  for (Index j = 0; j < kSize; ++j) {
    sweep.forward(forward.column(j).data());
    sweep.backward(backward.column(j).data());
  }
  CHECK(distance(forward, identity(kSize)) < kAccuracy);
  CHECK(distance(backward, identity(kSize)) < kAccuracy);

  // Interleaved vectors are the rows of a matrix.
  const Dense x = random_matrix(kSweepBlock, kSize, 1, 6);
  forward = x * transposed(t);
  backward = x * t;
  sweep.forward_block(forward.entries.data());
  sweep.backward_block(backward.entries.data());
  CHECK(distance(forward, x) < kAccuracy);
  CHECK(distance(backward, x) < kAccuracy);
}

TEST_CASE("sweeps solve with a triangular matrix and its transpose") {
  const double density = GENERATE(0.0, 0.05, 0.3, 1.0);
  require_sweeps_invert<double>(density);
  require_sweeps_invert<float>(density);
}

}  // namespace
}  // namespace ritzlp::testing
