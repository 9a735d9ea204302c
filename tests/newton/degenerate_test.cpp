// An incomplete CCF on the weights that a degenerate network has near its optimum.
#include <algorithm>
#include <cmath>

#include "newton/hybrid_solver.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kMu = 1e-8;

Options incomplete_ccf() {
  Options options;
  options.preconditioner = Preconditioner::kCcf;
  options.heuristic = Heuristic::kRitz;
  return options;
}

// Heavy arcs join the nodes in small groups, which only light arcs hold in place.
struct DegenerateSystem : Partitioned {
  DegenerateSystem()
      : Partitioned(grid_matrix(20, false)),
        solver(lp, incomplete_ccf(), rule_for(Heuristic::kRitz)),
        theta(random_weights(a.columns, 2, 1)) {
    PlantedRandom random(2);
    for (double& weight : theta) weight *= random.uniform() < 0.3 ? 1 / kMu : kMu;
    own_theta = own_columns(theta);
  }

  void resume(double drop) { solver.resume({Preconditioner::kCcf, a.rows, drop}); }

  // Solves A dx = A x, where x is `light_flow` on the light arcs and larger on the heavy ones.
  // Returns the largest entry of the true residual.
  double solve(double claimed_mu, double light_flow, double wanted_residual) {
    solver.update(own_theta, claimed_mu);
    Dense x = random_matrix(a.columns, 1, 1, 3);
    for (Index j = 0; j < a.columns; ++j) x(j, 0) *= theta[j] > 1 ? 1e-3 : light_flow;
    const std::vector<double> r = row_vector((a * x).entries), g(lp.columns());
    std::vector<double> dx(g), at_dy(g), dy(lp.tree.size()), residual(dy);
    solver.solve(r, g, {.energy = kMu, .residual = wanted_residual}, {dx, dy, at_dy});
    lp.subtract_product(r, dx, residual);
    double largest = 0;
    for (Index i = 0; i < lp.tree.owned(); ++i) largest = std::max(largest, std::abs(residual[i]));
    return team.max(largest);
  }

  HybridSolver solver;
  std::vector<double> theta, own_theta;
};

TEST_CASE("at a small mu, CG leaves alone the directions that are softer than any factor") {
  DegenerateSystem lifted, plain;
  lifted.resume(1e-3);
  plain.resume(1e-3);
  CHECK(lifted.solve(kMu, 1e-10, 1e-9) <= 3e-9);
  CHECK(plain.solve(1e-5, 1e-10, 1e-9) <= 3e-9);
  CHECK(2 * lifted.solver.cg_iterations() < plain.solver.cg_iterations());
}

TEST_CASE("the lift is given up where it leaves too much of the residual") {
  DegenerateSystem s;
  s.resume(1e-3);
  CHECK(s.solve(kMu, 1e-7, 1e-9) <= 3e-9);
}

TEST_CASE("a resumed CCF learns where M is soft, and the rule is not charged for that") {
  DegenerateSystem resumed, fresh;
  for (DegenerateSystem* s : {&resumed, &fresh}) {
    for (double& weight : s->own_theta) weight *= weight > 1 ? 1e-5 : 1e5;
  }
  resumed.resume(2e-2);
  CHECK(resumed.solve(1e-3, 1e-3, 1e-9) <= 3e-9);
  CHECK(fresh.solve(1e-3, 1e-3, 1e-9) <= 3e-9);
  CHECK(4 * resumed.solver.cg_iterations() < fresh.solver.cg_iterations());

  const auto setup_work = [](DegenerateSystem& s, bool resumes) {
    Preconditioning setup(s.lp, incomplete_ccf(), rule_for(Heuristic::kRitz));
    if (resumes) setup.resume(setup.plan());
    setup.update(s.own_theta, 1e-3);
    return s.team.max(setup.system().statistics.setup_work);
  };
  CHECK(setup_work(resumed, true) < 3 * setup_work(fresh, false));
}

}  // namespace
}  // namespace ritzlp::testing
