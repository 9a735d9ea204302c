// The choice of a step's aim, from made-up measures.
#include "ipm/safeguards.hpp"

#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kTolerance = 1e-8;

Measures with_gap(double gap, double primal_residual = 1e-7) {
  return {.complementarity = gap, .primal_residual = primal_residual};
}

// Has just taken a primal cleanup of this length, from a residual of 1e-7 and an excess of 100.
// Returns the aim of the next step.
Aim after_cleanup(double length, double rounding_left, const Measures& next, const Excess& excess) {
  Regularization regularization;
  Safeguards safeguards({}, kTolerance, regularization);
  REQUIRE(safeguards.choose_aim(with_gap(1e-9), {.primal = 100}) == Aim::kPrimalCleanup);
  safeguards.adapt_to_rounding(rounding_left, 1);
  safeguards.record_step({length, 1}, rounding_left);
  return safeguards.choose_aim(next, excess);
}

TEST_CASE("a cleanup is repeated if either the residual or the check shows a gain") {
  CHECK(after_cleanup(1, 0, with_gap(1e-9, 1e-8), {90}) == Aim::kPrimalCleanup);
  CHECK(after_cleanup(1, 0, with_gap(1e-9, 1e-7), {10}) == Aim::kPrimalCleanup);
  CHECK(after_cleanup(1, 0, with_gap(1e-9, 1e-7), {90}) == Aim::kProgress);
}

TEST_CASE("a cleanup that a bound has stopped is repeated only where rounding is a hindrance") {
  const double length = GENERATE(0.5, 0.01), rounding = GENERATE(0.0, 1e-20);
  const Aim aim =
      after_cleanup(length, rounding, with_gap(1e-9, (1 - length) * 1e-7), {(1 - length) * 100});
  CHECK((aim == Aim::kPrimalCleanup) == (length == 0.5 && rounding > 0));
}

TEST_CASE("the regularization rises only for duals that run off near the end, on a tiny residual") {
  const auto rises = [](double gap, const DualChange& change) {
    Regularization regularization;
    Safeguards safeguards({}, kTolerance, regularization);
    safeguards.choose_aim(with_gap(gap), {});
    const bool again = safeguards.watches_duals() && safeguards.adapt_to_drift(change);
    CHECK(again == (regularization.delta() > Regularization().delta()));
    return again;
  };
  CHECK(rises(1e-7, {1e8, 1e4, 1e3}));
  CHECK_FALSE(rises(1e-2, {1e8, 1e4, 1e3}));
  CHECK_FALSE(rises(1e-7, {1e8, 1e4, 1e6}));
  CHECK_FALSE(rises(1e-7, {1e4, 1e2, 1e1}));
  CHECK_FALSE(rises(1e-7, {1e16, 1e8, 1e3}));
}

TEST_CASE(
    "the proximal term gets lighter if it has kept a full step from removing the dual residual") {
  const double left = GENERATE(1e-4, 1e-6), held_back = GENERATE(1e-4, 1e-10);
  Regularization regularization;
  Safeguards safeguards({}, kTolerance, regularization);
  safeguards.choose_aim({.complementarity = 1, .mu = 1e-2, .dual_residual = 1e-4}, {});
  safeguards.record_step({1, 1}, 0, held_back);
  safeguards.choose_aim({.complementarity = 0.1, .mu = 1e-3, .dual_residual = left}, {});
  CHECK((regularization.free_weight(0) < Regularization().free_weight(0)) ==
        (left == 1e-4 && held_back == 1e-4));
}

TEST_CASE("a looser tolerance does not begin the cleanups sooner") {
  Regularization regularization;
  CHECK(Safeguards({}, 1e-5, regularization).choose_aim(with_gap(1e-6), {100}) == Aim::kProgress);
}

TEST_CASE("the share of a factor's diagonal can be raised three times") {
  Regularization regularization;
  int raised = 0;
  while (regularization.raise_sigma()) ++raised;
  CHECK(raised == 3);
}

}  // namespace
}  // namespace ritzlp::testing
