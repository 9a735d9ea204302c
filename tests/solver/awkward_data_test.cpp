// Data as people have them: rounded, outsized, noisy, in odd units or short by a little. Each model
// is built around its answer. The hidden test "[sweep]" solves hundreds of each kind.
#include <fmt/core.h>

#include <string>

#include "comm/team.hpp"
#include "ritzlp/basis.hpp"
#include "ritzlp/solve.hpp"
#include "support/catch.hpp"
#include "support/kinds.hpp"
#include "support/transcript.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

// Rank 0's view, on every rank.
std::string solve_and_judge(const Known& known, bool in_blocks) {
  Options options;
  options.all_ranks = in_blocks;
  const Solution found = solve(known.model, options).solution;
  std::string judged = world_rank() == 0 ? outcome(known, found) : "";
  Team(MPI_COMM_WORLD).broadcast(judged);
  return judged;
}

TEST_CASE("awkward models get the right verdict, whole and in blocks") {
  const Kind& kind = kKinds[GENERATE(range(std::size_t{0}, kKinds.size()))];
  const int seed = GENERATE(range(0, 10));
  CAPTURE(kind.name, seed);
  CHECK(solve_and_judge(kind.make(seed), seed % 2 == 1) == "right");
}

TEST_CASE("a crossover keeps the answer of a model with outliers, and ends at a vertex") {
  const int seed = GENERATE(0, 1, 2, 5, 7);
  const Known known = GENERATE(&noisy, &forbidden, &penalties, &small_units)(seed);
  Options options;
  options.crossover = true;
  const Solution found = solve(known.model, options).solution;
  if (world_rank() != 0) return;
  CHECK(outcome(known, found) == "right");
  CHECK(verify_basis(known.model, found).reason.empty());
}

TEST_CASE("a ray that presolve lays bare takes no iteration") {
  Model model = planted_optimum(3, {.rows = 60, .columns = 90, .structure = 0}).model;
  const Index j = model.add_column(0, 0, 1, {});
  append_row(model, 2, {{j, 1}}, kInfinity);
  Options options;
  options.explain = false;
  const Result result = solve(model, options);
  CHECK(result.solution.status == Status::kInfeasible);
  CHECK(result.ipm_iterations == 0);
}

TEST_CASE("of hundreds of each kind, 99% get a verdict and none a wrong one", "[.sweep]") {
  const Kind& kind = kKinds[GENERATE(range(std::size_t{0}, kKinds.size()))];
  std::string failures;
  int right = 0, wrong = 0;
  for (int seed = 0; seed < kind.sweep; ++seed) {
    const std::string found = solve_and_judge(kind.make(seed), true);
    right += found == "right";
    wrong += found == "wrong";
    if (found == "right") continue;
    failures += fmt::format("{} {}{}", failures.empty() ? "; not right:" : "", seed,
                            found == "wrong" ? " (wrong)" : "");
  }
  if (world_rank() == 0) {
    WARN(kind.name << ": " << right << " right, " << wrong << " wrong" << failures);
  }
  CHECK(wrong == 0);
  CHECK(100 * right >= 99 * kind.sweep);
}

TEST_CASE("numbers that are set aside change no step") {
  const Model plain = planted_optimum(7, {.rows = 60, .columns = 90, .structure = 0}).model;
  Model model = plain;
  PlantedRandom random(1);
  SECTION("far bounds") { write_infinity_as(1e12, model); }
  SECTION("noise") { scatter_noise(1e-16, model, random); }
  SECTION("penalties") { add_slacks(1e10, model); }
  SECTION("a constant") { model.offset = 1e10; }
  CHECK(solve(model).ipm_iterations == solve(plain).ipm_iterations);
}

TEST_CASE("the iteration itself finds a Farkas ray, under the complete factor") {
  const int seed = GENERATE(range(0, 6));
  auto [model, known] = planted_optimum(seed, {.rows = 80, .columns = 120, .structure = 0});
  const int feasible = solve(model).ipm_iterations;
  cap_objective(known.objective - sense_sign(model) * 0.05 * std::abs(known.objective), model);
  Transcript transcript;
  const Result result = solve(model, {}, MPI_COMM_WORLD, &transcript);
  CHECK(result.solution.status == Status::kInfeasible);
  CHECK(result.ipm_iterations <= 2 * feasible);
  CHECK_FALSE(result.switch_iteration);
  CHECK_FALSE(transcript.has("Looking for"));
}

TEST_CASE("a looser tolerance takes the same steps, and no more of them") {
  const Model model =
      planted_optimum(GENERATE(range(0, 6)), {.rows = 80, .columns = 120, .scaling = 2}).model;
  Options options;
  options.tolerance = 1e-5;
  const Result loose = solve(model, options), usual = solve(model);
  REQUIRE(loose.solution.status == Status::kOptimal);
  REQUIRE(loose.ipm_iterations <= usual.ipm_iterations);
  for (int k = 0; k < loose.ipm_iterations; ++k) {
    CHECK(loose.iterations[k].mu == usual.iterations[k].mu);
  }
}

}  // namespace
}  // namespace ritzlp::testing
