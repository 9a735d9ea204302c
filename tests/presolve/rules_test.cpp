// Each rule by itself: on small models with known duals, and on planted ones.
#include "presolve/rules.hpp"

#include "helpers.hpp"
#include "presolve/restorer.hpp"

namespace ritzlp::testing {
namespace {

using namespace reduction;
using Rule = std::function<void(Problem&)>;
using Values = std::vector<double>;

constexpr double kNone = kInfinity;

Rule on_rows(bool (*rule)(Problem&, Index)) {
  return [=](Problem& problem) {
    for (Index i = 0; i < problem.rows(); ++i) rule(problem, i);
  };
}

Rule on_columns(bool (*rule)(Problem&, Index)) {
  return [=](Problem& problem) {
    for (Index j = 0; j < problem.columns(); ++j) rule(problem, j);
  };
}

Rule substitution(Offset fill_limit) {
  return [=](Problem& problem) {
    for (Index j = 0; j < problem.columns(); ++j) substitute_implied_free(problem, j, fill_limit);
  };
}

void bound_dropping(Problem& problem) {
  for (Index i = 0; i < problem.rows(); ++i) find_implied_free(problem, i);
  drop_implied_bounds(problem);
}

struct Outcome {
  Model reduced;
  PrimalDual point;
};

Outcome run(const Rule& rule, const Model& model, Index rows_left, Index columns_left) {
  Presolved presolved = presolve_with(model, rule);
  PrimalDual point = require_restored(model, presolved);
  CHECK(presolved.model.rows() == rows_left);
  CHECK(presolved.model.columns() == columns_left);
  return {std::move(presolved.model), std::move(point)};
}

void check_near(const Values& actual, const Values& expected) {
  REQUIRE(actual.size() == expected.size());
  for (std::size_t k = 0; k < actual.size(); ++k)
    CHECK(actual[k] == Approx(expected[k]).margin(1e-7));
}

TEST_CASE("a singleton row gets the reduced cost only if its bound is the one priced") {
  const auto duals = [](double cost) {
    const Model model = dense_model({{cost, 0, 5}}, {{{-2}, -kNone, -2}, {{1}, -kNone, 9}});
    return run(on_rows(remove_singleton_row), model, 0, 1).point.y;
  };
  check_near(duals(3), {-1.5, 0});
  check_near(duals(-3), {0, 0});
}

TEST_CASE("a forcing row gets the least dual that holds its columns") {
  const Model model = dense_model({{-1}, {-6}, {1, 0, 2}}, {{{1, 2, -1}, -kNone, -2}});
  const PrimalDual point = run(on_rows(remove_forcing_row), model, 0, 0).point;
  check_near(point.x, {0, 0, 2});
  check_near(point.y, {-3});
  const Model beyond = dense_model({{1, 0, 1}, {1, 0, 1}}, {{{1, 1}, 3, kNone}});
  CHECK_THROWS_AS(presolve_with(beyond, on_rows(remove_forcing_row)), NoOptimum);
}

TEST_CASE("a redundant side is dropped, and a row with none left") {
  const Model model = dense_model({{-1, 0, 1}, {-1, 0, 1}}, {{{1, 1}, 0, 2}, {{1, 2}, -1, 2}});
  CHECK(run(on_rows(remove_redundant_row), model, 1, 2).reduced.row_lower[0] == -kNone);
}

TEST_CASE("a row goes on bounds borrowed from another, and the lender stays") {
  const Model model = dense_model({{-1}, {-2}}, {{{1, 1}, -kNone, 1}, {{1, 3}, -kNone, 4}});
  const Rule rule = [](Problem& problem) {
    remove_implied_rows(problem);
    on_rows(remove_redundant_row)(problem);
  };
  check_near(run(rule, model, 1, 2).point.y, {-2, 0});
  run(rule, dense_model({{-1}}, {{{1}, -kNone, 1}, {{2}, -kNone, 2}}), 1, 1);
}

TEST_CASE("a doubleton equation's dual follows the column whose bound binds") {
  const auto duals = [](double first_upper, double second_lower) {
    const Model model = dense_model({{-1, 0, first_upper}, {1, second_lower}}, {{{1, 2}, 6, 6}});
    return run(on_rows(remove_doubleton_equation), model, 0, 1).point.y;
  };
  check_near(duals(2, 0), {0.5});
  check_near(duals(9, 1), {-1});
}

TEST_CASE("an implied free column is substituted from an equation") {
  const Model model = dense_model({{1}, {2}, {7}}, {{{1, -1, -1}, 0, 0}, {{1, 0, 1}, 4, kNone}});
  const Rule rule = [](Problem& problem) { substitute_implied_free(problem, 0, 0); };
  check_near(run(rule, model, 1, 2).point.x, {4, 4, 0});
}

TEST_CASE("substituting from an inequality leaves its activity as a column") {
  const Model model = dense_model({{2}, {-1, 0, 3}}, {{{1, -1}, 1, kNone}});
  const Rule rule = [](Problem& problem) { substitute_implied_free(problem, 0, 0); };
  const PrimalDual point = run(rule, model, 0, 2).point;
  check_near(point.x, {1, 0});
  check_near(point.y, {2});
}

TEST_CASE("substitution refuses a tiny pivot and too much fill") {
  const Rule rule = [](Problem& problem) { substitute_implied_free(problem, 0, 0); };
  run(rule, dense_model({{0, -kNone}, {1}, {2}}, {{{1e-4, 1, 1}, 0, 0}}), 1, 3);
  // Five rows with three columns each to themselves share one free column.
  std::vector<DenseColumn> columns(16, {1});
  columns[0] = {0, -kNone};
  std::vector<DenseRow> rows(5, {Values(16, 0), 1, 1});
  for (std::size_t j = 1; j < 16; ++j) rows[j % 5].entries[0] = rows[j % 5].entries[j] = 1;
  run(rule, dense_model(columns, rows), 5, 16);
  run(substitution(4), dense_model(columns, rows), 4, 15);
}

TEST_CASE("an unlocked column goes to its bound, or takes its rows with it") {
  const Rule rule = [](Problem& problem) { fix_unlocked_column(problem, 0); };
  const std::vector<DenseRow> rows{{{1, 1}, 4, kNone}, {{-2, 1}, -kNone, -9}};
  check_near(run(rule, dense_model({{-1, 0, 6}, {1}}, rows), 2, 1).point.x, {6, 0});
  check_near(run(rule, dense_model({{0}, {1}}, rows), 0, 1).point.x, {4.5, 0});
  CHECK_THROWS_AS(presolve_with(dense_model({{-1}, {1}}, rows), rule), NoOptimum);
}

TEST_CASE("bounds on the duals fix a dominated column and keep their source") {
  const Model model =
      dense_model({{1}, {1}, {3}, {1}}, {{{1, 0, 1, 1}, 1, 1}, {{0, 1, 1, 0}, 2, 2}});
  check_near(run(fix_dominated_columns, model, 2, 2).point.y, {1, 1});
}

TEST_CASE("a row whose dual cannot be zero becomes an equation") {
  const Model model = dense_model({{-1}, {1, 0, 1}}, {{{1, -2}, -kNone, 3}});
  CHECK(run(fix_dominated_columns, model, 1, 1).reduced.row_lower[0] == 5);
}

TEST_CASE("slacks move into the sides of their row") {
  const Model model = dense_model({{1}, {0, 0, 1}, {0, 1, 2}}, {{{1, 2, -1}, 5, 5}});
  const Outcome outcome = run(absorb_slack_columns, model, 1, 1);
  CHECK(outcome.reduced.row_lower[0] == 4);
  CHECK(outcome.reduced.row_upper[0] == 7);
  check_near(outcome.point.x, {4, 1, 1});
}

TEST_CASE("the dual of parallel rows goes to the row whose side binds") {
  const auto duals = [](double cost) {
    const Model model = dense_model({{cost}, {0, 0, 0}}, {{{1, 1}, 1, 9}, {{-2, -2}, -8, 0}});
    return run(merge_parallel_rows, model, 1, 2).point.y;
  };
  check_near(duals(1), {1, 0});
  check_near(duals(-1), {0, 0.5});
  const Model apart = dense_model({{1}, {1}}, {{{1, 1}, 1, 1}, {{2, 2}, 3, 3}});
  CHECK_THROWS_AS(presolve_with(apart, merge_parallel_rows), NoOptimum);
}

TEST_CASE("parallel columns merge or dominate, but make no free column") {
  const std::vector<DenseRow> row{{{1, 2}, 5, 5}};
  check_near(run(merge_parallel_columns, dense_model({{1, 0, 1}, {2, 0, 2}}, row), 1, 1).point.x,
             {1, 2});
  check_near(run(merge_parallel_columns, dense_model({{1}, {3}}, row), 1, 1).point.x, {5, 0});
  run(merge_parallel_columns, dense_model({{1, 0, 1}, {3, 0, 9}}, row), 1, 2);
  run(merge_parallel_columns, dense_model({{1}, {-1}}, {{{1, -1}, 5, 5}}), 1, 2);
  const Model ray = dense_model({{1}, {-2}}, {{{1, -1}, 5, 5}});
  CHECK_THROWS_AS(presolve_with(ray, merge_parallel_columns), NoOptimum);
}

TEST_CASE("a row that holds an equation's sum loses it, and the equation's dual pays it back") {
  const Model model =
      dense_model({{1}, {2}, {3}, {4}, {-1}, {1, 0, 1}}, {{{1, 1, 1, 1, 0, 0}, 2, 2},
                                                          {{3, 3, 3, 3, 1, 0}, -kNone, 10},
                                                          {{0, 1, 1, 1, 0, 1}, 0.5, kNone}});
  const auto [reduced, point] = run(sparsify_with_equations, model, 3, 6);
  CHECK(reduced.matrix.nonzeros() == 4 + 1 + 2);
  CHECK(reduced.row_upper[1] == 4);
  CHECK(reduced.row_lower[2] == -1.5);
  CHECK(point.y[0] == Approx(4));
  CHECK(point.y[1] == Approx(-1));
}

TEST_CASE("of two upper bounds that imply each other, one stays") {
  const Model model = dense_model({{-1, 0, 4}, {-1, 0, 4}}, {{{1, -1}, 0, 0}});
  const Model reduced = run(bound_dropping, model, 1, 2).reduced;
  CHECK(reduced.column_upper == Values{kNone, 4});
  CHECK(reduced.column_lower == Values{0, 0});
}

TEST_CASE("each rule alone restores interior optima of planted models") {
  const std::vector<std::pair<const char*, Rule>> rules{
      {"forcing row", on_rows(remove_forcing_row)},
      {"redundant row", on_rows(remove_redundant_row)},
      {"singleton row", on_rows(remove_singleton_row)},
      {"doubleton equation", on_rows(remove_doubleton_equation)},
      {"fixed column", on_columns(remove_fixed_column)},
      {"dual fixing", on_columns(fix_unlocked_column)},
      {"substitution", substitution(10)},
      {"implied row", remove_implied_rows},
      {"parallel rows", merge_parallel_rows},
      {"parallel columns", merge_parallel_columns},
      {"dominated column", fix_dominated_columns},
      {"slack column", absorb_slack_columns},
      {"implied bound", bound_dropping}};
  for (const auto& rule : rules) {
    INFO(rule.first);
    int changed = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
      CAPTURE(seed);
      const Model model = planted_optimum(seed, varied_shape(seed)).model;
      const Presolved presolved = presolve_with(model, rule.second);
      require_restored(model, presolved);
      const Model& reduced = presolved.model;
      if (reduced.row_lower != model.row_lower || reduced.column_upper != model.column_upper)
        ++changed;
    }
    CHECK(changed >= 5);
  }
}

}  // namespace
}  // namespace ritzlp::testing
