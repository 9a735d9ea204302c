#include "partition/multilevel.hpp"

#include <algorithm>
#include <numeric>

#include "model/random.hpp"
#include "ordering/bisection.hpp"
#include "ordering/dissection.hpp"
#include "ordering/parameters.hpp"
#include "partition/coarsening.hpp"

namespace ritzlp {
namespace {

// The vertices for the ranks of one node of the tree, and the edges among them.
struct Subgraph {
  WeightedGraph graph;
  std::vector<Index> whole;  // each vertex's number in the spread graph

  template <class Transfer>
  void for_each_part(const Transfer& transfer) {
    transfer(graph.start);
    transfer(graph.neighbor);
    transfer(graph.vertex_weight);
    transfer(graph.edge_weight);
    transfer(whole);
  }

  Subgraph side(std::span<const char> is_right, char wanted) const {
    Subgraph part;
    std::vector<Index> number(graph.size());
    for (Index v = 0, next = 0; v < graph.size(); ++v)
      number[v] = is_right[v] == wanted ? next++ : -1;
    for (Index v = 0; v < graph.size(); ++v) {
      if (number[v] < 0) continue;
      for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
        if (number[graph.neighbor[p]] < 0) continue;
        part.graph.neighbor.push_back(number[graph.neighbor[p]]);
        part.graph.edge_weight.push_back(graph.edge_weight[p]);
      }
      part.graph.start.push_back(std::ssize(part.graph.neighbor));
      part.graph.vertex_weight.push_back(graph.vertex_weight[v]);
      part.whole.push_back(whole[v]);
    }
    return part;
  }
};

Subgraph gather(const SpreadGraph& spread) {
  Subgraph own;
  std::vector<Offset> degree;
  for (Index v = 0; v < spread.own(); ++v) {
    for (const auto& [u, strength] : spread.neighbors(v)) {
      own.graph.neighbor.push_back(spread.whole(u));
      own.graph.edge_weight.push_back(strength);
    }
    degree.push_back(std::ssize(spread.neighbors(v)));
    own.graph.vertex_weight.push_back(spread.weight(v));
    own.whole.push_back(spread.whole(v));
  }
  own.graph.start = std::move(degree);
  own.for_each_part([&](auto& part) { part = join_on_root(spread.team(), part); });
  std::vector<Offset>& start = own.graph.start;
  start.insert(start.begin(), 0);
  std::partial_sum(start.begin(), start.end(), start.begin());
  return own;
}

std::vector<int> halve_repeatedly(const SpreadGraph& spread) {
  Team& team = spread.team();
  Subgraph part = gather(spread);
  for (int first = 0, last = team.size(); last - first > 1;) {
    const int middle = middle_rank(first, last);
    if (team.rank() == first) {
      const std::vector<char> is_right =
          cut_edges(part.graph, static_cast<double>(middle - first) / (last - first));
      part.side(is_right, 1).for_each_part([&](const auto& each) { team.send(each, middle); });
      part = part.side(is_right, 0);
    } else if (team.rank() == middle) {
      part.for_each_part([&](auto& each) { team.receive(each, first); });
    }
    (team.rank() < middle ? last : first) = middle;
  }
  std::vector<int> rank(spread.own());
  Lookup(team, part.whole, spread.vertices())
      .deliver(std::vector<int>(part.whole.size(), team.rank()),
               [&](Index v, int holder) { rank[v] = holder; });
  return rank;
}

// Vertices move only to higher ranks in one round and only to lower ones in the next, so that two
// neighbours cannot swap. Where more want to move than a rank has room for, lots are drawn.
void refine(const SpreadGraph& graph, std::vector<int>& rank, double most_weight) {
  Team& team = graph.team();
  const int ranks = team.size();
  Tally tally(ranks);
  std::vector<std::pair<Index, int>> moves;
  for (int round = 0; round < tuning::kRefiningRounds; ++round) {
    graph.update_ghosts(rank);
    std::vector<double> weights(2 * static_cast<std::size_t>(ranks), 0.0);  // held, then arriving
    moves.clear();
    for (Index v = 0; v < graph.own(); ++v) {
      weights[rank[v]] += graph.weight(v);
      const auto is_across = [&](const SpreadGraph::Neighbor& n) {
        return rank[n.vertex] != rank[v];
      };
      if (std::ranges::none_of(graph.neighbors(v), is_across)) continue;
      for (const auto& [u, strength] : graph.neighbors(v)) tally.add(rank[u], strength);
      int best = rank[v];
      float strongest = tally.of(best);
      tally.drain([&](int other, float sum) {
        if (sum <= strongest || (other > rank[v]) != (round % 2 == 0)) return;
        strongest = sum;
        best = other;
      });
      if (best == rank[v]) continue;
      moves.emplace_back(v, best);
      weights[ranks + best] += graph.weight(v);
    }
    team.reduce(weights, MPI_SUM);
    for (const auto& [v, to] : moves) {
      const double lot = 0x1p-64 * static_cast<double>(random_bits(round, graph.whole(v)));
      if (lot * weights[ranks + to] < most_weight - weights[to]) rank[v] = to;
    }
  }
  rank.resize(graph.own());
}

std::vector<int> divide(const SpreadGraph& graph, double weight_a_rank) {
  Team& team = graph.team();
  const Offset vertices = graph.vertices().total();
  std::optional<std::vector<int>> rank;
  if (vertices > std::max(tuning::kSmallGraph, tuning::kLeastVerticesARank * team.size())) {
    const Coarsening coarse = coarsen(graph, tuning::kHeaviestCluster * weight_a_rank);
    const Ranges& clusters = coarse.graph.vertices();
    if (static_cast<double>(clusters.total()) <
        tuning::kLeastShrinking * static_cast<double>(vertices)) {
      const std::vector<int> coarse_rank = divide(coarse.graph, weight_a_rank);
      rank = Lookup(team, coarse.cluster, clusters).fetch(coarse_rank);
    }
  }
  if (!rank) return halve_repeatedly(graph);
  refine(graph, *rank, (1 + tuning::kImbalance) * weight_a_rank);
  return std::move(*rank);
}

}  // namespace

std::vector<int> divide(const SpreadGraph& graph) {
  double weight = 0;
  for (Index v = 0; v < graph.own(); ++v) weight += graph.weight(v);
  return divide(graph, graph.team().sum(weight) / graph.team().size());
}

}  // namespace ritzlp
