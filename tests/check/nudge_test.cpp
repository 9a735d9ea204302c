// The last digits of a point go to the rows that can bear them.
#include "check/nudge.hpp"

#include "check/small_models.hpp"
#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

TEST_CASE("an error moves from a row of small terms to one of large terms, within the bounds") {
  const auto nudged = [](double least) {
    const Model model =
        model_of({{0, 0, 1}, {0, least}, {0}}, {{0, {1, -1, 0}, 0}, {1e9, {0, 1, 1}, 1e9}});
    const Checker checker(model, 1e-8);
    const Vector x{1, 1 + 1e-6, 1e9 - 1 - 1e-6};
    REQUIRE_FALSE(checker.feasible(x).accepted);
    const Vector moved = nudge(checker, x);
    CHECK(moved == clip(model, moved));
    return checker.feasible(moved).accepted;
  };
  CHECK(nudged(0));
  CHECK_FALSE(nudged(1 + 1e-6));
}

TEST_CASE("a nudge makes the sweeps that its work pays for") {
  const Model model = model_of({{0, 0, 1}, {0, 0}}, {{0, {1, -1}, 0}});
  CHECK(affordable_sweeps(model, 0) == 0);
  CHECK(affordable_sweeps(model, kInfinity) == kMostSweeps);
  const int few = affordable_sweeps(model, 200), more = affordable_sweeps(model, 400);
  CHECK((0 < few && few < more && more < kMostSweeps));

  const Checker checker(model, 1e-8);
  const Vector x{1, 1 + 1e-6};
  CHECK(nudge(checker, x, 0) == x);
  CHECK(checker.feasible(nudge(checker, x, few)).accepted);
}

}  // namespace
}  // namespace ritzlp::testing
