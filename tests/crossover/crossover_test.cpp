// From any point of a model with an optimum, the crossover reaches a vertex that the check accepts.
#include "crossover/crossover.hpp"

#include <cmath>

#include "check/check.hpp"
#include "ritzlp/basis.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::crossover {
namespace {

using enum BasisStatus;

testing::Planted plant(std::uint64_t seed) {
  testing::PlantedRandom random(~seed);
  return testing::planted_optimum(seed, {.rows = 1 + random.below(40),
                                         .columns = 1 + random.below(60),
                                         .structure = 0.6 * random.uniform(),
                                         .degeneracy = 0.8 * random.uniform(),
                                         .scaling = static_cast<double>(random.below(3)),
                                         .free_columns = random.chance(0.5)});
}

Outcome require_vertex(const Model& model, const Solution& from, double objective) {
  Outcome outcome = find_vertex(model, from, 1e-8);
  INFO(outcome.failure);
  REQUIRE(outcome.failure.empty());
  const Solution vertex = outcome.vertex.value_or(Solution{});
  REQUIRE(verify_basis(model, vertex).reason.empty());
  REQUIRE(vertex.objective == Approx(objective).epsilon(1e-7).margin(1e-7));
  for (Index j = 0; j < model.columns(); ++j) {
    if (vertex.column_basis[j] == kLower) REQUIRE(vertex.value[j] == model.column_lower[j]);
    if (vertex.column_basis[j] == kUpper) REQUIRE(vertex.value[j] == model.column_upper[j]);
    if (vertex.column_basis[j] == kBasic) REQUIRE(vertex.reduced_cost[j] == 0);
  }
  return outcome;
}

Solution point_of(const Model& model, std::vector<double> value, std::vector<double> dual) {
  Solution point;
  point.status = Status::kOptimal;
  point.value = std::move(value);
  point.dual = std::move(dual);
  complete(model, point);
  return point;
}

// Minimize -x - y with x + y <= 2 twice over, and both in [0, 3].
Model edge_model() {
  Model model;
  model.add_row(-kInfinity, 2);
  model.add_row(-kInfinity, 2);
  for (int j = 0; j < 2; ++j) model.add_column(-1, 0, 3, std::vector<Entry>{{0, 1}, {1, 1}});
  return model;
}

TEST_CASE("from an optimum the pushes do nearly all") {
  std::int64_t pushes = 0, steps = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    INFO("seed " << seed);
    const auto [model, optimum] = plant(seed);
    const Outcome outcome = require_vertex(model, optimum, optimum.objective);
    pushes += outcome.dual_pushes + outcome.primal_pushes;
    steps += outcome.simplex_steps;
  }
  CHECK(steps < pushes / 20);
}

TEST_CASE("from a wrong point the simplex method does the rest") {
  std::int64_t steps = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    INFO("seed " << seed);
    auto [model, point] = plant(seed);
    const double objective = point.objective, error = seed % 2 == 0 ? 1e-3 : 10;
    testing::PlantedRandom random(seed);
    for (auto* values : {&point.value, &point.dual}) {
      for (double& value : *values) value += error * (random.uniform() - 0.5);
    }
    complete(model, point);
    steps += require_vertex(model, point, objective).simplex_steps;
  }
  CHECK(steps > 1000);
}

TEST_CASE("the middle of an optimal edge goes to one of its ends") {
  const Model model = edge_model();
  const Outcome outcome = require_vertex(model, point_of(model, {1, 1}, {-0.5, -0.5}), -2);
  CHECK(outcome.dual_pushes == 1);
  CHECK(outcome.primal_pushes == 1);
  CHECK(outcome.simplex_steps == 0);
}

// A unit that is off at first can be on in an hour by no more than in the two before. Since it
// would earn in each, the duals are Fibonacci's numbers.
TEST_CASE("a cascade of forcing rows gives a vertex, however large its duals grow") {
  for (const Sense sense : {Sense::kMinimize, Sense::kMaximize}) {
    constexpr Index kHours = 150;
    const double sign = sense == Sense::kMinimize ? 1 : -1;
    Model model = edge_model();
    model.sense = sense;
    model.cost = {-sign, -sign};
    for (Index t = 0; t < kHours; ++t) model.add_row(-kInfinity, 0);
    for (Index t = 0; t < kHours; ++t) {
      std::vector<Entry> entries{{2 + t, 1}};
      for (Index next = t + 1; next < std::min(t + 3, kHours); ++next) {
        entries.push_back({2 + next, -1.1});
      }
      model.add_column(-0.3 * sign, 0, 1, entries);
    }
    std::vector<double> value(model.columns(), 0.0), dual(model.rows() + 2, 0.0);
    value[0] = value[1] = 1;
    dual[0] = dual[1] = -0.5 * sign;
    for (Index i = kHours + 1; i >= 2; --i) dual[i] = 1.2 * (dual[i + 1] + dual[i + 2]) - sign;
    dual.resize(model.rows());
    const Outcome outcome = require_vertex(model, point_of(model, value, dual), -2 * sign);
    CHECK(outcome.dual_pushes == 1);
    CHECK(outcome.simplex_steps == 0);
  }
}

TEST_CASE("a limit or a model without an optimum gives no vertex, and the reason") {
  const Model model = edge_model();
  const Outcome stopped = find_vertex(model, point_of(model, {1, 1}, {-0.5, -0.5}), 1e-8,
                                      {[] { return Status::kTimeLimit; }, {}});
  CHECK_FALSE(stopped.vertex);
  CHECK(stopped.failure == "the time limit was reached");
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Model other =
        (seed % 2 == 0 ? testing::planted_infeasible(seed) : testing::planted_unbounded(seed))
            .model;
    const Outcome outcome = find_vertex(
        other, point_of(other, std::vector(other.columns(), 0.0), std::vector(other.rows(), 0.0)),
        1e-8);
    CHECK_FALSE(outcome.vertex);
    CHECK_FALSE(outcome.failure.empty());
  }
}

TEST_CASE("the check finds each way in which an optimum can fail to be a vertex") {
  const Model model = edge_model();
  const auto fault = [&](const std::vector<double>& value, const std::vector<double>& dual,
                         const std::vector<BasisStatus>& columns,
                         const std::vector<BasisStatus>& rows) {
    Solution point = point_of(model, value, dual);
    point.column_basis = columns;
    point.row_basis = rows;
    return verify_basis(model, point).reason;
  };
  CHECK(fault({2, 0}, {-1, 0}, {kBasic, kLower}, {kUpper, kBasic}).empty());
  for (const auto& [reason, word] : std::vector<std::pair<std::string, std::string>>{
           {fault({2, 0}, {-1, 0}, {kBasic, kLower}, {}), "lacks the statuses"},
           {fault({2, 0}, {-1, 0}, {kBasic, kBasic}, {kUpper, kBasic}), "3 members for 2 rows"},
           {fault({2, 0}, {-1, 0}, {kBasic, kFree}, {kUpper, kBasic}), "bounds of column c1"},
           {fault({2, 0}, {-1, 0}, {kBasic, kLower}, {kLower, kBasic}), "sides of row r0"},
           {fault({1, 1}, {-1, 0}, {kBasic, kLower}, {kUpper, kBasic}), "off its bound"},
           {fault({2, 0}, {-0.5, -0.5}, {kBasic, kLower}, {kUpper, kBasic}), "contradicts"},
           {fault({1, 1}, {-0.5, -0.5}, {kBasic, kBasic}, {kUpper, kUpper}), "singular"},
           {fault({0, 0}, {0, 0}, {kLower, kLower}, {kBasic, kBasic}), "gap"}}) {
    INFO(reason);
    CHECK(reason.find(word) != std::string::npos);
  }
}

}  // namespace
}  // namespace ritzlp::crossover
