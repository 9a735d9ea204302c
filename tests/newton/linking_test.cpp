// The Newton systems of a matrix with linking columns, under each preconditioner.
#include <algorithm>
#include <cmath>

#include "newton/hybrid_solver.hpp"
#include "support/baseline.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

struct LinkedSystem : Partitioned {
  explicit LinkedSystem(const Options& options, double linking_weight = 1)
      : Partitioned(linked_grid(8), MPI_COMM_WORLD, link_long_columns),
        theta(random_weights(a.columns, 1.5, 1)),
        solver(lp, options, rule_for(options.heuristic)),
        dx(lp.columns()),
        dy(lp.tree.size()),
        at_dy(lp.columns()) {
    std::fill(theta.end() - lp.linking.total, theta.end(), linking_weight);
    own_theta = own_columns(theta);
    solver.update(own_theta, 1);
  }

  // The largest errors in A dx = r and in A' dy = g + dx / Theta.
  std::array<double, 2> solve() {
    const std::vector<double> r = row_vector(random_matrix(a.rows, 1, 1, 2).entries);
    const std::vector<double> g = own_columns(random_matrix(a.columns, 1, 1, 3).entries);
    solver.solve(r, g, {.energy = 1e-22, .residual = 1e-11}, {dx, dy, at_dy});
    std::vector<double> residual(lp.tree.size()), product(lp.columns());
    lp.subtract_product(r, dx, residual);
    lp.transposed_product(dy.data(), product);
    std::array<double, 2> error{};
    for (Index i = 0; i < lp.tree.owned(); ++i)
      error[0] = std::max(error[0], std::abs(residual[i]));
    for (Index j = 0; j < lp.columns(); ++j) {
      error[1] = std::max({error[1], std::abs(product[j] - at_dy[j]),
                           std::abs(product[j] - g[j] - dx[j] / own_theta[j])});
    }
    return team.reduced(error, MPI_MAX);
  }

  IterationRecord finish() {
    IterationRecord record;
    solver.finish_iteration({}, record);
    return record;
  }

  std::vector<double> theta, own_theta;
  HybridSolver solver;
  std::vector<double> dx, dy, at_dy;
};

TEST_CASE("the products with A and its transpose include the linking columns") {
  Partitioned p(linked_grid(8), MPI_COMM_WORLD, link_long_columns);
  REQUIRE(p.lp.linking.total == 4);
  const Dense x = random_matrix(p.a.columns, 1, 1, 1), y = random_matrix(p.a.rows, 1, 1, 2);
  std::vector<double> residual(p.lp.tree.size()), product(p.lp.columns());
  p.lp.subtract_product(p.lp.b, p.own_columns(x.entries), residual);
  const std::vector<double> wanted = p.row_vector((p.a * x).entries);
  for (Index i = 0; i < p.lp.tree.owned(); ++i) CHECK(-residual[i] == Approx(wanted[i]));

  const std::vector<double> own_y = p.lp.scatter_rows(y.entries);
  p.lp.transposed_product(own_y.data(), product);
  const std::vector<double> wanted_product = p.own_columns((transposed(p.a) * y).entries);
  for (Index j = 0; j < p.lp.columns(); ++j) CHECK(product[j] == Approx(wanted_product[j]));
  const std::vector<double> whole_y = p.lp.gather_rows(own_y);
  if (p.team.is_root()) CHECK(whole_y == y.entries);
}

TEST_CASE("each preconditioner solves a system with linking columns") {
  Options options;
  options.preconditioner = GENERATE(Preconditioner::kCcf, Preconditioner::kSplitting,
                                    Preconditioner::kCholesky, Preconditioner::kHybrid);
  if (!is_available(options.preconditioner)) {
    WARN("skipped: the cholesky baseline needs a PETSc with MUMPS");
    return;
  }
  options.heuristic = Heuristic::kRitz;
  options.eta = GENERATE(-64, 2);
  options.extensions = GENERATE(true, false);
  CAPTURE(options.preconditioner, options.eta, options.extensions);
  LinkedSystem s(options);
  const auto [primal, dual] = s.solve();
  CHECK(primal < 1e-9);
  CHECK(dual < 1e-9);
  CHECK_FALSE(s.finish().complete);
}

TEST_CASE("the complete factor keeps its accuracy where the linking columns are very heavy") {
  LinkedSystem s(Options{}, GENERATE(1.0, 1e14));
  const auto [primal, dual] = s.solve();
  CHECK(primal < 1e-10);
  CHECK(dual < 1e-10);
  const IterationRecord record = s.finish();
  CHECK(record.complete);
  CHECK(record.cg_iterations <= 2);
  CHECK(record.predicted_work > 0);
  CHECK(record.solver_work > 0);
  CHECK(s.solver.take_decisions().size() == 1);
}

TEST_CASE("a complete factor that does not fit in memory is not used") {
  Options options;
  options.memory_mb = 0.01;
  LinkedSystem s(options);
  CHECK(s.solve()[0] < 1e-9);
  CHECK_FALSE(s.finish().complete);
}

TEST_CASE("every remedy leaves a solver that works, and is recorded") {
  Options options;
  options.eta = 2;
  LinkedSystem s(options);
  std::size_t remedies = 0;
  for (; s.solver.recover("a test"); ++remedies) {
    s.solver.update(s.own_theta, 1);
    std::ranges::fill(s.dy, 0.0);
    std::ranges::fill(s.at_dy, 0.0);
    CHECK(s.solve()[0] < 1e-9);
  }
  CHECK(remedies == 3);
  CHECK(s.solver.take_decisions().size() == remedies);
  CHECK(s.finish().complete);
}

}  // namespace
}  // namespace ritzlp::testing
