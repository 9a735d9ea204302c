// Which numbers are set aside, what is left, and what the log says of them.
#include "check/outliers.hpp"

#include "check/data_ranges.hpp"
#include "check/small_models.hpp"
#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

using Kind = Outliers::Kind;
using Lines = std::vector<std::string>;

TEST_CASE("only what is huge and stands far above the rest is outsized") {
  const auto least = [](const Vector& sizes, double known = 0) {
    return OutsizedCut(sizes, known, Peers::none()).least();
  };
  CHECK(least({1, 100, 1e9, 1e15}) == 1e9);
  CHECK(least({1e-9, 1e7}) == kInfinity);
  CHECK(least({1e7, 1e9, 1e11, 1e15}) == 1e15);
  CHECK(least({1, 1e12}, 1e10) == kInfinity);
  CHECK(least({1e12, 2e12, 1e19}) == 1e19);
}

TEST_CASE("outliers are set aside, and come back from the least outsized on") {
  const Model model = model_of({{1, -1e12, 1e12}, {1e9}, {-1e15, 0, 2}, {3, 0, 1e18}},
                               {{2, {1, 1, 1e-16, 1}, 1e12}, {-kInfinity, {0, 0, 0, 1e9}, 4e9}});
  const DataScale scale(model);
  Outliers outliers(model, scale);
  CHECK(outliers.all_states().size() == 18);
  CHECK(outliers.describe() ==
        Lines{"Set aside: far sides, in 1 row (r0)",
              "Set aside: far bounds, in 2 columns (c0 and others)",
              "Set aside: outsized costs, in 2 columns (c1 and others)",
              "Set aside: entries that are rounding noise, in 1 column (c2)"});
  const auto left = [&] { return outliers.make_model().value_or(Model{}); };
  CHECK(left().column_lower == Vector{-kInfinity, 0, 2, 0});
  CHECK(left().column_upper == Vector{kInfinity, 0, 2, kInfinity});
  CHECK(left().row_upper == Vector{kInfinity, 4e9});
  CHECK(left().matrix.value == Vector{1, 1, 1, 1e9});

  outliers.bring_back(Kind::kLimits);
  outliers.bring_back(Kind::kCosts);
  CHECK(left().column_upper == Vector{1e12, kInfinity, 2, kInfinity});
  CHECK(left().column_lower[2] == 2);
  for (const Kind kind : {Kind::kLimits, Kind::kCosts, Kind::kNoise}) outliers.bring_back(kind);
  CHECK_FALSE(outliers.make_model());
}

TEST_CASE("a limit that keeps every point from zero is never far") {
  const Model model = model_of({{1, 0, 5}, {1, 0, 1e13}}, {{1e12, {1, 1}, kInfinity}});
  CHECK_FALSE(Outliers(model, DataScale(model)).any());
}

TEST_CASE("the ranges name the ends of a wide spread, unless those are set aside") {
  const Model model =
      model_of({{2, 0, 1e15}, {30}}, {{0, {1, 1e12}, 0}, {-kInfinity, {1e-17, 1}, 400}});
  CHECK(survey_ranges(model, DataScale(model)).lines ==
        Lines{"Ranges: entries 1e-17 to 1e+12, costs 2e+00 to 3e+01, sides 4e+02 to 4e+02, bounds "
              "1e+15 to 1e+15",
              "Widely spread entries may cost time: 1e+00 in column c0, and 1e+12 in column c1"});
  const Model empty;
  CHECK(survey_ranges(empty, DataScale(empty)).lines ==
        Lines{"Ranges: no entries, no costs, no sides, no bounds"});
}

}  // namespace
}  // namespace ritzlp::testing
