#include "partition/coarsening.hpp"

#include <algorithm>

#include "model/random.hpp"
#include "ordering/parameters.hpp"
#include "sparse/numbering.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

constexpr Index kNone = -1;

// The neighbour to which v is tied most strongly for their weights, or kNone. Both ends rate an
// edge alike, and a little noise in the rating breaks ties.
Index favourite(const SpreadGraph& graph, Index v, double heaviest) {
  constexpr float kNoise = 0.05F / (1 << 16);
  Index best = kNone;
  float best_rating = 0;
  for (const auto& [u, strength] : graph.neighbors(v)) {
    if (graph.weight(u) + graph.weight(v) > heaviest) continue;
    const std::uint64_t bits = random_bits(0, Offset{graph.whole(u)} + graph.whole(v));
    const float rating = strength / graph.weight(u) * (1 + kNoise * static_cast<float>(bits >> 48));
    if (rating <= best_rating) continue;
    best_rating = rating;
    best = u;
  }
  return best;
}

// Two vertices that favour each other found a cluster. Others follow their favourite into its
// cluster, for a few steps. Returns each own vertex's centre, as a vertex of the whole graph.
std::vector<Index> find_centres(const SpreadGraph& graph, double heaviest) {
  std::vector<Index> choice(graph.own()), chosen(graph.own()), centre(graph.own(), kNone);
  for (Index v = 0; v < graph.own(); ++v) {
    choice[v] = favourite(graph, v, heaviest);
    chosen[v] = choice[v] == kNone ? kNone : graph.whole(choice[v]);
  }
  graph.update_ghosts(chosen);
  for (Index v = 0; v < graph.own(); ++v) {
    if (choice[v] == kNone || chosen[choice[v]] != graph.whole(v)) continue;
    // Either may be the centre, so that no rank collects more clusters than others.
    const auto [low, high] = std::minmax({graph.whole(v), chosen[v]});
    centre[v] = (random_bits(low, high) & 1) != 0 ? low : high;
  }
  for (int step = 0; step < tuning::kClusterSteps; ++step) {
    graph.update_ghosts(centre);
    const std::vector<Index> before = centre;
    for (Index v = 0; v < graph.own(); ++v) {
      if (centre[v] == kNone && choice[v] != kNone) centre[v] = before[choice[v]];
    }
  }
  centre.resize(graph.own());
  for (Index v = 0; v < graph.own(); ++v) {
    if (centre[v] == kNone) centre[v] = graph.whole(v);
  }
  return centre;
}

}  // namespace

Coarsening coarsen(const SpreadGraph& fine, double heaviest) {
  Team& team = fine.team();
  const std::vector<Index> centre = find_centres(fine, heaviest);
  std::vector<Index> number(fine.own());
  Index count = 0;
  for (Index v = 0; v < fine.own(); ++v) number[v] = centre[v] == fine.whole(v) ? count++ : kNone;
  const Ranges clusters(team, count);

  const Lookup centres(team, centre, fine.vertices());
  std::vector<float> own_weight(fine.own()), weight(count, 0);
  for (Index v = 0; v < fine.own(); ++v) own_weight[v] = fine.weight(v);
  centres.deliver(own_weight, [&](Index v, float part) { weight[number[v]] += part; });
  for (Index& each : number) each += static_cast<Index>(clusters.begin(team.rank()));
  std::vector<Index> cluster = centres.fetch(number);
  fine.update_ghosts(cluster);

  // The arcs of each cluster's members here are merged before they are sent.
  Numbering seen;
  std::vector<Index> local(fine.size()), members = index_range(0, fine.own());
  for (Index v = 0; v < fine.size(); ++v) local[v] = seen(cluster[v]);
  sort_by_key(members, seen.size(), [&](Index v) { return local[v]; });
  Tally tally(seen.size());
  std::vector<Arc> arcs;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const Index v = members[k];
    for (const auto& [u, strength] : fine.neighbors(v)) {
      if (local[u] != local[v]) tally.add(local[u], strength);
    }
    if (k + 1 < members.size() && local[members[k + 1]] == local[v]) continue;
    tally.drain([&](Index u, float sum) { arcs.push_back({cluster[v], seen.indices()[u], sum}); });
  }
  cluster.resize(fine.own());
  return {SpreadGraph(team, clusters, std::move(weight), std::move(arcs)), std::move(cluster)};
}

}  // namespace ritzlp
