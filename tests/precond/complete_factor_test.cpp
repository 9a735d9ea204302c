#include "precond/complete/complete_factor.hpp"

#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kSigma = 1e-15;

struct Complete : Partitioned {
  explicit Complete(const SparseMatrix& whole, Linking (*choose)(const SparseMatrix&) = nullptr)
      : Partitioned(whole, MPI_COMM_WORLD, choose),
        term(lp.a, lp.linking.lower_triangle()),
        factor(lp.tree, term.matrix().lower, lp.linking.signs()) {}

  // Returns M.
  Dense factorize(std::uint64_t seed, double sigma = kSigma) {
    const std::vector<double> theta = random_weights(a.columns, 1, seed), own = own_columns(theta);
    term.assemble(own);
    for (Index k = 0; k < lp.linking.owned(); ++k) {
      term.matrix().diagonal[lp.linking.vertex[k]] = -1 / own[lp.linking.column[k]];
    }
    factor.factorize(term.matrix(), sigma);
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

TEST_CASE("with its pivots raised, the factor still nearly inverts M") {
  Complete c(sample(0));
  const Dense m = c.factorize(1, 1e-9);
  const double error = distance(c.inverse_of(c.factor) * m, identity(m.rows));
  CHECK(error > 1e-9 / 2);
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

// A row for each point of some cubes, and a column for each point and edge. One edge joins each
// cube to the next.
SparseMatrix cubes(Index side, Index count) {
  const Index points = side * side * side;
  SparseMatrix a;
  a.rows = count * points;
  for (Index i = 0; i < a.rows; ++i) {
    for (const Index step : {1, side, side * side}) {
      const bool joins = step == 1 && (i + 1) % points == 0 && i + 1 < a.rows;
      if (i / step % side + 1 == side && !joins) continue;
      a.push(i, 1);
      a.push(i + step, -1);
      a.end_column();
    }
    a.push(i, 1);
    a.end_column();
  }
  return a;
}

// The factor of A A', for an A that is too large for the dense reference.
struct Large : Observer {
  explicit Large(const SparseMatrix& a)
      : team(MPI_COMM_WORLD, this),
        lp(distribute(team, Partitioned::form_of(a), nullptr)),
        term(lp.a),
        factor(lp.tree, term.matrix().lower) {
    factor.try_nested_dissection(kInfinity, kInfinity);
    term.assemble(std::vector(lp.columns(), 1.0));
  }

  bool should_stop() override { return stops; }

  // The sum of this rank's errors in one solution.
  double error() const {
    std::vector<double> y(lp.tree.size()), x(lp.columns()), image(lp.tree.size());
    for (Index i = 0; i < lp.tree.size(); ++i) y[i] = lp.global_row[i] % 7;
    lp.transposed_product(y.data(), x);
    lp.subtract_product(std::vector(lp.tree.size(), 0.0), x, image);
    lp.tree.clear_ghosts(image.data());
    factor.apply(image.data());
    double sum = 0;
    for (Index i = 0; i < lp.tree.owned(); ++i) sum += std::abs(image[i] + y[i]);
    return sum;
  }

  bool stops = false;
  Team team;
  DistributedLp lp;
  NormalMatrix term;
  CompleteFactor factor;
};

TEST_CASE("the complete factor shares the separators of a cube, and still inverts M") {
  Large c(cubes(46, 1));
  const auto messages = c.team.load().messages;
  c.factor.factorize(c.term.matrix(), kSigma);
  // Without a front to help with, a rank would send its parent three messages.
  if (!c.team.is_root()) CHECK(c.team.load().messages - messages > 3);
  CHECK(c.error() < 1e-8);
}

TEST_CASE("a stop in the middle of a factorization does no harm to the next") {
  Large c(GENERATE(true, false) ? cubes(27, 2) : cubes(36, 1));
  for (int round = 0; round < 2; ++round) {
    c.stops = c.team.is_root();
    CHECK_THROWS_AS(c.factor.factorize(c.term.matrix(), kSigma), Stopped);
    c.stops = false;
    c.factor.factorize(c.term.matrix(), kSigma);
    CHECK(c.error() < 1e-8);
  }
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
