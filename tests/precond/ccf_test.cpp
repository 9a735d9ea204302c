#include "precond/ccf/ccf.hpp"

#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

// The factor is applied in single precision.
constexpr double kSingle = 1e-5;

struct Factorized : Partitioned {
  Factorized(const SparseMatrix& whole, double decades, const FillControl& fill)
      : Partitioned(whole),
        theta(random_weights(a.columns, decades, 1)),
        m(normal_product(a, theta)),
        term(lp.a),
        ccf(lp.tree, term.matrix().lower) {
    factorize(fill);
  }

  void factorize(const FillControl& fill) {
    term.assemble(own_columns(theta));
    ccf.factorize(term.matrix(), fill);
  }

  double nonzeros() { return team.sum(static_cast<double>(ccf.nonzeros())); }

  std::vector<double> theta;
  Dense m;
  NormalMatrix term;
  Ccf ccf;
};

// One that separators cut, and one that is all border.
SparseMatrix sample(bool separable) {
  return separable ? grid_matrix(9) : sparse(random_matrix(30, 90, 0.15, 1));
}

TEST_CASE("CCF with eta = m is the complete factorization") {
  const SparseMatrix a = sample(GENERATE(true, false));
  Factorized f(a, 0.5, {.eta = a.rows});
  REQUIRE(f.ccf.shift() == 0);
  REQUIRE(distance(f.inverse_of(f.ccf) * f.m, identity(a.rows)) < kSingle);
}

TEST_CASE("CCF with eta = -m is the diagonal") {
  const SparseMatrix a = sample(GENERATE(true, false));
  Factorized f(a, 2, {.eta = -a.rows});
  const Dense diagonal =
      tabulate(a.rows, a.rows, [&](Index i, Index j) { return i == j ? f.m(i, i) : 0; });
  REQUIRE(distance(f.inverse_of(f.ccf) * diagonal, identity(a.rows)) < 1e-12);
  REQUIRE(f.nonzeros() == a.rows);
}

TEST_CASE("CCF stays within the memory that eta promises") {
  const int eta = GENERATE(0, 2);
  Factorized f(grid_matrix(9), 1, {.eta = eta});
  const auto entries = static_cast<double>(sparse(f.m).nonzeros());
  const double triangle = (entries + f.m.rows) / 2;
  REQUIRE(f.nonzeros() <= triangle + eta * f.m.rows);
  REQUIRE(f.nonzeros() > 0.9 * triangle);
}

TEST_CASE("CCF's levels, dense block and Schur complements share one cap on each rank") {
  const SparseMatrix a = GENERATE(grid_matrix(16), sparse(random_matrix(120, 400, 0.05, 1)));
  const FillControl all{.eta = a.rows, .drop = 1e-9};
  Factorized free(a, 1, all);
  FillControl capped = all;
  capped.bytes = free.team.max(free.ccf.bytes()) / GENERATE(2, 10);
  Factorized f(a, 1, capped);
  CHECK(f.team.max(f.ccf.bytes()) <= capped.bytes);
  CHECK(f.nonzeros() > a.rows);
  CHECK(positive_definite(f.inverse_of(f.ccf)));
}

TEST_CASE("CCF is symmetric positive definite") {
  const SparseMatrix a = sample(GENERATE(true, false));
  const FillControl fill{.eta = GENERATE(-2, 0, 5), .drop = GENERATE(0.0, 0.02)};
  CAPTURE(a.rows, fill.eta, fill.drop);
  Factorized f(a, 3, fill);
  // The second factorization starts from what the first has learnt.
  for (int round = 0; round < 2; ++round) {
    const Dense inverse = f.inverse_of(f.ccf);
    REQUIRE(distance(transposed(inverse), inverse) < 1e-12);
    REQUIRE(positive_definite(inverse));
    f.factorize(fill);
  }
}

TEST_CASE("CCF keeps the coupling between ranks that block Jacobi loses") {
  Factorized f(grid_matrix(9), 0.5, {.eta = 5});
  const Dense owner = f.matrix_of([&](double* x) {
    for (Index i = 0; i < f.lp.tree.owned(); ++i) x[i] *= f.team.rank();
  });
  const Dense blocks = tabulate(f.m.rows, f.m.rows, [&](Index i, Index j) {
    return owner(i, i) == owner(j, j) ? f.m(i, j) : 0;
  });
  // Even solved exactly, the blocks are far from M. CCF is near it on any number of ranks.
  constexpr double kNear = 0.05;
  REQUIRE(distance(inverse(f.inverse_of(f.ccf)), f.m) < kNear);
  if (f.team.size() > 1) REQUIRE(distance(blocks, f.m) > 2 * kNear);
}

TEST_CASE("a full root is shared among four ranks or more, and then loses nothing") {
  Factorized f(sparse(random_matrix(240, 600, 0.2, 1)), 0.5, {.eta = 240, .drop = 1e-12});
  REQUIRE(f.ccf.shares_root() == (f.team.size() >= 4));
  // The second factorization has probed the first.
  f.factorize({.eta = 240, .drop = 1e-12});
  CHECK(distance(f.inverse_of(f.ccf) * f.m, identity(240)) < (f.ccf.shares_root() ? 1e-9 : 1e-4));
  f.factorize({.eta = 0});
  CHECK_FALSE(f.ccf.shares_root());
  CHECK(positive_definite(f.inverse_of(f.ccf)));
}

TEST_CASE("CCF inverts M in a flat tree, whether or not its root is shared") {
  const bool drops = GENERATE(true, false);
  const SparseMatrix a = block_angular(160, 220);
  Factorized f(a, 0.5, {.eta = a.rows, .drop = drops ? 1e-12 : 0});
  REQUIRE(f.lp.tree.is_flat() == (f.team.size() == 4));
  REQUIRE(f.ccf.shares_root() == (drops && f.team.size() == 4));
  CHECK(distance(f.inverse_of(f.ccf) * f.m, identity(a.rows)) < 1e-4);
}

TEST_CASE("the shared root replaces a lost pivot, and refuses a negative one") {
  Team team(MPI_COMM_WORLD);
  constexpr Index kSize = 40;
  // Rows 20 and 37 are equal if their entry is one.
  const double entry = GENERATE(1.0, 2.0);
  SparseMatrix lower = sparse(
      tabulate(kSize, kSize, [&](Index i, Index j) { return i == 37 && j == 20 ? entry : 0; }));
  const std::vector<double> ones(kSize, 1.0);
  SharedRoot root(team, kSize);
  REQUIRE(root.factorize(ones, std::array{&lower}, ones) == (entry == 1));
  if (entry != 1) return;
  std::vector<double> x = ones;
  root.apply(x.data());
  CHECK(x[0] == Approx(1));
  CHECK(x[20] + x[37] == Approx(1));
}

TEST_CASE("CCF shifts the diagonal when a pivot is negative") {
  // Kershaw's matrix is positive definite, but a factor without fill breaks down on it.
  Dense kershaw(4, 4);
  kershaw.entries = {3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3};
  Team team(MPI_COMM_SELF);
  const RowTree tree(team, std::vector<Index>{4});
  const Dense lower = tabulate(4, 4, [&](Index i, Index j) { return i > j ? kershaw(i, j) : 0; });
  SymmetricMatrix term{std::vector(4, 3.0), sparse(lower)};
  Ccf ccf(tree, term.lower);
  ccf.factorize(term, {.eta = 0});
  REQUIRE(ccf.restarts() > 0);
  REQUIRE(ccf.shift() > 0);
  Dense inverse = identity(4);
  for (Index j = 0; j < 4; ++j) ccf.apply(inverse.column(j).data());
  REQUIRE(positive_definite(inverse));
}

TEST_CASE("CCF is positive definite where rows are dependent") {
  Factorized f(grid_matrix(6, false), 1, {.eta = 36, .drop = GENERATE(0.0, 1e-3)});
  REQUIRE(positive_definite(f.inverse_of(f.ccf)));
}

}  // namespace
}  // namespace ritzlp::testing
