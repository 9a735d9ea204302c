// Each branch of each published rule, on both sides of its threshold, under the paper's settings.
#include <string>

#include "support/catch.hpp"
#include "switching/rule.hpp"

namespace ritzlp {
namespace {

constexpr Index kRows = 600;

struct Seen {
  int eta = 5, cg = 1;
  double kappa = 10, gap_ratio = 1;  // a kappa of zero: there are no Ritz values
  Preconditioner preconditioner = Preconditioner::kCcf;
};

std::string outcome(Heuristic heuristic, const Seen& seen,
                    const Options& options = Options::paper()) {
  Statistics last;
  last.plan = {seen.preconditioner, seen.eta};
  last.longest_solve = seen.cg;
  last.gap_ratio = seen.gap_ratio;
  if (seen.kappa > 0) last.ritz = Spectrum{0.5, 0.5 * seen.kappa};
  const Decision decision = rule_for(heuristic)({Statistics{}, last}, {.rows = kRows}, options);
  const bool switched = decision.plan.preconditioner != seen.preconditioner;
  const bool refilled = decision.plan.eta != seen.eta;
  REQUIRE(decision.reason.empty() == !(switched || refilled));
  if (switched) return std::string(to_string(decision.plan.preconditioner));
  return refilled ? "eta " + std::to_string(decision.plan.eta) : "stay";
}

TEST_CASE("bocanegra") {
  constexpr Heuristic kRule = Heuristic::kBocanegra;
  CHECK(outcome(kRule, {.gap_ratio = 1e-6}) == "stay");
  CHECK(outcome(kRule, {.gap_ratio = 0.9e-6}) == "splitting");
  CHECK(outcome(kRule, {.cg = 149}) == "stay");
  CHECK(outcome(kRule, {.cg = 150}) == "eta 15");
  CHECK(outcome(kRule, {.eta = 15, .cg = 600}) == "eta 20");
  CHECK(outcome(kRule, {.eta = 20, .cg = 299}) == "stay");
  CHECK(outcome(kRule, {.eta = 20, .cg = 300}) == "splitting");
}

TEST_CASE("fontova") {
  constexpr Heuristic kRule = Heuristic::kFontova;
  CHECK(outcome(kRule, {.cg = 99, .kappa = 1e9, .gap_ratio = 1e-9}) == "stay");
  CHECK(outcome(kRule, {.cg = 100}) == "eta 15");
  CHECK(outcome(kRule, {.eta = 15, .cg = 100}) == "eta 20");
  CHECK(outcome(kRule, {.eta = 20, .cg = 99}) == "stay");
  CHECK(outcome(kRule, {.eta = 20, .cg = 100}) == "splitting");
}

TEST_CASE("ritz") {
  constexpr Heuristic kRule = Heuristic::kRitz;
  CHECK(outcome(kRule, {.cg = 600, .kappa = 0}) == "stay");
  CHECK(outcome(kRule, {.cg = 600, .kappa = 1e5}) == "stay");
  CHECK(outcome(kRule, {.cg = 200, .kappa = 5e5}) == "stay");
  CHECK(outcome(kRule, {.cg = 201, .kappa = 1.1e5}) == "eta 15");
  CHECK(outcome(kRule, {.cg = 201, .kappa = 5.1e5}) == "splitting");
  CHECK(outcome(kRule, {.kappa = 5.1e5}) == "splitting");
  // Only the number of rows caps eta.
  CHECK(outcome(kRule, {.eta = 25, .cg = 201, .kappa = 2e5}) == "eta 35");
  CHECK(outcome(kRule, {.eta = 595, .cg = 201, .kappa = 2e5}) == "eta 600");
  CHECK(outcome(kRule, {.eta = 600, .cg = 201, .kappa = 2e5}) == "stay");
  // A switch needs both of its thresholds passed.
  Options strict = Options::paper();
  strict.ritz_beta = 6;
  CHECK(outcome(kRule, {.kappa = 9e5}, strict) == "stay");
  CHECK(outcome(kRule, {.kappa = 2e6}, strict) == "splitting");
}

TEST_CASE("a published rule switches for good") {
  const Heuristic rule = GENERATE(Heuristic::kBocanegra, Heuristic::kFontova, Heuristic::kRitz);
  CHECK(outcome(rule, {5, 600, 2e5, 1e-9, Preconditioner::kSplitting}) == "stay");
}

}  // namespace
}  // namespace ritzlp
