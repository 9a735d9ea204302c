#include "precond/complete_factor.hpp"

#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

struct Complete : Partitioned {
  explicit Complete(const SparseMatrix& whole, Linking (*choose)(const SparseMatrix&) = nullptr)
      : Partitioned(whole, MPI_COMM_WORLD, choose),
        term(lp.a, lp.linking.lower_triangle()),
        factor(lp.tree, term.matrix().lower, lp.linking.signs()) {}

  // Returns M.
  Dense factorize(std::uint64_t seed) {
    const std::vector<double> theta = random_weights(a.columns, 1, seed), own = own_columns(theta);
    term.assemble(own);
    for (Index k = 0; k < lp.linking.owned(); ++k) {
      term.matrix().diagonal[lp.linking.vertex[k]] = -1 / own[lp.linking.column[k]];
    }
    factor.factorize(term.matrix());
    return normal_product(a, theta);
  }

  NormalMatrix term;
  CompleteFactor factor;
};

// The last has a supernode that is cut into several panels.
SparseMatrix sample(int kind) {
  if (kind < 2) return kind == 0 ? grid_matrix(14) : linked_grid(12);
  SparseMatrix a =
      sparse(kind == 2 ? random_matrix(90, 300, 0.03, 1) : random_matrix(230, 500, 0.05, 1));
  for (Index i = 0; i < a.rows; ++i) {
    a.push(i, 1);
    a.end_column();
  }
  return a;
}

TEST_CASE("the complete factor inverts M, time after time") {
  const int kind = GENERATE(0, 1, 2, 3);
  const bool links = kind < 3 && GENERATE(true, false);
  CAPTURE(kind, links);
  Complete c(sample(kind), links ? link_long_columns : nullptr);
  c.factor.try_nested_dissection(kInfinity, kInfinity);
  for (const std::uint64_t seed : {1, 2}) {
    const Dense m = c.factorize(seed);
    REQUIRE(distance(c.inverse_of(c.factor) * m, identity(m.rows)) < 1e-9);
  }
  c.factor.release();
  const Dense m = c.factorize(3);
  REQUIRE(distance(c.inverse_of(c.factor) * m, identity(m.rows)) < 1e-9);
}

TEST_CASE("the shift can be raised three times, and the factor then still nearly inverts M") {
  Complete c(sample(0));
  int raised = 0;
  while (c.factor.raise_shift()) ++raised;
  CHECK(raised == 3);
  const Dense m = c.factorize(1);
  const double error = distance(c.inverse_of(c.factor) * m, identity(m.rows));
  CHECK(error > c.factor.shift() / 2);
  CHECK(error < 1e-4);
}

TEST_CASE("the analysis counts the factor's entries before it is computed") {
  Complete c(sample(0));
  const Dense m = c.factorize(1);
  CHECK(c.factor.price().entries == c.team.sum(static_cast<double>(c.factor.nonzeros())));
  if (c.team.size() > 1) return;
  const auto& row = c.lp.global_row;
  const Dense l =
      cholesky(tabulate(m.rows, m.rows, [&](Index i, Index j) { return m(row[i], row[j]); }));
  CHECK(c.factor.price().entries == sparse(l).nonzeros());
}

TEST_CASE("linking columns form no cliques in the factor") {
  const Complete whole(linked_grid(12), link_long_columns), cliques(linked_grid(12));
  CHECK(2 * whole.factor.price().entries < cliques.factor.price().entries);
}

TEST_CASE("the complete factor solves consistent systems with dependent rows") {
  Complete c(grid_matrix(8, false));
  const Dense m = c.factorize(1);
  // The product of three dense matrices would round far more than the solves do.
  const Dense rhs = m * random_matrix(m.rows, 1, 1, 5);
  std::vector<double> x = c.row_vector(rhs.entries);
  c.factor.apply(x.data());
  Dense solution(m.rows, 1);
  for (Index i = 0; i < c.lp.tree.owned(); ++i) solution(c.lp.global_row[i], 0) = x[i];
  c.team.reduce(solution.entries, MPI_SUM);
  CHECK(distance(m * solution, rhs) < 1e-10);
}

TEST_CASE("nested dissection is not tried where too few iterations are left to repay it") {
  Team team(MPI_COMM_SELF);
  const SparseMatrix a = grid_matrix(100);
  const RowTree tree(team, std::vector<Index>{a.rows});
  NormalMatrix term(a);
  CompleteFactor factor(tree, term.matrix().lower);
  const double entries = factor.price().entries;
  CHECK(factor.try_nested_dissection(kInfinity, 1) == 0);
  CHECK(factor.try_nested_dissection(kInfinity, 1000) == 1);
  CHECK(factor.price().entries < entries);
}

}  // namespace
}  // namespace ritzlp::testing
