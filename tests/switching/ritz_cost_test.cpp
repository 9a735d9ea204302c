// Each branch of ritz-cost, on statistics of a model with 10,000 rows and 200,000 nonzeros.
#include <array>
#include <cmath>

#include "support/catch.hpp"
#include "switching/fill.hpp"
#include "switching/prediction.hpp"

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
  CHECK(last_resort.overruled);
}

TEST_CASE("ritz-cost never keeps a plan under which CG stalled") {
  CHECK(next({stalled(under_ccf(1e7, 50, 100))}).drop < kDrop);
}

TEST_CASE("ritz-cost leaves CCF for good when a solve stalls on the rounding of the factor") {
  const Plan plan = next({stalled(under_ccf(1e7, 50, 1e9))});
  CHECK(plan.preconditioner == Preconditioner::kSplitting);
  CHECK(plan.overruled);
}

TEST_CASE("ritz-cost mends such a stall by more fill, if M is then lifted") {
  Statistics seen = stalled(under_ccf(1e7, 50, 1e9));
  seen.fill_would_lift = true;
  const Plan plan = next({seen});
  CHECK(plan.preconditioner == Preconditioner::kCcf);
  CHECK(plan.drop < kDrop);
}

TEST_CASE("ritz-cost spreads a first basis only over the iterations that are left") {
  Statistics seen = under_ccf(1e7, 50, 100);
  const double early = predict_splitting_work(std::array{seen}, kSize);
  seen.gap_excess = 1e6;
  CHECK(predict_splitting_work(std::array{seen}, kSize) == early);
  seen.gap_excess = 0.5;
  CHECK(predict_splitting_work(std::array{seen}, kSize) > 1.2 * early);
}

TEST_CASE("a first stall in the last step makes a basis less attractive than a second does") {
  Statistics seen = under_ccf(1e7, 50, 100);
  const double early = predict_splitting_work(std::array{seen}, kSize);
  CHECK(predict_splitting_work(std::array{seen, stalled(seen)}, kSize) == early);
  seen.gap_excess = 0.5;
  const double whole = predict_splitting_work(std::array{seen}, kSize);
  // The first basis counts for 1, 1/2 and 1/6 of its price.
  CHECK(predict_splitting_work(std::array{seen, stalled(seen)}, kSize) ==
        Approx(whole - 0.6 * (whole - early)));
  CHECK(predict_splitting_work(std::array{stalled(seen), stalled(seen)}, kSize) == early);
}

TEST_CASE("ritz-cost takes no fill away in the last iterations") {
  Statistics seen = under_ccf(5e7, 5, 2);
  CHECK(next({seen}).drop > kDrop);
  seen.gap_excess = 100;
  CHECK(next({seen}).drop == kDrop);
}

TEST_CASE("once the gap is closed, ritz-cost changes its plan only if CG stalls") {
  Statistics seen = under_ccf(2e6, 200, 1e4);
  seen.gap_excess = 2;
  CHECK(next({seen}).drop < kDrop);
  seen.gap_excess = 0.5;
  CHECK(next({seen}).drop == kDrop);
  const Plan after_stall = next({stalled(seen)});
  CHECK((after_stall.drop < kDrop || after_stall.preconditioner != Preconditioner::kCcf));
}

TEST_CASE("an expense has fewer iterations to pay in, the nearer the end is") {
  CHECK(iterations_to_repay(0.5) == 1);
  CHECK(iterations_to_repay(25) == Approx(3));
  CHECK(iterations_to_repay(kInfinity) == iterations_to_repay(1e8));
  CHECK(iterations_to_repay(1e8) > 10);
}

TEST_CASE("ritz-cost prices a basis with its reductions") {
  ProblemSize spread = kSize;
  spread.border_rows = 1000;
  spread.reduction_cost = 1e6;
  const Statistics slow = under_ccf(1e8, 4000, 1e7);
  CHECK(next({slow}, spread).preconditioner == Preconditioner::kCcf);
}

ProblemSize with_complete_price(double factor_work) {
  ProblemSize size = kSize;
  size.complete = CompletePrice{factor_work, 1e6};
  return size;
}

TEST_CASE("ritz-cost starts with the complete factor where that is cheap, fits and is allowed") {
  const Plan usual{Preconditioner::kCcf, Options{}.eta, kDrop};
  const ProblemSize cheap = with_complete_price(1e7), dear = with_complete_price(1e10);
  const Decision first = first_ritz_cost_plan(usual, cheap);
  CHECK(is_complete(first.plan, cheap));
  CHECK(first.plan.predicted == predict_complete_work(cheap));
  CHECK_FALSE(first.reason.empty());
  CHECK(first_ritz_cost_plan(usual, dear).plan.drop == kDrop);
  CHECK(first_ritz_cost_plan(usual, kSize).plan.drop == kDrop);
  CHECK(first_ritz_cost_plan({Preconditioner::kCcf, 5, kDrop}, cheap).plan.eta == 5);
}

TEST_CASE("an incomplete factor is priced with its whole block of linking columns") {
  const Plan usual{Preconditioner::kCcf, Options{}.eta, kDrop};
  ProblemSize size = with_complete_price(5e9);
  size.linking_columns = 30;
  CHECK_FALSE(is_complete(first_ritz_cost_plan(usual, size).plan, size));
  size.linking_columns = 10'000;
  CHECK(is_complete(first_ritz_cost_plan(usual, size).plan, size));
}

TEST_CASE("ritz-cost goes on to the complete factor once CG costs more") {
  const ProblemSize size = with_complete_price(1e8);
  CHECK_FALSE(is_complete(next({under_ccf(1e7, 50, 100)}, size), size));
  Statistics seen = under_ccf(1e8, 1500, 1e5);
  seen.gap_ratio = 1;
  seen.plan = next({seen}, size);
  REQUIRE(is_complete(seen.plan, size));
  seen.cg_work = 1e7;
  CHECK(is_complete(next({seen}, size), size));
}

TEST_CASE("a narrow win is enough for the complete factor only near the end") {
  Statistics seen = under_ccf(1e7, 50, 100);
  const double gap_excess = GENERATE(10.0, 1e8), share = GENERATE(0.5, 0.9);
  seen.gap_ratio = 1;
  seen.gap_excess = gap_excess;
  const double ccf = next({seen}).predicted;
  const ProblemSize size =
      with_complete_price(share * ccf - predict_complete_work(with_complete_price(0)));
  CHECK(is_complete(next({seen}, size), size) == (share == 0.5 || gap_excess == 10));
}

TEST_CASE("far from the end, the guess at a first basis must win clearly") {
  Statistics seen = under_ccf(1e9, 4000, 1e6);
  seen.gap_excess = GENERATE(10.0, 1e8);
  const double share = GENERATE(0.6, 0.85);
  const double rival = predict_splitting_work(std::array{seen}, kSize) / share;
  const ProblemSize size =
      with_complete_price(rival - predict_complete_work(with_complete_price(0)));
  CHECK((next({seen}, size).preconditioner == Preconditioner::kSplitting) ==
        (share == 0.6 || seen.gap_excess == 10));
}

TEST_CASE("the prediction of CG's iterations reads the Ritz values, unless they are withheld") {
  const auto predict = [](double kappa_before, double kappa, double factor, bool use_ritz_values) {
    const std::vector history{under_ccf(1e7, 50, kappa_before), under_ccf(1e7, 50, kappa)};
    return predict_cg_iterations(history, factor, kSize, use_ritz_values);
  };
  CHECK(predict(1e2, 1e4, 1, true) != predict(1e2, 1e2, 1, true));
  CHECK(predict(1e2, 1e4, 1, true) != predict(1e4, 1e4, 1, true));
  CHECK(predict(1e2, 1e4, 1, false) == predict(1e3, 1e2, 1, false));
  for (const bool use_ritz_values : {true, false}) {
    CHECK(predict(1e2, 1e2, 0.5, use_ritz_values) < predict(1e2, 1e2, 1, use_ritz_values));
  }
}

TEST_CASE("ritz-cost undoes a change of fill that did not pay, and does not repeat it at once") {
  std::vector history{under_ccf(5e7, 5, 2)};
  const Plan coarser = next(history);
  REQUIRE(coarser.drop > kDrop);
  Statistics after = under_ccf(4e7, 5, 2);
  after.plan = coarser;
  SECTION("one that paid stays") {
    history.push_back(after);
    CHECK(next(history).drop >= coarser.drop);
  }
  SECTION("less fill") {
    after.cg_work = 2 * coarser.predicted;
    history.push_back(after);
    CHECK(next(history).drop == kDrop);
    history.push_back(history.front());
    CHECK(next(history).drop <= kDrop);
  }
  SECTION("more fill") {
    history = {under_ccf(2e6, 200, 1e4), under_ccf(5e8, 20, 10)};
    history[1].plan = next({history[0]});
    REQUIRE(history[1].plan.drop < kDrop);
    history[1].gap_ratio = 1;
    Options fixed;
    fixed.preconditioner = Preconditioner::kCcf;
    CHECK(next(history, kSize, fixed).drop == Approx(kDrop));
  }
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
  overruled.plan.overruled = true;
  CHECK(next({before, overruled}).preconditioner == Preconditioner::kSplitting);
}

}  // namespace
}  // namespace ritzlp
