// Repairs, infeasible subsets and ranges, each judged by solving what it promises.
#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"
#include "support/rewrites.hpp"
#include "support/transcript.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

Solution solve_alone(const Model& model) { return solve(model, {}, MPI_COMM_SELF).solution; }

bool is_feasible(Model model) {
  std::ranges::fill(model.cost, 0.0);
  const Status status = solve_alone(model).status;
  REQUIRE((status == Status::kOptimal || status == Status::kInfeasible));
  return status == Status::kOptimal;
}

double& limit_of(Model& model, bool is_row, bool is_upper, Index k) {
  if (is_row) return is_upper ? model.row_upper[k] : model.row_lower[k];
  return is_upper ? model.column_upper[k] : model.column_lower[k];
}

// Opens the limits that are not in the subset, and returns those that are.
std::vector<double*> keep_subset(Model& model, const Solution& solution) {
  std::vector<double*> members;
  for (const bool is_row : {true, false}) {
    const std::vector<Sides>& marks = is_row ? solution.row_iis : solution.column_iis;
    for (Index k = 0; k < std::ssize(marks); ++k) {
      for (const Sides side : {Sides::kLower, Sides::kUpper}) {
        double& limit = limit_of(model, is_row, side == Sides::kUpper, k);
        if (marks[k] == side || marks[k] == Sides::kBoth) {
          members.push_back(&limit);
        } else {
          limit = side == Sides::kUpper ? kInfinity : -kInfinity;
        }
      }
    }
  }
  return members;
}

TEST_CASE("the repair makes a planted infeasible model feasible") {
  const int seed = GENERATE(range(0, 12));
  CAPTURE(seed);
  Model model = planted_infeasible(seed, {.scaling = seed % 2 * 2.0}).model;
  Options options;
  options.all_ranks = seed % 3 == 0;
  const Explanation found = solve(model, options).explanation;
  REQUIRE(!found.suspects.empty());
  REQUIRE(found.moves == std::ssize(found.repair));
  REQUIRE(found.moves > 0);
  for (const NamedLimit& move : found.repair) {
    limit_of(model, move.is_row, move.is_upper, move.index) = move.value;
  }
  CHECK(is_feasible(model));
}

TEST_CASE("a cap is repaired within the run that proves it too tight") {
  const bool is_lower = GENERATE(false, true), is_range = GENERATE(false, true);
  CAPTURE(is_lower, is_range);
  Model model = generate(Family::kEnergy, 4000, 1);
  if (is_lower) {
    multiply_costs(-1, model);
    model.sense = Sense::kMaximize;
  }
  const double optimum = solve_alone(model).objective - model.offset, cap = 0.9 * optimum;
  cap_objective(cap + model.offset, model);
  if (is_range) limit_of(model, true, is_lower, model.rows() - 1) = cap / 2;
  Options options;
  options.all_ranks = is_range;
  Transcript log;
  const Explanation found = solve(model, options, MPI_COMM_WORLD, &log).explanation;
  REQUIRE(found.repair.size() == 1);
  CHECK(found.repair[0].index == model.rows() - 1);
  const double excess = (found.repair[0].value - cap) / (optimum - cap);
  CHECK((excess >= 1 && excess < 1.2));
  CHECK(log.count("Presolved") == (world_rank() == 0 ? 1 : 0));
}

TEST_CASE("the suspects' shares do not depend on units") {
  const auto suspects = [](double unit) {
    Model model;
    model.add_row(-kInfinity, 10 * unit, "cap");
    for (Index hour = 1; hour <= 30; ++hour) {
      model.add_row(1, kInfinity, "demand[" + std::to_string(hour) + "]");
      model.add_column(1, 0, kInfinity, std::vector<Entry>{{0, unit}, {hour, 1}});
    }
    return solve(model).explanation;
  };
  const Explanation plain = suspects(1), large = suspects(1e6);
  CHECK(plain.suspects.at(0).name == "cap");
  CHECK(large.suspects.at(0).name == "cap");
  CHECK(std::abs(plain.suspects[0].share - large.suspects[0].share) < 0.05);
  CHECK(std::ranges::count(plain.families, "rows demand", &NameFamily::name) == 1);
}

TEST_CASE("the subset is infeasible, and feasible without any one member") {
  const int seed = GENERATE(range(0, 8));
  CAPTURE(seed);
  Model model = planted_infeasible(seed, {.rows = 10, .columns = 14}).model;
  Options options;
  options.iis = true;
  const Result result = solve(model, options);
  REQUIRE(result.is_irreducible);
  if (world_rank() != 0) return;
  const std::vector<double*> members = keep_subset(model, result.solution);
  REQUIRE_FALSE(is_feasible(model));
  const auto is_in = [](const double* limit, const std::vector<double>& all) {
    return std::ranges::any_of(all, [&](const double& each) { return &each == limit; });
  };
  for (double* limit : members) {
    const bool is_upper = is_in(limit, model.row_upper) || is_in(limit, model.column_upper);
    const double kept = std::exchange(*limit, is_upper ? kInfinity : -kInfinity);
    CHECK(is_feasible(model));
    *limit = kept;
  }
}

TEST_CASE("the objective is linear in a cost up to the end of its range") {
  const int seed = GENERATE(range(0, 3));
  CAPTURE(seed);
  const Model model =
      planted_optimum(seed, {.rows = 6, .columns = 9, .structure = 0, .degeneracy = 0}).model;
  Options options;
  options.ranging = true;
  const Solution vertex = solve(model, options).solution;
  if (world_rank() != 0) return;
  REQUIRE(std::ssize(vertex.cost_lower) == model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    for (const double end : {vertex.cost_lower[j], vertex.cost_upper[j]}) {
      Model changed = model;
      changed.cost[j] = std::clamp(end, model.cost[j] - 100, model.cost[j] + 100);
      const double promised =
          vertex.objective + (changed.cost[j] - model.cost[j]) * vertex.value[j];
      CHECK(std::abs(solve_alone(changed).objective - promised) < 1e-6 * (1 + std::abs(promised)));
    }
  }
}

}  // namespace
}  // namespace ritzlp::testing
