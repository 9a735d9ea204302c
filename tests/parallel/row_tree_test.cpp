// Sweeps that pass only the rows which a subtree uses.
#include "parallel/row_tree.hpp"

#include <random>

#include "parallel/rank_tree.hpp"
#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

constexpr Index kRowsANode = 40;

RowTree even_tree(Team& team) {
  const RankTree shape(team.size());
  std::vector<Index> level_size;
  for (int node = shape.leaf(team.rank()); node >= 0; node = shape[node].parent) {
    level_size.push_back(kRowsANode);
  }
  return {team, level_size};
}

// Sums x up the tree and shares it down. Returns the bytes that all ranks sent.
double sweep_both_ways(const RowTree& tree, std::vector<double>& x, Offset width) {
  Team& team = tree.team();
  const auto before = team.load().message_bytes;
  const auto nothing = [](int) {};
  tree.sweep_up(x.data(), nothing, width);
  tree.sweep_down(x.data(), nothing, width);
  return team.sum(static_cast<double>(team.load().message_bytes - before));
}

}  // namespace

TEST_CASE("a narrowed tree gives the used rows the same sums, in fewer bytes") {
  const double share = GENERATE(0.0, 0.2, 0.7, 1.0);
  const Offset width = GENERATE(1, 3);
  Team team(MPI_COMM_WORLD);
  const RowTree tree = even_tree(team);
  std::mt19937 random(team.rank());
  std::vector<char> used(tree.size());
  std::vector<double> whole(width * tree.size(), 0.0);
  for (Index i = 0; i < tree.size(); ++i) {
    used[i] = std::bernoulli_distribution(share)(random) ? 1 : 0;
    if (i >= tree.owned() && used[i] == 0) continue;
    for (Offset b = 0; b < width; ++b) whole[width * i + b] = static_cast<double>(random() % 1000);
  }
  std::vector<double> narrow = whole;
  const double all_bytes = sweep_both_ways(tree, whole, width);
  const double bytes = sweep_both_ways(tree.narrowed(used), narrow, width);

  for (Index i = 0; i < tree.size(); ++i) {
    if (i >= tree.owned() && used[i] == 0) continue;
    for (Offset b = 0; b < width; ++b) CHECK(narrow[width * i + b] == whole[width * i + b]);
  }
  if (share == 0) CHECK(bytes == 0);
  if (share == 0.2) CHECK(2 * bytes <= all_bytes);
  if (share == 1) CHECK(bytes == all_bytes);
}

}  // namespace ritzlp::testing
