#include "precond/splitting/splitting.hpp"

#include "comm/route.hpp"
#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kArtificialWeight = 1e-14, kLarge = 4;
// Rounding, magnified by the condition of these small bases.
constexpr double kAccuracy = 1e-8;

// One that separators cut, and one that is all border.
SparseMatrix sample(bool separable) {
  return separable ? grid_matrix(8) : sparse(random_matrix(30, 90, 0.15, 1));
}

struct Split : Partitioned {
  explicit Split(const SparseMatrix& whole) : Partitioned(whole), shell(lp.tree, lp.a) {}

  void update(std::span<const double> theta) {
    REQUIRE(shell.update(own_columns(theta), kArtificialWeight, kLarge));
  }
  std::vector<Index> basis() { return whole_columns(shell.basic()); }
  double artificials() {
    return team.sum(static_cast<double>(std::ranges::count(shell.artificial(), 1)));
  }

  Splitting shell;
};

// A Theta^(1/2).
Dense weighted(const Dense& a, std::span<const double> theta) {
  return tabulate(a.rows, a.columns,
                  [&](Index i, Index j) { return a(i, j) * std::sqrt(theta[j]); });
}

TEST_CASE("splitting is symmetric positive definite and turns M into I + W W'") {
  Split s(sample(GENERATE(true, false)));
  const std::vector<double> theta = random_weights(s.a.columns, 2, 1);
  s.update(theta);
  const std::vector<Index> basis = s.basis();
  REQUIRE(std::ssize(basis) == s.a.rows);

  const Dense p_inverse = s.inverse_of(s.shell);
  REQUIRE(distance(transposed(p_inverse), p_inverse) < 1e-12);
  REQUIRE(positive_definite(p_inverse));

  // With P = C C', the split operator C^-1 M C^-T is C' (P^-1 M) C^-T.
  std::vector<Index> others = index_range(0, s.a.columns);
  std::erase_if(others, [&](Index j) { return std::ranges::binary_search(basis, j); });
  const Dense c = pick_columns(weighted(s.a, theta), basis), c_inverse = inverse(c);
  const Dense w = c_inverse * pick_columns(weighted(s.a, theta), others);
  const Dense split =
      transposed(c) * p_inverse * normal_product(s.a, theta) * transposed(c_inverse);
  REQUIRE(distance(split, identity(s.a.rows) + w * transposed(w)) < kAccuracy);
}

TEST_CASE("exchanges raise the volume of the basis, each by more than their threshold") {
  Split s(sample(GENERATE(true, false)));
  s.update(random_weights(s.a.columns, 3, 1));
  for (const int seed : {2, 3, 4}) {
    const std::vector<double> theta = random_weights(s.a.columns, 3, seed);
    const auto log_volume = [&] {
      return Elimination(pick_columns(weighted(s.a, theta), s.basis())).log_determinant;
    };
    const double before = log_volume();
    const Offset earlier = s.shell.exchanges();
    s.update(theta);
    const auto exchanges = static_cast<double>(s.shell.exchanges() - earlier);
    REQUIRE(exchanges > 0);
    REQUIRE(log_volume() > before + exchanges * std::log(ExchangeRule{}.threshold));
  }
}

TEST_CASE("the paper's basis is the first independent columns by falling norm") {
  Split s(GENERATE(sample(true), sample(false), grid_matrix(6, false)));
  const std::vector<double> theta = random_weights(s.a.columns, 3, GENERATE(1, 2));
  std::vector<double> norm(s.a.columns, 0.0);
  for (Index j = 0; j < s.a.columns; ++j) {
    for (const double entry : s.a.column(j)) norm[j] += theta[j] * std::abs(entry);
  }
  std::vector<Index> order = index_range(0, s.a.columns), expected;
  std::ranges::sort(order, [&](Index i, Index j) { return norm[i] > norm[j]; });
  for (const Index k : Elimination(pick_columns(s.a, order)).independent) {
    expected.push_back(order[k]);
  }
  std::ranges::sort(expected);

  s.shell.choose_by_norm(s.own_columns(theta), kArtificialWeight);
  REQUIRE(s.basis() == expected);
}

TEST_CASE("where one rank holds the whole basis, applying it sends no message") {
  Split s(sample(false));
  s.update(random_weights(s.a.columns, 1, 1));
  std::vector<double> x(s.lp.tree.size(), 0.0);
  const auto before = s.team.load().messages;
  s.shell.apply(x.data());
  CHECK(s.team.load().messages == before);
}

TEST_CASE("the first basis takes far fewer reductions than it has rows") {
  Split s(grid_matrix(30));
  const auto before = s.team.load().reductions;
  s.update(random_weights(s.a.columns, 2, 1));
  CHECK(s.team.load().reductions - before < s.a.rows / 3);
  CHECK(s.artificials() == 0);
  CHECK(s.team.sum(static_cast<double>(s.shell.repairs())) == 0);
}

TEST_CASE("a dependent row keeps its artificial column") {
  Split s(grid_matrix(7, false));
  s.update(random_weights(s.a.columns, 1, 1));
  REQUIRE(s.artificials() == 1);
  REQUIRE(std::ssize(Elimination(pick_columns(s.a, s.basis())).independent) == s.a.rows - 1);
}

TEST_CASE("long rows join the first basis too, also if it is interrupted") {
  // Three rows that every column has an entry in.
  const Dense entries = random_matrix(40, 150, 0.08, 1), full = random_matrix(3, 150, 1, 2);
  Split s(sparse(
      tabulate(40, 150, [&](Index i, Index j) { return i < 3 ? full(i, j) : entries(i, j); })));
  const std::vector<double> theta = random_weights(s.a.columns, 2, 1);
  if (GENERATE(false, true)) {
    REQUIRE_FALSE(s.shell.update(s.own_columns(theta), kArtificialWeight, kLarge, 0));
  }
  s.update(theta);
  REQUIRE(s.artificials() == 0);
  REQUIRE(positive_definite(s.inverse_of(s.shell)));
}

TEST_CASE("columns that are no basis are repaired into one") {
  Split s(grid_matrix(7, false));
  s.shell.restore(index_range(0, s.lp.columns()), std::vector<char>(s.lp.tree.owned(), 0));
  REQUIRE(s.artificials() == 1);
  REQUIRE(std::ssize(Elimination(pick_columns(s.a, s.basis())).independent) == s.a.rows - 1);
  REQUIRE(s.team.sum(static_cast<double>(s.shell.repairs())) == s.a.columns - (s.a.rows - 1));
}

TEST_CASE("the correction through the basis makes up a residual") {
  Split s(sample(GENERATE(true, false)));
  s.update(random_weights(s.a.columns, 2, 1));
  const std::vector<double> zero(s.lp.tree.size(), 0.0);
  const Dense made_up = s.matrix_of([&](double* x) {
    const std::span residual(x, zero.size());
    std::vector<double> dx(s.lp.columns(), 0.0);
    s.shell.correct(residual, dx);
    for (double& entry : dx) entry = -entry;
    s.lp.subtract_product(zero, dx, residual);
  });
  REQUIRE(distance(made_up, identity(s.a.rows)) < kAccuracy);
}

TEST_CASE("the plain, transposed, sparse and dense solves with a basis agree") {
  Split s(sample(GENERATE(true, false)));
  s.update(random_weights(s.a.columns, 1, 1));
  std::vector<Index> basic(s.shell.basic().begin(), s.shell.basic().end());
  std::vector<char> artificial(s.lp.tree.owned(), 0);
  BasisFactor factor(s.lp.tree, s.lp.a);
  REQUIRE(factor.factorize(basic, artificial) == 0);

  Dense b(s.a.rows, s.a.rows);
  for (std::size_t k = 0; k < basic.size(); ++k) {
    std::ranges::copy(s.a.column(s.lp.global_column[basic[k]]),
                      b.column(s.lp.global_row[factor.positions()[k]]).begin());
  }
  s.team.reduce(b.entries, MPI_SUM);
  const Dense b_inverse = inverse(b);
  REQUIRE(distance(s.matrix_of([&](double* x) { factor.solve(x); }), b_inverse) < kAccuracy);
  REQUIRE(distance(s.matrix_of([&](double* x) { factor.solve_transposed(x); }),
                   transposed(b_inverse)) < kAccuracy);

  // All of A as right-hand sides, each given by the rank that has it.
  Batch rhs;
  rhs.columns = s.lp.a;
  for (Index j = 0; j < s.lp.columns(); ++j) rhs.candidates.push_back({1, s.team.rank(), j});
  const Ranges ranges(s.team, s.lp.columns());
  const std::vector<Index> whole_column = join_on_all(s.team, s.lp.global_column);
  const auto in_full = [&](const Batch& batch) {
    Dense full(s.lp.tree.owned(), s.a.columns);
    for (Index t = 0; t < batch.columns.columns(); ++t) {
      const Candidate& candidate = batch.candidates[t];
      const Index j = whole_column[ranges.begin(candidate.rank) + candidate.number];
      add_column_to(batch.columns, t, 1, full.column(j).data());
    }
    return full;
  };
  const Dense tableau = b_inverse * s.a;
  const Dense expected = tabulate(s.lp.tree.owned(), s.a.columns,
                                  [&](Index i, Index j) { return tableau(s.lp.global_row[i], j); });
  REQUIRE(distance(in_full(factor.solve_sparse(rhs)), expected) < kAccuracy);
  REQUIRE(distance(in_full(factor.solve_dense(rhs)), expected) < kAccuracy);
}

}  // namespace
}  // namespace ritzlp::testing
