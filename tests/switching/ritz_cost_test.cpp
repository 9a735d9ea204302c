// Each branch of ritz-cost, on statistics of a model with 10,000 rows and 200,000 nonzeros.
#include <cmath>

#include "support/catch.hpp"
#include "switching/rule.hpp"

namespace ritzlp {
namespace {

constexpr ProblemSize kSize{10'000, 10'000, 80'000, 200'000};
constexpr double kDrop = 1e-2;

Statistics under_ccf(double setup_work, int cg_iterations, double kappa) {
  Statistics seen;
  seen.plan = {Preconditioner::kCcf, 100, kDrop};
  seen.cg_iterations = cg_iterations;
  seen.ritz = Spectrum{1 / kappa, 1};
  seen.gap_ratio = 1e-5;
  seen.setup_work = setup_work;
  seen.cg_work = 5e5 * cg_iterations;
  seen.factor_nonzeros = 100'000;
  return seen;
}

Statistics under_splitting(double setup_work, double cg_work) {
  Statistics seen;
  seen.plan = {Preconditioner::kSplitting, 100, kDrop, 1e9};
  seen.setup_work = setup_work;
  seen.cg_work = cg_work;
  return seen;
}

Statistics stalled(Statistics seen) {
  seen.stalled = true;
  return seen;
}

Plan next(const std::vector<Statistics>& history, const ProblemSize& size = kSize,
          const Options& options = {}) {
  const Decision decision = ritz_cost(history, size, options);
  const Plan& last = history.back().plan;
  const bool changed =
      decision.plan.preconditioner != last.preconditioner || decision.plan.drop != last.drop;
  REQUIRE(decision.reason.empty() == !changed);
  return decision.plan;
}

TEST_CASE("ritz-cost balances the factor against CG") {
  const Plan same = next({under_ccf(1e7, 50, 100)});
  CHECK(same.preconditioner == Preconditioner::kCcf);
  CHECK(same.drop == kDrop);
  CHECK(std::isfinite(same.budget));

  const Plan finer = next({under_ccf(2e6, 200, 1e4)});
  CHECK(finer.preconditioner == Preconditioner::kCcf);
  CHECK(finer.drop < kDrop);
  CHECK(finer.eta > 100);

  CHECK(next({under_ccf(5e7, 5, 2)}).drop > kDrop);
}

TEST_CASE("ritz-cost switches when splitting is cheaper, unless CCF is prescribed") {
  const Statistics slow = under_ccf(1e8, 4000, 1e7);
  CHECK(next({slow}).preconditioner == Preconditioner::kSplitting);
  Options fixed;
  fixed.preconditioner = Preconditioner::kCcf;
  CHECK(next({slow}, kSize, fixed).drop < kDrop);
}

TEST_CASE("ritz-cost keeps to the memory budget") {
  ProblemSize full = kSize;
  full.most_factor_nonzeros = 110'000;
  CHECK(next({under_ccf(2e6, 200, 1e4)}, full).drop == kDrop);
  const Plan last_resort = next({stalled(under_ccf(2e6, 20, 1e4))}, full);
  CHECK(last_resort.preconditioner == Preconditioner::kSplitting);
  CHECK(std::isinf(last_resort.budget));
}

TEST_CASE("ritz-cost never keeps a plan under which CG stalled") {
  CHECK(next({stalled(under_ccf(1e7, 50, 100))}).drop < kDrop);
}

TEST_CASE("ritz-cost leaves CCF for good when a solve stalls on the rounding of the factor") {
  const Plan plan = next({stalled(under_ccf(1e7, 50, 1e9))});
  CHECK(plan.preconditioner == Preconditioner::kSplitting);
  CHECK(std::isinf(plan.budget));
}

TEST_CASE("ritz-cost prices fill by the mean rank, and a basis with its reductions") {
  Statistics seen = under_ccf(3e7, 50, 100);
  CHECK(next({seen}).drop >= kDrop);
  seen.setup_balance = seen.factor_balance = 0.2;
  CHECK(next({seen}).drop < kDrop);

  ProblemSize spread = kSize;
  spread.border_rows = 1000;
  spread.reduction_cost = 1e6;
  const Statistics slow = under_ccf(1e8, 4000, 1e7);
  CHECK(next({slow}, spread).preconditioner == Preconditioner::kCcf);
}

TEST_CASE("ritz-cost does not return to a CCF that was getting worse fast") {
  const Statistics last = under_ccf(1e8, 1000, 1e5), dearer = under_splitting(1e8, 1e9);
  CHECK(next({last, last, dearer}).preconditioner == Preconditioner::kCcf);
  CHECK(next({under_ccf(1e8, 300, 1e4), last, dearer}).preconditioner ==
        Preconditioner::kSplitting);
}

TEST_CASE("ritz-cost returns to CCF after a switch that did not pay") {
  const Statistics before = under_ccf(1e8, 1000, 1e5);
  // The first basis is paid for once, and does not count in full.
  CHECK(next({before, under_splitting(1e9, 1e8)}).preconditioner == Preconditioner::kSplitting);
  CHECK(next({before, under_splitting(1e8, 5e9)}).preconditioner == Preconditioner::kCcf);
  CHECK(next({before, stalled(under_splitting(5e9, 0))}).preconditioner == Preconditioner::kCcf);
  // It remembers the price.
  CHECK(next({before, under_splitting(1e8, 5e9), before}).preconditioner == Preconditioner::kCcf);

  Statistics overruled = under_splitting(1e8, 5e9);
  overruled.plan.budget = kInfinity;
  CHECK(next({before, overruled}).preconditioner == Preconditioner::kSplitting);
}

}  // namespace
}  // namespace ritzlp
