// The holders of an item agree on its value, however many rounds the exchange takes.
#include "comm/sharing.hpp"

#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

bool holds(int rank, Index key) { return key % (rank + 2) != 0; }

TEST_CASE("each holder gets the values of all, joined in the order of the ranks") {
  const Index all_keys = GENERATE(0, 5, 300'000, 1'200'000);
  Team team(MPI_COMM_WORLD);
  // The keys descend, and every other entry of the vector is not shared.
  std::vector<Index> items, keys;
  std::vector<double> values, expected;
  for (Index key = all_keys - 1; key >= 0; --key) {
    if (!holds(team.rank(), key)) continue;
    double joint = 0;
    for (int rank = 0; rank < team.size(); ++rank) {
      if (holds(rank, key)) joint = 2 * joint + key + rank;
    }
    items.push_back(static_cast<Index>(values.size()));
    keys.push_back(key);
    values.insert(values.end(), {1.0 * key + team.rank(), -1.0});
    expected.insert(expected.end(), {joint, -1.0});
  }
  const Sharing sharing(team, items, keys, Ranges::even(all_keys, team.size()));
  sharing.combine(std::span(values), [](double& joint, double next) { joint = 2 * joint + next; });
  const bool agrees = values == expected;
  CHECK(agrees);
}

}  // namespace
}  // namespace ritzlp::testing
