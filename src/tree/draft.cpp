#include "tree/draft.hpp"

#include <utility>

namespace ritzlp {
namespace {

constexpr int kDrafter = 1;

// All that a dissection depends on.
struct Sketch {
  SparseMatrix a;
  Index longest_ordinary = 0;
  std::vector<char> has_slack;

  Dissection dissected(int ranks) {
    for (Index i = 0; i < std::ssize(has_slack); ++i) {
      if (has_slack[i] == 0) continue;
      a.index.push_back(i);
      a.end_column();
    }
    a.value.resize(a.index.size());
    const std::vector<Index> linking = longer_than(a, longest_ordinary);
    return dissect(row_graph(a, linking), vertex_weights(a, linking), ranks);
  }
};

void send(Team& team, const FormGuess& guess) {
  team.send(std::vector{guess.a->rows, guess.longest_ordinary}, kDrafter);
  team.send(guess.a->start, kDrafter);
  team.send(guess.a->index, kDrafter);
  team.send(guess.slacks->in_row, kDrafter);
}

Sketch receive_sketch(Team& team) {
  Sketch sketch;
  std::vector<Index> numbers;
  team.receive(numbers, 0);
  sketch.a.rows = numbers[0];
  sketch.longest_ordinary = numbers[1];
  team.receive(sketch.a.start, 0);
  team.receive(sketch.a.index, 0);
  team.receive(sketch.has_slack, 0);
  return sketch;
}

// From the drafter to rank 0. A tree over n ranks has 2 n - 1 nodes.
void hand_in(Team& team, Dissection& tree) {
  const auto pass = [&](auto& items) {
    team.is_root() ? team.receive(items, kDrafter) : team.send(items, 0);
  };
  pass(tree.leaf);
  tree.nodes.resize(2 * tree.leaf.size() - 1);
  for (Dissection::Node& node : tree.nodes) {
    std::vector place{node.first, node.last, node.parent};
    pass(place);
    pass(node.rows);
    node = {place[0], place[1], place[2], std::move(node.rows)};
  }
}

}  // namespace

std::optional<Dissection> draft_during(Team& team, const std::optional<FormGuess>& guess,
                                       const std::function<void()>& task) {
  if (team.size() == 1 || !team.ask_root([&] { return guess.has_value(); })) {
    team.on_root(task);
    return std::nullopt;
  }
  const bool drafts = team.rank() == kDrafter;
  if (team.is_root()) send(team, guess.value());
  Sketch sketch = drafts ? receive_sketch(team) : Sketch{};
  Dissection tree;
  team.together([&] {
    if (team.is_root()) task();
    if (drafts) tree = sketch.dissected(team.size());
  });
  if (team.is_root() || drafts) hand_in(team, tree);
  return team.is_root() ? std::optional(std::move(tree)) : std::nullopt;
}

}  // namespace ritzlp
