#include "form/dual_form.hpp"

#include "check/check.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::testing {
namespace {

TEST_CASE("an optimum of the dual model gives one of the original") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const auto [model, solution] = planted_optimum(seed, {.rows = 25, .columns = 8});
    DualMap map;
    const Model dual = make_dual(model, map);
    REQUIRE(dual.rows() == model.columns());
    const std::vector<double> values = map.dual_values(dual, solution.dual);
    const std::vector<double> duals = map.dual_duals(solution.value);
    REQUIRE(Checker(dual, 1e-9).optimal(values, duals).accepted);
    double objective = dual.offset;
    for (Index k = 0; k < dual.columns(); ++k) objective += dual.cost[k] * values[k];
    REQUIRE(-map.sign * objective == Approx(solution.objective).margin(1e-8));
    REQUIRE(Checker(model, 1e-9).optimal(map.values(duals), map.duals(values)).accepted);
  }
}

TEST_CASE("a model with many equations has no fit dual") {
  const auto dense_model = [](Index rows, Index columns, double upper) {
    Model model;
    std::vector<Entry> entries(rows);
    for (Entry& entry : entries) entry = {model.add_row(1, upper), 1};
    for (Index j = 0; j < columns; ++j) model.add_column(1, 0, kInfinity, entries);
    return model;
  };
  CHECK(has_fit_dual(dense_model(1000, 10, kInfinity)));
  CHECK_FALSE(has_fit_dual(dense_model(1000, 10, 1)));
}

}  // namespace
}  // namespace ritzlp::testing
