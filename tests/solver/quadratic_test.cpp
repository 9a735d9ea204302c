// Quadratic objectives, with planted answers.
#include "ritzlp/solve.hpp"
#include "ritzlp/start.hpp"
#include "support/catch.hpp"
#include "support/planted_quadratic.hpp"
#include "support/transcript.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

void require_answer(const Planted& planted, const Options& options, Observer* observer = nullptr) {
  const Solution found = solve(planted.model, options, MPI_COMM_WORLD, observer).solution;
  REQUIRE(to_string(found.status) == to_string(planted.solution.status));
  if (found.status == Status::kOptimal) {
    const double known = planted.solution.objective;
    REQUIRE(std::abs(found.objective - known) <= 1e-6 * (1 + std::abs(known)));
  }
  if (world_rank() == 0) REQUIRE(verify(planted.model, found).reason.empty());
}

std::string refusal(const Model& model, const Options& options = {}) {
  try {
    solve(model, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "(solved)";
}

// Two columns in [0, 1], with costs -1 and this Q.
Model box(double xx, double xy, double yy) {
  Model model;
  model.add_column(-1, 0, 1, {}, "x");
  model.add_column(-1, 0, 1, {}, "y");
  model.hessian.start = {0, 2, 4};
  model.hessian.index = {0, 1, 0, 1};
  model.hessian.value = {xx, xy, xy, yy};
  return model;
}

TEST_CASE("planted optima, infeasibilities and rays of QPs are found") {
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const Index width = GENERATE(1, 3);
  const int seed = GENERATE(range(0, 12));
  CAPTURE(width, seed);
  const Planted planted =
      with_curvature(plant(seed, {.structure = seed % 2 == 0 ? 0.3 : 0}), seed, width);
  REQUIRE(verify(planted.model, planted.solution).accepted);
  Options options;
  options.presolve = seed % 3 != 0;
  options.all_ranks = seed % 4 < 2;
  require_answer(planted, options);
}

TEST_CASE("a sparse Q with a dense factor stays in the bordered matrix") {
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const int seed = GENERATE(0, 1);
  CAPTURE(seed);
  const Planted planted = with_curvature(plant(seed, {.rows = 200, .columns = 1200}), seed, 4, 4);
  Transcript log;
  require_answer(planted, {}, &log);
  if (world_rank() != 0) return;
  CHECK(log.count("Q stays in the bordered matrix") == 1);
  CHECK_FALSE(log.has("Q is a sum of squares"));
}

// The objective is a sum of squared differences, less the first column.
TEST_CASE("coupled columns have a ray along which their curvatures cancel") {
  constexpr Index kColumns = 1000;
  PlantedRandom random(1);
  std::vector<std::map<Index, double>> q(kColumns);
  for (Index edge = 0; edge < 12 * kColumns; ++edge) {
    const Index j = edge % kColumns, k = (j + 1 + random.below(kColumns - 1)) % kColumns;
    for (const auto& [from, to] : {std::pair(j, k), std::pair(k, j)}) {
      ++q[from][from];
      --q[from][to];
    }
  }
  Planted planted;
  Model& model = planted.model;
  for (Index j = 0; j < kColumns; ++j) model.add_column(j == 0 ? -1 : 0, 0, kInfinity, {});
  for (Index j = 0; j < kColumns; ++j) {
    for (const auto& [k, entry] : q[j]) model.hessian.push(k, entry);
    model.hessian.end_column();
  }
  planted.solution.status = Status::kUnbounded;
  Transcript log;
  require_answer(planted, {}, &log);
  if (world_rank() == 0) CHECK(log.has("Q stays in the bordered matrix"));
}

TEST_CASE("a QP is solved under each shell, and from a start") {
  const Planted planted = with_curvature(planted_optimum(7, {.rows = 40, .columns = 60}), 7, 1);
  for (const Preconditioner shell : {Preconditioner::kCcf, Preconditioner::kSplitting}) {
    Options options;
    options.preconditioner = shell;
    require_answer(planted, options);
  }
  Options options;
  options.start = std::make_shared<Start>(make_start(planted.model, planted.solution));
  CHECK(solve(planted.model, options).ipm_iterations < solve(planted.model).ipm_iterations);
}

TEST_CASE("curvature closes the ray of the linear part") {
  Model model = box(2, 0, 0);
  model.column_upper[0] = kInfinity;
  CHECK(std::abs(solve(model).solution.objective + 1.25) < 1e-7);
  if (world_rank() != 0) return;
  Solution ray;
  ray.status = Status::kUnbounded;
  ray.value = {0, 0};
  ray.column_ray = {1, 0};
  complete(model, ray);
  CHECK_FALSE(verify(model, ray).accepted);
}

TEST_CASE("what is not convex is refused by the name of a column, and so is a vertex") {
  CHECK(refusal(box(1, 0, -1)).ends_with("not convex, as its quadratic terms in column y show"));
  CHECK(refusal(box(1, 2, 1)).find("not convex") != std::string::npos);
  CHECK(refusal(box(0, 1e-3, 1)).find("not convex") != std::string::npos);
  CHECK(refusal(box(1, 1, 1)) == "(solved)");
  Model model = box(1, 0, 0);
  Options options;
  options.ranging = true;
  CHECK(refusal(model, options).starts_with("a crossover or ranging"));
  model.sense = Sense::kMaximize;
  CHECK(refusal(model).ends_with("not concave, as its quadratic terms in column x show"));
}

}  // namespace
}  // namespace ritzlp::testing
