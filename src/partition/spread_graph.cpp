#include "partition/spread_graph.hpp"

#include <algorithm>
#include <numeric>

#include "sparse/numbering.hpp"

namespace ritzlp {
namespace {

// Takes the arcs that start on other ranks out of the list, and returns those that they send here.
std::vector<Arc> trade(Team& team, const Ranges& vertices, std::vector<Arc>& arcs) {
  const Offset first = vertices.begin(team.rank()), last = vertices.end(team.rank());
  std::vector<Arc> outbox;
  std::vector<int> owner;
  std::erase_if(arcs, [&](const Arc& arc) {
    if (arc.from == arc.to) return true;
    if (arc.from >= first && arc.from < last) return false;
    outbox.push_back(arc);
    owner.push_back(vertices.rank_of(arc.from));
    return true;
  });
  arcs.shrink_to_fit();
  return Route(team, owner).forward(outbox);
}

}  // namespace

SpreadGraph::SpreadGraph(Team& team, Ranges vertices, std::vector<float> weight,
                         std::vector<Arc> arcs)
    : team_(&team),
      vertices_(std::move(vertices)),
      first_(static_cast<Index>(vertices_.begin(team.rank()))),
      weight_(std::move(weight)),
      start_(weight_.size() + 1, 0) {
  const Index count = own();
  Numbering ghosts;
  {
    const std::vector<Arc> inbox = trade(team, vertices_, arcs);
    const std::vector<Arc> kept = std::move(arcs);
    for (const auto* list : {&kept, &inbox}) {
      for (const Arc& arc : *list) ++start_[arc.from - first_ + 1];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    neighbor_.resize(start_.back());
    std::vector<Offset> next(start_);
    for (const auto* list : {&kept, &inbox}) {
      for (const auto& [from, to, strength] : *list) {
        const bool is_own = to >= first_ && to - first_ < count;
        neighbor_[next[from - first_]++] = {is_own ? to - first_ : count + ghosts(to), strength};
      }
    }
  }
  ghost_ = ghosts.indices();

  Tally tally(count + ghost_.size());
  Offset read = 0, written = 0;
  for (Index v = 0; v < count; ++v) {
    for (; read < start_[v + 1]; ++read) tally.add(neighbor_[read].vertex, neighbor_[read].weight);
    tally.drain([&](Index u, float sum) { neighbor_[written++] = {u, sum}; });
    start_[v + 1] = written;
  }
  neighbor_.resize(written);
  neighbor_.shrink_to_fit();
  ghosts_.emplace(team, ghost_, vertices_);
  update_ghosts(weight_);
}

}  // namespace ritzlp
