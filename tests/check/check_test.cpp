// verify() accepts what is true, and nothing that only comes close.
#include "check/check.hpp"

#include "check/small_models.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::testing {
namespace {

bool optimal(const Model& model, const Vector& x, const Vector& y) {
  return Checker(model, 1e-8).optimal(x, y).accepted;
}
bool farkas(const Model& model, const Vector& y) {
  return Checker(model, 1e-8).row_ray(y).accepted;
}
bool ray(const Model& model, const Vector& d) {
  return Checker(model, 1e-8).column_ray(d).accepted;
}

TEST_CASE("planted answers are accepted, and no other verdict on the same model") {
  const int seed = GENERATE(range(0, 100));
  CAPTURE(seed);
  const PlantedShape shape{.scaling = seed % 3 * 1.5};
  const Planted optimum = planted_optimum(seed, shape), empty = planted_infeasible(seed, shape),
                endless = planted_unbounded(seed, shape);
  for (const Planted* truth : {&optimum, &empty, &endless}) {
    for (const Planted* claim : {&optimum, &empty, &endless}) {
      REQUIRE(verify(truth->model, claim->solution).accepted == (truth == claim));
    }
  }
  Vector y = empty.solution.row_ray, d = endless.solution.column_ray;
  for (double& entry : y) entry = -entry;
  for (double& entry : d) entry = -entry;
  CHECK_FALSE(farkas(empty.model, y));
  CHECK_FALSE(ray(endless.model, d));
}

TEST_CASE("large numbers that cancel prove nothing") {
  constexpr double kInf = kInfinity;
  // A tiny dual of the wrong sign, on a large entry.
  CHECK_FALSE(optimal(model_of({{-1}}, {{0, {1e9}, kInf}, {-kInf, {1}, 1e3}}), {0}, {-1e-9, 0}));

  const Model empty =
      model_of({{0}, {0}, {0, 0, 1e10}}, {{1, {1, -1, 0}, kInf}, {-kInf, {1, -1, 0}, 0}});
  CHECK_FALSE(optimal(empty, {1e9 + 0.5, 1e9, 0}, {0, 0}));
  CHECK_FALSE(optimal(empty, {1e16, 1e16, 0}, {0, 0}));

  const Model endless = model_of({{-1}, {0}, {1e10}}, {{0, {1, -1, 0}, 0}, {0, {1, -1, 0}, 0}});
  for (const double large : {1e9, 1e16}) {
    CAPTURE(large);
    CHECK_FALSE(optimal(endless, {0, 0, 0}, {large, -large}));
    for (const double datum : {1.0, 1e6}) {
      const Model feasible =
          model_of({{0}, {0}}, {{datum, {1, 0}, kInf}, {0, {1, -1}, 0}, {0, {1, -1}, 0}});
      CHECK_FALSE(farkas(feasible, {1, large, -large}));
      const Model bounded =
          model_of({{-datum}, {0}, {0}}, {{-kInf, {1, 1, -1}, 1}, {0, {0, 1, -1}, 0}});
      CHECK_FALSE(ray(bounded, {1, large, large}));
    }
  }
}

TEST_CASE("any change to a unique optimum is rejected") {
  // Minimize 2 x + 3 y + 9 z, or maximize its negative.
  Model model = model_of({{2}, {3}, {9}}, {{4, {1, 1, 1}, kInfinity}, {-kInfinity, {1, 0, 0}, 3}});
  Solution right;
  right.status = Status::kOptimal;
  right.value = {3, 1, 0};
  right.dual = {3, -1};
  if (GENERATE(false, true)) {
    model.sense = Sense::kMaximize;
    model.cost = {-2, -3, -9};
    right.dual = {-3, 1};
  }
  complete(model, right);
  REQUIRE(verify(model, right).accepted);

  const double change = GENERATE(1e-6, -1e-6, kInfinity, std::nan(""));
  for (const auto field :
       {&Solution::value, &Solution::dual, &Solution::activity, &Solution::reduced_cost}) {
    for (std::size_t k = 0; k < (right.*field).size(); ++k) {
      CAPTURE(change, k);
      Solution wrong = right;
      (wrong.*field)[k] += change;
      CHECK_FALSE(verify(model, wrong).accepted);
      if (field != &Solution::value && field != &Solution::dual) continue;
      complete(model, wrong);
      CHECK_FALSE(verify(model, wrong).accepted);
    }
    Solution short_one = right;
    (short_one.*field).pop_back();
    CHECK_FALSE(verify(model, short_one).accepted);
  }
  Solution wrong = right;
  wrong.objective += change;
  CHECK_FALSE(verify(model, wrong).accepted);
  right.status = Status::kTimeLimit;
  CHECK_FALSE(verify(model, right).accepted);
}

TEST_CASE("a huge number elsewhere in the model hides no violation") {
  const Model far_bound = model_of({{1}, {0, 0, 1e15}}, {{1, {1, 0}, kInfinity}});
  CHECK(optimal(far_bound, {1, 1e15}, {1}));
  CHECK_FALSE(optimal(far_bound, {0.999, 1e15}, {1}));
  const Model dear = model_of({{-1e-3}, {1e15}}, {});
  CHECK_FALSE(optimal(dear, {0, 0}, {}));
}

TEST_CASE("a diverging point does not excuse its violations") {
  const Model model = model_of({{0}, {0}}, {{1, {1, -1}, kInfinity}, {-kInfinity, {1, -1}, 0}});
  CHECK_FALSE(optimal(model, {1e10 + 0.5, 1e10}, {0, 0}));
}

TEST_CASE("huge terms that cancel do not hide a violation or a reduced cost") {
  const double huge = GENERATE(0x1p60, 0x1p130);
  const Model rows = model_of({{0, 1, 1}, {0}, {0}}, {{0, {1, 1, -1}, 0}, {0, {0, 1, -1}, 0}});
  CHECK_FALSE(optimal(rows, {1, huge, huge}, {0, 0}));

  // The first dual prices the column wrongly, and would excuse its distance from zero.
  const Model columns =
      model_of({{1}, {0}}, {{0, {1, -1}, 0}, {0, {0, 1}, 5}, {0, {1, -1}, 0}, {0, {1, -1}, 0}});
  CHECK_FALSE(optimal(columns, {5, 5}, {1, 0, huge, -huge}));
}

TEST_CASE("large values that are exact are accepted") {
  const Model model = model_of({{0, 1e15, 1e15}, {0}}, {{0, {1, -1}, 0}});
  CHECK(optimal(model, {1e15, 1e15}, {0}));
}

TEST_CASE("the rounding of large values is forgiven where the data or the objective need them") {
  const double large = 1e15, grown = 1.013 * large;
  const Model cash = model_of({{0}, {-1}}, {{large, {1, 0}, large}, {0, {1.013, -1}, 0}});
  CHECK(optimal(cash, {large, std::nextafter(grown, 0.0)}, {-1.013, 1}));
  CHECK_FALSE(optimal(cash, {large, grown + 10}, {-1.013, 1}));
  const Model growth =
      model_of({{0, 0, 1}, {0}, {-1}}, {{0, {large, -1, 0}, 0}, {0, {0, 1.013, -1}, 0}});
  CHECK(optimal(growth, {1, large, std::nextafter(grown, 0.0)}, {1.013, 1}));
  CHECK_FALSE(optimal(growth, {1, large, grown + 10}, {1.013, 1}));
}

TEST_CASE("a ray earns no such forgiveness, whatever its cost or the bound at which it ends") {
  const double far = GENERATE(0x1p40, 0x1p54, 0x1p70);
  const auto empty = [](Column first, Column second) {
    return model_of({first, second}, {{1, {1, -1}, kInfinity}, {-kInfinity, {1, -1}, 0}});
  };
  CHECK_FALSE(optimal(empty({0, 0, far}, {0, 0, far}), {far, far}, {0, 0}));
  CHECK_FALSE(optimal(empty({1}, {-1}), {far, far}, {1, 0}));
  // The duals follow the Farkas ray just far enough to match the objective.
  CHECK_FALSE(optimal(empty({1}, {0}), {far, far}, {far, -far}));
  const Model endless = model_of({{-1}, {0}}, {{0, {1, -1}, 0}, {0, {1, -1}, 0}});
  CHECK_FALSE(optimal(endless, {far, far}, {far, -far}));
}

TEST_CASE("large sides hide no violation beyond their rounding") {
  const Model model = model_of({{0}}, {{1e12, {1}, kInfinity}});
  const Verdict verdict = Checker(model, 1e-8).optimal(Vector{1e12 - 0.125}, Vector{0});
  CHECK_FALSE(verdict.accepted);
  CHECK(verdict.largest_violation == 0.125);
  CHECK(optimal(model, {std::nextafter(1e12, 0.0)}, {0}));
}

TEST_CASE("a switch that is on leaves its row no room") {
  const double big = GENERATE(1e9, 1e14), least = GENERATE(0.0, 1.0);
  const Model model = model_of({{0}, {0, least, 1}}, {{-kInfinity, {-1, big}, big - 6}});
  CHECK(optimal(model, {6, 1}, {0}));
  CHECK_FALSE(optimal(model, {5.5, 1}, {0}));
}

TEST_CASE("a constant does not widen the gap, whether it is an offset or a fixed column") {
  Model model = model_of({{3}, {0, 1, 1}}, {{4, {1, 0}, kInfinity}});
  (GENERATE(true, false) ? model.offset : model.cost[1]) = GENERATE(1e10, -1e10, 1e18);
  CHECK(optimal(model, {4, 1}, {3}));
  CHECK_FALSE(optimal(model, {4.00001, 1}, {3}));
}

TEST_CASE("small units do not make errors small") {
  const double price = GENERATE(1.0, 1e-6, 1e-12), size = GENERATE(1.0, 1e-8, 1e-12);
  const Model model = model_of({{price}, {2 * price}}, {{size, {1, 1}, kInfinity}});
  CHECK(optimal(model, {size, 0}, {price}));
  CHECK_FALSE(optimal(model, {0.99999 * size, 0}, {price}));
  CHECK_FALSE(optimal(model, {1.00001 * size, 0}, {price}));
  CHECK_FALSE(optimal(model, {0, size}, {2 * price}));
  // Nor do those of one row.
  const Model mixed = model_of({{1}, {1}}, {{5 * size, {size, 0}, kInfinity}, {1, {0, 1}, 9}});
  CHECK_FALSE(optimal(mixed, {0, 1}, {0, 1}));
}

TEST_CASE("a huge cost on an unused column lets no duals hide a reduced cost") {
  const Model model = model_of({{1}, {1.001}, {1e15}}, {{1, {1, 1, 1}, 1}, {1, {1, 1, 1}, 1}});
  CHECK(optimal(model, {1, 0, 0}, {1e6 + 1, -1e6}));
  CHECK_FALSE(optimal(model, {0, 1, 0}, {1e6 + 1.001, -1e6}));
}

TEST_CASE("a far bound stands for none, and noise for zero") {
  CHECK(optimal(model_of({{1, 0, 1e15}}, {{2, {1}, kInfinity}}), {2}, {1 + 1e-10}));
  const auto night = [](double sun) { return model_of({{1}}, {{5, {sun}, kInfinity}}); };
  Model dark = night(1.2e-16);
  dark.add_column(0, 0, 1, std::vector<Entry>{{0, 1}});
  CHECK(farkas(dark, {1}));
  // Alone it is the size of the data.
  CHECK_FALSE(farkas(night(1.2e-16), {1}));
  CHECK_FALSE(farkas(model_of({{0}, {0, 5, 5}}, {{0, {1, 1e-16}, 0}}), {-1}));
}

TEST_CASE("a ray is clear only if the tolerance could not make up for its margin") {
  const auto is_clear = [](double side, double most) {
    const RayVerdict verdict =
        Checker(model_of({{0, 0, most}, {0, 0, 1}}, {{side, {1, 0}, kInfinity}, {-1, {0, 1}, 1}}),
                1e-8)
            .row_ray(Vector{1, 0});
    CHECK(verdict.accepted);
    return verdict.is_clear;
  };
  CHECK(is_clear(1.001, 1));
  CHECK(is_clear(1e12 + 1, 1e12));
  CHECK_FALSE(is_clear(1 + 1e-10, 1));
  CHECK_FALSE(is_clear(1e-17, 0));
}

TEST_CASE("verify takes limits and costs from 1e20 on for infinite") {
  Solution claim;
  claim.status = Status::kUnbounded;
  claim.value = {0};
  claim.column_ray = {1};
  CHECK(verify(model_of({{-1, 0, 1e20}}, {{-1e30, {-1}, 0}}), claim).accepted);
  CHECK_FALSE(verify(model_of({{-1, 0, 9e19}}, {}), claim).accepted);
  claim.status = Status::kInfeasible;
  claim.row_ray = {1};
  CHECK(verify(model_of({{1e20}}, {{1, {1}, 1}}), claim).accepted);
  CHECK_FALSE(verify(model_of({{9e19}}, {{1, {1}, 1}}), claim).accepted);
}

TEST_CASE("a point far out on a ray without cost must still have the optimal objective") {
  // The second cost is one rounding away from cancelling the first.
  const Model model = model_of({{1}, {-std::nextafter(1.0, 0.0)}}, {{0, {1, -1}, 0}});
  CHECK(optimal(model, {1, 1}, {1}));
  CHECK_FALSE(optimal(model, {0x1p70, 0x1p70}, {1}));
}

TEST_CASE("a Farkas ray needs a real margin, and only the bounds that there are") {
  const auto sum_at_least = [](double side, double second_upper) {
    return model_of({{0, 0, 1}, {0, 0, second_upper}}, {{side, {1, 1}, kInfinity}});
  };
  for (const double scale : {1e-30, 1.0, 1e30}) {
    CHECK(farkas(sum_at_least(2.001, 1), {scale}));
    CHECK_FALSE(farkas(sum_at_least(2, 1), {scale}));
    CHECK_FALSE(farkas(sum_at_least(3, kInfinity), {scale}));
  }
  for (const Vector& y : {Vector{}, Vector{0.0}, Vector{-1.0}, Vector{kInfinity}}) {
    CHECK_FALSE(farkas(sum_at_least(3, 1), y));
  }
  // Feasible, at a large value of the second column.
  CHECK_FALSE(farkas(model_of({{0, 0, 1}, {0}}, {{3, {1, 1e-12}, kInfinity}}), {1}));
  CHECK(farkas(model_of({{0, 2, 1}}, {}), {}));
}

TEST_CASE("bounds and sides are crossed if no finite number lies between them") {
  const auto check = [](double lower, double upper, bool expected) {
    CAPTURE(lower, upper);
    CHECK(has_crossed_bounds(model_of({{0}, {0, lower, upper}}, {})) == expected);
    CHECK(has_crossed_bounds(model_of({{0}}, {{0, {1}, 1}, {lower, {1}, upper}})) == expected);
  };
  check(1, 1, false);
  check(-kInfinity, kInfinity, false);
  check(2, 1, true);
  check(kInfinity, kInfinity, true);
  check(-kInfinity, -kInfinity, true);
}

TEST_CASE("a ray must improve, stay feasible, and start from a feasible point") {
  const Model model = model_of({{-1}, {0}}, {{1, {1, -1}, 2}});
  for (const double scale : {1e-30, 1.0, 1e30}) {
    CHECK(ray(model, {scale, scale}));
    CHECK_FALSE(ray(model, {scale, 0.999999 * scale}));
  }
  CHECK_FALSE(ray(model, {0, 0}));
  CHECK_FALSE(ray(model_of({{-1}, {1}}, {{1, {1, -1}, 2}}), {1, 1}));
  CHECK_FALSE(ray(model_of({{-1}, {0, 0, 1e15}}, {{1, {1, -1}, 2}}), {1, 1}));
  CHECK_FALSE(ray(model_of({{-1}}, {{-kInfinity, {1e-12}, 1}}), {1}));

  Solution solution;
  solution.status = Status::kUnbounded;
  solution.column_ray = {1, 1};
  solution.value = {1, 0};
  CHECK(verify(model, solution).accepted);
  solution.value = {0, 0};
  CHECK_FALSE(verify(model, solution).accepted);
}

}  // namespace
}  // namespace ritzlp::testing
