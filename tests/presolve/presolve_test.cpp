// The whole of presolve, on planted models and on shapes that could make it slow or wrong.
#include "presolve/presolve.hpp"

#include "helpers.hpp"
#include "support/planted.hpp"

namespace ritzlp::testing {
namespace {

constexpr std::uint64_t kSeeds = 500;

bool identical(const Model& a, const Model& b) {
  return a.matrix.start == b.matrix.start && a.matrix.index == b.matrix.index &&
         a.matrix.value == b.matrix.value && a.cost == b.cost && a.offset == b.offset &&
         a.row_lower == b.row_lower && a.row_upper == b.row_upper &&
         a.column_lower == b.column_lower && a.column_upper == b.column_upper;
}

Index free_columns(const Model& model) {
  Index count = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    count += std::isinf(model.column_lower[j]) && std::isinf(model.column_upper[j]) ? 1 : 0;
  }
  return count;
}

// Presolve alone solves the model.
PrimalDual require_solved(const Model& model) {
  const Presolved presolved = presolve(model);
  REQUIRE(presolved.solvable);
  REQUIRE(presolved.model.rows() == 0);
  REQUIRE(presolved.model.columns() == 0);
  return require_restored(model, presolved);
}

TEST_CASE("planted solutions pass verification") {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    for (const auto plant : {planted_optimum, planted_infeasible, planted_unbounded}) {
      const auto [model, solution] = plant(seed, varied_shape(seed));
      validate(model);
      REQUIRE(verify(model, solution).reason.empty());
    }
  }
}

TEST_CASE("an interior optimum of the reduced model restores to the planted objective") {
  for (std::uint64_t seed = 0; seed < 4 * kSeeds; ++seed) {
    CAPTURE(seed);
    const PlantedShape shape = varied_shape(seed);
    const auto [model, solution] = planted_optimum(seed, shape);
    const Presolved presolved = presolve(model);
    const PrimalDual point = require_restored(model, presolved);
    REQUIRE(objective(model, point.x) == Approx(solution.objective).epsilon(1e-7).margin(1e-7));
    REQUIRE(free_columns(presolved.model) <= free_columns(model));
  }
}

bool keeps_contradiction(const Model& model) {
  const Presolved presolved = presolve(model);
  return presolved.solvable && !solve_densely(presolved.model, 1e-9);
}

TEST_CASE("a model without an optimum is reduced, and does not gain one") {
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    for (const auto plant : {planted_infeasible, planted_unbounded}) {
      REQUIRE(keeps_contradiction(plant(seed, varied_shape(seed)).model));
    }
  }
}

TEST_CASE("what a huge constant leaves of a side is data") {
  // x + 0.3 y + M z <= M - 6, with y and z fixed at one, in either order.
  const double big = GENERATE(1e9, 1e14);
  const bool big_first = GENERATE(true, false);
  const Model model =
      dense_model({{-1, -kInfinity, kInfinity}, {0, 1, 1}, {0, 1, 1}},
                  {{{1, big_first ? big : 0.3, big_first ? 0.3 : big}, -kInfinity, big - 6}});
  CHECK(require_solved(model).x[0] == Approx(-6.3).epsilon(1e-8));
}

TEST_CASE("presolve repeats exactly, and so does restoring") {
  const Model model = planted_optimum(1, {.rows = 3000, .columns = 5000}).model;
  const Presolved first = presolve(model), second = presolve(model);
  REQUIRE(first.solvable);
  REQUIRE(first.model.rows() > 0);
  CHECK(identical(first.model, second.model));
  const std::vector<double> x(first.model.columns(), 0.5), y(first.model.rows(), -0.25);
  const PrimalDual once = first.postsolve->restore(x, y), again = first.postsolve->restore(x, y);
  CHECK(once.x == again.x);
  CHECK(once.y == again.y);
  CHECK(once.y == second.postsolve->restore(x, y).y);
}

TEST_CASE("stopping at any poll leaves a model that restores") {
  const Model model = planted_optimum(3, {.rows = 30, .columns = 45}).model;
  bool stopped = true;
  for (int allowed = 0; stopped; ++allowed) {
    int polls = 0;
    const Presolved presolved = presolve(model, [&] { return ++polls > allowed; });
    stopped = polls > allowed;
    require_restored(model, presolved);
    if (allowed == 0) CHECK(presolved.model.rows() == model.rows());
  }
}

TEST_CASE("models without rows or columns") {
  CHECK(require_solved(Model{}).x.empty());
  CHECK(require_solved(dense_model({}, {{{}, -1, 1}, {{}, 0, 0}})).y == std::vector<double>{0, 0});
  CHECK(require_solved(dense_model({{1, 2, 5}, {-1, 2, 5}, {0, -kInfinity, kInfinity}}, {})).x ==
        std::vector<double>{2, 5, 0});
  CHECK(keeps_contradiction(dense_model({}, {{{}, 1, 2}})));
  CHECK(presolve(dense_model({{-1e-12, 0, kInfinity}}, {})).model.columns() == 1);
}

TEST_CASE("crossed bounds and sides have no optimum") {
  CHECK_FALSE(presolve(dense_model({{1, 1, 0}}, {})).solvable);
  CHECK_FALSE(presolve(dense_model({{0, kInfinity, kInfinity}}, {})).solvable);
  CHECK_FALSE(presolve(dense_model({{1}}, {{{1}, 2, 1}})).solvable);
  CHECK_FALSE(presolve(dense_model({{1}}, {{{1}, -kInfinity, -kInfinity}})).solvable);
}

TEST_CASE("a maximization is negated, and its duals come back in its own sense") {
  Model model = dense_model({{3}}, {{{2}, -kInfinity, 4}});
  model.sense = Sense::kMaximize;
  model.offset = 1;
  CHECK(presolve(model).model.offset == -7);
  CHECK(require_solved(model).y[0] == 1.5);
}

TEST_CASE("an explicit zero is not an entry") {
  Model model = dense_model({{1}}, {{{1}, 1, 2}});
  model.matrix.value[0] = 0;
  CHECK(keeps_contradiction(model));
  model.row_lower[0] = 0;
  CHECK(require_solved(model).x[0] == 0);
}

TEST_CASE("rounding is not infeasibility, and a small violation is") {
  const auto with_side = [](double side) {
    return dense_model({{1, 0.1, 0.1}, {1, 0.2, 0.2}}, {{{1, 1}, side, side}});
  };
  require_solved(with_side(0.3));
  CHECK(keeps_contradiction(with_side(0.3 + 1e-7)));
}

TEST_CASE("tiny entries and huge bounds do not pass for zero or hide other terms") {
  CHECK(require_solved(dense_model({{-1, 0, 10}}, {{{1e-12}, -kInfinity, 1e-12}})).x[0] == 1);
  const Model model = dense_model({{1, -1e30, 1e30}, {-1, 0, 3}, {-2, 0, 3}},
                                  {{{1, 0, 0}, 0, 1}, {{1, 1, 1}, -kInfinity, 4}});
  CHECK(objective(model, require_restored(model, presolve(model)).x) == Approx(-7));
}

TEST_CASE("a product beyond the range of a double is not carried on") {
  CHECK_FALSE(presolve(dense_model({{1e200, 1e200, 1e200}}, {})).solvable);
  CHECK_FALSE(presolve(dense_model({{0, 1e200, 1e200}, {1}}, {{{1e200, 1}, 0, 0}})).solvable);
}

TEST_CASE("a chain of doublings does not overflow") {
  constexpr Index kLength = 3000;
  Model model;
  for (Index i = 0; i < kLength; ++i) model.add_row(0, 0);
  const Index total = model.add_row(1, kInfinity);
  for (Index j = 0; j <= kLength; ++j) {
    std::vector<Entry> entries{{total, 1}};
    if (j > 0) entries.push_back({j - 1, -1});
    if (j < kLength) entries.push_back({j, 2});
    model.add_column(1, 0, kInfinity, entries);
  }
  const Presolved presolved = presolve(model);
  REQUIRE(presolved.solvable);
  CHECK_NOTHROW(validate(presolved.model));
}

TEST_CASE("long chains that cross a dense row and a dense column vanish") {
  // x[j] - x[j + 1] = 0, sum of x >= kLength, and t - x[j] >= j.
  constexpr Index kLength = 20'000;
  Model model;
  for (Index i = 0; i + 1 < kLength; ++i) model.add_row(0, 0);
  const Index total = model.add_row(kLength, kInfinity);
  std::vector<Entry> dense;
  for (Index j = 0; j < kLength; ++j) {
    dense.push_back({model.add_row(j, kInfinity), 1});
    std::vector<Entry> entries{{total, 1}, {dense.back().row, -1}};
    if (j > 0) entries.push_back({j - 1, -1});
    if (j + 1 < kLength) entries.push_back({j, 1});
    model.add_column(1, 0, kInfinity, entries);
  }
  model.add_column(1, 0, kInfinity, dense);
  CHECK(require_solved(model).x.back() == Approx(kLength));
}

}  // namespace
}  // namespace ritzlp::testing
