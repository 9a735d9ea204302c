// The interior-point iteration on its own, over a linear solver that works by the textbook.
#include <algorithm>
#include <cmath>
#include <optional>

#include "ipm/predictor_corrector.hpp"
#include "ipm/progress.hpp"
#include "ipm/ray_search.hpp"
#include "ipm/starting_point.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"

namespace ritzlp::testing {
namespace {

// Every rank solves the whole system densely.
class DenseSolver final : public LinearSolver {
 public:
  DenseSolver(const DistributedLp& lp, const SparseMatrix& a) : lp_(lp), a_(a) {}

  void update(std::span<const double> theta, double /*mu*/) override {
    theta_ = whole(lp_.gather_columns(theta));
  }
  Regularization& regularization() override { return regularization_; }
  void solve(std::span<const double> r, std::span<const double> g, const Accuracy& /*accuracy*/,
             const LinearSolution& solution) override {
    const Dense weighted = a_ * diagonal_matrix(theta_.entries);
    const Dense rhs = whole(lp_.gather_rows(r)) + weighted * whole(lp_.gather_columns(g));
    // Beside any entry delta is mere rounding, so only an empty row gets it.
    Dense normal = weighted * transposed(a_);
    std::vector<double> scale(normal.rows, 1.0);
    for (Index i = 0; i < normal.rows; ++i) {
      if (normal(i, i) != 0) continue;
      normal(i, i) = 1;
      scale[i] = 1 / regularization_.delta();
    }
    const Dense dy = diagonal_matrix(scale) * Elimination(normal, rhs).solution;
    std::ranges::copy(lp_.scatter_rows(dy.entries), solution.dy.begin());
    lp_.transposed_product(solution.dy.data(), solution.at_dy);
    for (Index j = 0; j < lp_.columns(); ++j) {
      solution.dx[j] = theta_.entries[lp_.global_column[j]] * (solution.at_dy[j] - g[j]);
      if (!error.empty()) solution.dx[j] += error[j];
    }
    error.clear();
    if (is_defeated()) std::ranges::fill(solution.dx, 0.0);
  }
  double rounding_left() const override { return is_defeated() ? 1 : 0; }
  bool is_exact_in_rows() const override { return false; }

  std::vector<double> error;         // is added to the next dx
  double largest_theta = kInfinity;  // above it a solve achieves nothing

 private:
  bool is_defeated() const { return std::ranges::max(theta_.entries) > largest_theta; }
  Dense whole(std::vector<double> gathered) const {
    lp_.team().broadcast(gathered);
    Dense column(static_cast<Index>(gathered.size()), 1);
    column.entries = std::move(gathered);
    return column;
  }

  const DistributedLp& lp_;
  Dense a_, theta_{0, 0};
  Regularization regularization_;
};

// A form with all three kinds of column, built around a nondegenerate optimum.
struct Planted {
  // `leftover` is the side of one more equation, which has no entries.
  explicit Planted(std::uint64_t seed, std::optional<double> leftover = {})
      : form(plant(seed, leftover)),
        team(MPI_COMM_WORLD),
        lp(distribute(team, form)),
        solver(lp, form.a) {}

  StandardForm plant(std::uint64_t seed, std::optional<double> leftover) {
    constexpr Index kRows = 8, kColumns = 20;
    const Dense a = random_matrix(kRows, kColumns, 0.7, seed);
    const std::vector<double> size = random_weights(kColumns, 0.5, seed);
    StandardForm made{sparse(a), {}, (transposed(a) * random_matrix(kRows, 1, 1, seed + 1)).entries,
                      {},        {}, {}};
    Dense x(kColumns, 1);
    for (Index j = 0; j < kColumns; ++j) {
      const bool basic = j < kRows, boxed = j % 3 == 1, at_upper = boxed && j % 2 == 0;
      made.kind.push_back(j == 0  ? ColumnKind::kFree
                          : boxed ? ColumnKind::kBoxed
                                  : ColumnKind::kNonnegative);
      made.upper.push_back(boxed ? 2 * size[j] : kInfinity);
      x(j, 0) = basic ? size[j] : at_upper ? made.upper[j] : 0;
      if (!basic) made.c[j] += at_upper ? -size[j] : size[j];
      optimum += made.c[j] * x(j, 0);
    }
    made.b = (a * x).entries;
    if (leftover) {
      ++made.a.rows;
      made.b.push_back(*leftover);
    }
    return made;
  }

  double optimum = 0;
  StandardForm form;
  Team team;
  DistributedLp lp;
  DenseSolver solver;
};

bool is_interior(Team& team, const Iterate& point) {
  bool inside = true;
  for (Index k = 0; k < point.pairs(); ++k)
    inside = inside && point.primal[k] > 0 && point.dual[k] > 0;
  return team.max(inside ? 0 : 1) == 0;
}

TEST_CASE("the iteration stays inside the bounds and reaches the optimum") {
  Planted p(GENERATE(1, 2, 3));
  PredictorCorrector method(p.lp, p.solver, starting_point(p.lp, p.solver),
                            {GENERATE(true, false)});
  Progress progress(p.lp, residual_scale(p.lp.team(), p.lp.b), 1e-8);
  for (int steps = 0; progress.observe(method.measures()), !progress.worth_checking(); ++steps) {
    REQUIRE(steps < 20);
    REQUIRE(is_interior(p.team, method.point()));
    const double residual = method.measures().primal_residual;
    const StepLengths step = method.step();
    REQUIRE(method.measures().primal_residual <= (1 - step.primal) * residual + 1e-6);
  }
  CHECK(method.measures().primal_objective == Approx(p.optimum).margin(1e-6));
  CHECK(method.measures().dual_objective == Approx(p.optimum).margin(1e-6));
}

// A point whose gap is closed, but not its primal residual.
Iterate disturbed_optimum(Planted& p) {
  PredictorCorrector method(p.lp, p.solver, starting_point(p.lp, p.solver), {});
  for (int k = 0; k < 20 && relative_gap(p.lp.objective, method.measures()) > 5e-9; ++k)
    method.step();
  Iterate disturbed = method.point();
  for (double& x : disturbed.x().first(p.lp.boxed_begin)) x *= 1 - 1e-6;
  return disturbed;
}

TEST_CASE("once the gap is closed, a primal cleanup removes the residual and leaves the duals") {
  Planted p(1);
  const Iterate disturbed = disturbed_optimum(p);
  PredictorCorrector method(p.lp, p.solver, disturbed, {});
  REQUIRE(method.measures().primal_residual > 1e-7);
  method.step({.primal = 100});
  CHECK(method.measures().primal_residual < 1e-11);
  CHECK(method.point().y == disturbed.y);
  CHECK(is_interior(p.team, method.point()));
}

TEST_CASE("the gap is blamed on the side whose residual causes it") {
  Planted p(1);
  Iterate disturbed = disturbed_optimum(p);
  CHECK(PredictorCorrector(p.lp, p.solver, disturbed, {}).primal_residual_weighs_more());
  for (double& y : disturbed.y) y *= 1 - 1e-3;
  CHECK_FALSE(PredictorCorrector(p.lp, p.solver, disturbed, {}).primal_residual_weighs_more());
}

TEST_CASE("a primal cleanup holds back the vanishing columns that would block it") {
  Planted p(1);
  const Iterate disturbed = disturbed_optimum(p);
  PredictorCorrector method(p.lp, p.solver, disturbed, {});
  const double before = method.measures().primal_residual;
  for (const double x : disturbed.x()) p.solver.error.push_back(x > 0 && x < 1e-6 ? -3 * x : 0);
  CHECK(method.step({.primal = 100}).primal == 1);
  CHECK(method.measures().primal_residual < 0.1 * before);
  CHECK(is_interior(p.team, method.point()));
}

TEST_CASE("a primal cleanup that rounding has defeated is repeated with a smaller Theta") {
  Planted p(1);
  const Iterate disturbed = disturbed_optimum(p);
  PredictorCorrector method(p.lp, p.solver, disturbed, {});
  p.solver.largest_theta = 1e9 * method.measures().mu;
  method.step({.primal = 100});
  REQUIRE(method.measures().primal_residual > 1e-7);
  method.step({.primal = 100});
  CHECK(method.measures().primal_residual < 1e-9);
  CHECK(method.point().y == disturbed.y);
}

TEST_CASE("what rounding has left of an equation does not run off with the duals") {
  const double leftover = GENERATE(3e-10, 1e-4);
  Planted exact(1, 0.0), rounded(1, leftover);
  PredictorCorrector approach(exact.lp, exact.solver, starting_point(exact.lp, exact.solver), {});
  for (int k = 0; k < 20 && relative_gap(exact.lp.objective, approach.measures()) > 5e-6; ++k)
    approach.step();
  PredictorCorrector method(rounded.lp, rounded.solver, approach.point(), {});
  for (int k = 0; k < 3; ++k) method.step();
  if (leftover < 1e-8) {
    CHECK(method.measures().dual_objective == Approx(exact.optimum).epsilon(1e-8));
  } else {
    CHECK(method.measures().dual_objective > 1e6);  // which proves the form infeasible
  }
}

TEST_CASE("a step stops at the first bound on any rank, and a safe one short of it") {
  Planted p(1);
  Iterate point(p.lp), direction(p.lp);
  std::ranges::fill(point.primal, 1.0);
  std::ranges::fill(point.dual, 1.0);
  for (Index j = 0; j < p.lp.columns(); ++j) {
    if (p.lp.global_column[j] == 0) direction.x()[j] = -100;  // free, so it does not block
    if (p.lp.global_column[j] == 2) direction.x()[j] = -4;
    if (p.lp.global_column[j] == 3) direction.z()[j] = -0.25;
  }
  const StepLengths longest = longest_steps(p.team, point, direction);
  CHECK(longest.primal == 0.25);
  CHECK(longest.dual == 1);
  const StepLengths safe = safe_steps(p.team, point, direction, p.team.sum(point.pairs()));
  CHECK(safe.primal < 0.25);
  CHECK(safe.primal >= 0.9 * 0.25);
}

TEST_CASE("the blocking pair is found wherever it stands among many") {
  Team team(MPI_COMM_SELF);
  const DistributedLp lp = distribute(team, Partitioned::form_of(grid_matrix(8)));
  Iterate point(lp), direction(lp);
  std::ranges::fill(point.primal, 1.0);
  std::ranges::fill(point.dual, 1.0);
  for (Index k = 0; k < point.pairs(); ++k) {
    std::ranges::fill(direction.primal, -1.5);
    direction.primal[k] = -2;
    REQUIRE(longest_steps(team, point, direction).primal == 0.5);
  }
}

TEST_CASE("a correction gets the primal and the dual weight that allow the longest steps") {
  Team team(MPI_COMM_SELF);
  const DistributedLp lp = distribute(team, Partitioned::form_of(grid_matrix(8)));
  Iterate point(lp), direction(lp), correction(lp);
  std::ranges::fill(point.primal, 1.0);
  std::ranges::fill(point.dual, 1.0);
  const Index helped = GENERATE(0, 17, 40), harmed = point.pairs() - 1 - helped;
  direction.primal[helped] = -8;
  correction.primal[helped] = 2;
  correction.primal[harmed] = -2;
  direction.dual[helped] = -2;
  correction.dual[helped] = -1;
  const auto [weights, step] = best_blend(team, point, direction, correction, 0, 7);
  CHECK(weights.primal == 2);
  CHECK(step.primal == 0.25);
  CHECK(weights.dual == 0);
  CHECK(step.dual == 0.5);
}

TEST_CASE("an iteration without gain is idle, and has stalled sooner near the end than before") {
  const Planted p(1);
  const bool near_the_end = GENERATE(true, false);
  const double error = near_the_end ? 1e-6 : 1;
  Progress progress(p.lp, residual_scale(p.lp.team(), p.lp.b), 1e-8);
  Measures measures{1, 1, error, error, error, error};
  CHECK(progress.observe(measures));
  measures.complementarity *= 10;
  for (int k = 0; k < 12; ++k) {
    CHECK(progress.is_idle() == (near_the_end && k >= 4));
    CHECK_FALSE(progress.has_stalled());
    CHECK_FALSE(progress.observe(measures));
  }
  CHECK(progress.is_idle());
  CHECK(progress.has_stalled() == near_the_end);
  measures.primal_residual /= 10;
  progress.observe(measures);
  CHECK_FALSE(progress.is_idle());
}

TEST_CASE("an iterate that runs off is turned into a Farkas ray, and one that converges is not") {
  const double side = GENERATE(0.0, 1.0);
  Planted exact(1, 0.0), p(1, side);
  PredictorCorrector method(p.lp, p.solver, starting_point(exact.lp, exact.solver), {});
  RaySearch search(p.lp, p.solver);
  std::optional<std::vector<double>> ray = search.row_ray(method.point(), method.measures());
  for (int k = 0; k < 6 && !ray; ++k) {
    method.step();
    ray = search.row_ray(method.point(), method.measures());
  }
  REQUIRE(ray.has_value() == (side > 0));
  const std::vector<double> y = p.lp.gather_rows(ray.value_or(method.point().y));
  if (ray && p.team.is_root()) CHECK(std::abs(y.front()) < 1e-10 * y.back());
}

TEST_CASE("a refusal is out of reach once three steps that aimed at it have left it as it was") {
  const Partitioned p(grid_matrix(4));
  const auto ends_at = [&](const std::vector<Excess>& refusals) {
    Progress progress(p.lp, residual_scale(p.lp.team(), p.lp.b), 1e-8);
    for (int k = 0; k < std::ssize(refusals); ++k) {
      if (progress.is_out_of_reach(refusals[k])) return k;
    }
    return -1;
  };
  CHECK(ends_at({{2, 30}, {1, 30}, {3, 30}, {1, 30}}) == 3);
  CHECK(ends_at({{30, 2}, {30, 0}, {}, {30, 0}, {30, 0}}) == 4);
  // The steps after a larger primal excess aim at that.
  CHECK(ends_at({{900, 30}, {300, 30}, {100, 30}, {2, 30}, {50, 30}, {2, 30}, {2, 30}, {2, 30}}) ==
        7);
  CHECK(ends_at({{0, 30}, {0, 29}, {0, 28}, {0, 27}}) == -1);
  CHECK(ends_at({{0, 30}, {0, 30}, {0, 30}, {0, 20}, {0, 20}}) == -1);
  CHECK(ends_at({{}, {}, {}, {}}) == -1);
}

}  // namespace
}  // namespace ritzlp::testing
