// Options::start and Options::crossover, on planted models with every kind of row and bound.
#include "ritzlp/basis.hpp"
#include "ritzlp/solve.hpp"
#include "ritzlp/start.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

Planted plant(std::uint64_t seed) { return planted_optimum(seed, {.rows = 40, .columns = 60}); }

void require_optimum(const Result& result, const Solution& known) {
  REQUIRE(result.solution.status == Status::kOptimal);
  REQUIRE(result.solution.objective == Approx(known.objective).epsilon(1e-6).margin(1e-6));
}

TEST_CASE("a model's own solution saves most iterations, by name or by position") {
  int cold_iterations = 0, warm_iterations = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    INFO("seed " << seed);
    const auto [model, known] = plant(seed);
    const Result cold = solve(model);
    Options options;
    if (world_rank() == 0) {
      options.start = std::make_shared<Start>(
          seed % 2 == 0 ? make_start(model, cold.solution)
                        : Start{{}, {}, cold.solution.value, cold.solution.dual});
    }
    const Result warm = solve(model, options);
    require_optimum(warm, known);
    cold_iterations += cold.ipm_iterations;
    warm_iterations += warm.ipm_iterations;
  }
  CHECK(warm_iterations < cold_iterations / 3);
}

TEST_CASE("a start whose lists disagree is refused on every rank") {
  Options options;
  if (world_rank() == 0) options.start = std::make_shared<Start>(Start{{"x", "y"}, {}, {1}, {}});
  CHECK_THROWS_AS(solve(plant(0).model, options), InputError);
}

TEST_CASE("a crossover gives rank 0 a vertex, and every rank its objective") {
  Options options;
  options.crossover = true;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    INFO("seed " << seed);
    const auto [model, known] = plant(seed);
    const Result result = solve(model, options);
    require_optimum(result, known);
    CHECK(result.crossover_pivots > 0);
    if (world_rank() == 0) CHECK(verify_basis(model, result.solution).reason.empty());
  }
}

}  // namespace
}  // namespace ritzlp::testing
