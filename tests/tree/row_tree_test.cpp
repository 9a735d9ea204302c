// Sweeps that pass only the rows which a subtree uses, or that skip the levels of a flat tree, and
// Vecs that have room for the ghosts.
#include "tree/row_tree.hpp"

#include <random>

#include "support/catch.hpp"
#include "tree/ghosted_vec.hpp"
#include "tree/rank_tree.hpp"

namespace ritzlp::testing {
namespace {

constexpr Index kRowsANode = 40;

std::vector<Index> even_levels(const Team& team) {
  const RankTree shape(team.size());
  std::vector<Index> level_size;
  for (int node = shape.leaf(team.rank()); node >= 0; node = shape[node].parent) {
    level_size.push_back(kRowsANode);
  }
  return level_size;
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

TEST_CASE("a ghosted Vec and its duplicates hold a row vector, and a plain one only its own rows") {
  Team team(MPI_COMM_WORLD);
  const RowTree tree(team, even_levels(team));
  VecHandle copy, plain;
  check(VecDuplicate(ghosted_vec(tree), copy.out()));
  check(VecCreateMPI(team.comm(), tree.owned(), PETSC_DETERMINE, plain.out()));
  CHECK(holds_row_vector(plain, tree) == !tree.has_parent());
  REQUIRE(holds_row_vector(copy, tree));

  std::vector<double> expected(tree.size());
  for (Index i = 0; i < tree.owned(); ++i) expected[i] = 1000 * team.rank() + i;
  std::copy_n(expected.begin(), tree.owned(), VecArray<double>(copy).span().begin());
  tree.share_down(expected.data());
  tree.share_down(VecArray<double>(copy).span().data());
  Vec local = nullptr;
  check(VecGhostGetLocalForm(copy, &local));
  CHECK(
      std::ranges::equal(VecArray<const double>(local != nullptr ? local : copy).span(), expected));
  check(VecGhostRestoreLocalForm(copy, &local));
}

TEST_CASE("a narrowed tree gives the used rows the same sums, in fewer bytes") {
  const double share = GENERATE(0.0, 0.2, 0.7, 1.0);
  const Offset width = GENERATE(1, 3);
  Team team(MPI_COMM_WORLD);
  const RowTree tree(team, even_levels(team));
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

TEST_CASE("a tree is flat only if all agree, and then solves as a sweep does, with no message") {
  Team team(MPI_COMM_WORLD);
  const bool last_is_idle = GENERATE(false, true);
  std::vector<Index> level_size = even_levels(team);
  CHECK_FALSE(RowTree(team, level_size).is_flat());
  for (std::size_t level = 1; level + 1 < level_size.size(); ++level) level_size[level] = 0;
  if (last_is_idle && team.rank() + 1 == team.size()) level_size[0] = 0;
  const RowTree tree(team, level_size);
  REQUIRE(tree.is_flat() == (team.size() > 2 && !last_is_idle));

  std::mt19937 random(team.rank());
  std::vector<double> swept(tree.size());
  for (double& entry : swept) entry = static_cast<double>(random() % 1000);
  std::vector<double> solved = swept;
  const auto add_last_row = [&](std::vector<double>& x) {
    return [&](int level) {
      for (Index i = tree.begin(level); i < tree.end(level); ++i) x[i] += x.back();
    };
  };
  tree.sweep_up(swept.data(), add_last_row(swept));
  tree.sweep_down(swept.data(), add_last_row(swept));
  const auto messages = team.load().messages;
  tree.solve_up(solved.data(), add_last_row(solved));
  tree.solve_down(solved.data(), add_last_row(solved));
  CHECK(solved == swept);
  if (tree.is_flat()) CHECK(team.load().messages == messages);
}

}  // namespace ritzlp::testing
