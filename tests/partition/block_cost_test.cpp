#include "partition/block_cost.hpp"

#include <array>
#include <vector>

#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

// The forecast for the last rank, which gets all columns of a model of one row from the others.
double forecast(const std::vector<double>& entries, double upper) {
  Team team(MPI_COMM_WORLD);
  Model whole;
  if (team.is_root()) {
    whole.add_row(0, upper);
    for (const double value : entries) whole.add_column(1, 0, 1, std::array{Entry{0, value}});
  }
  const PartLayout on_root = PartLayout::of(team, whole);
  const Model part = rearrange(team, whole, on_root, on_root.evened(team, whole, team.size()));
  const SpreadModel spread(team, part);
  const int last = team.size() - 1;
  const double cost =
      forecast_block_cost(spread, spread.local().model, std::vector(part.columns(), last));
  if (team.rank() != last) CHECK(cost == 0);
  return team.sum(cost);
}

TEST_CASE("only a short equation with one entry of its own sign is expected to go") {
  CHECK(forecast({1, -1, -1, -1}, 0) == Approx(4 - 2));
  CHECK(forecast({1, 1, -1, 1}, 0) == Approx(4 - 2));
  CHECK(forecast({1, 1, -1, -1}, 0) == Approx(4 + 4));
  CHECK(forecast({1, -1, -1, -1}, 1) == Approx(4 + 4));
  CHECK(forecast({-1, 1, 1, 1, 1, 1, 1, 1, 1}, 0) == Approx(9 + 4));
  CHECK(forecast({1}, 0) == 0);
}

TEST_CASE("a row that presolve has freed costs nothing") {
  Model model;
  model.add_row(0, 1);
  model.add_row(-kInfinity, kInfinity);
  model.add_column(1, 0, 1, std::array{Entry{0, 1}, Entry{1, 1}});
  CHECK(nonzeros_left(model) == 1);
  CHECK(block_cost(model) == 1 + 4);
}

TEST_CASE("blocks are uneven when one costs well over the mean") {
  Team team(MPI_COMM_WORLD);
  CHECK_FALSE(are_uneven(team, 0));
  CHECK_FALSE(are_uneven(team, team.is_root() ? 105 : 100));
  CHECK(are_uneven(team, team.is_root() ? 120 : 100) == (team.size() > 1));
}

}  // namespace
}  // namespace ritzlp::testing
