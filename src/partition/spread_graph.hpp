// A weighted graph whose vertices are spread over the ranks.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "comm/lookup.hpp"

namespace ritzlp {

// One direction of an edge, between vertices in the numbering of the whole graph.
struct Arc {
  Index from, to;
  float weight;
};

// A rank numbers its own vertices first, and then the ghosts: their neighbours on other ranks.
class SpreadGraph {
 public:
  // Collective. Any rank may give any arc, but some rank must give its reverse. Loops are left out,
  // and the weights of parallel arcs add up. `weight` is that of each own vertex.
  SpreadGraph(Team& team, Ranges vertices, std::vector<float> weight, std::vector<Arc> arcs);

  struct Neighbor {
    Index vertex;
    float weight;
  };

  Team& team() const { return *team_; }
  const Ranges& vertices() const { return vertices_; }
  Index own() const { return static_cast<Index>(start_.size()) - 1; }
  Index size() const { return static_cast<Index>(weight_.size()); }
  float weight(Index v) const { return weight_[v]; }  // also of a ghost
  std::span<const Neighbor> neighbors(Index v) const {
    return {neighbor_.data() + start_[v], neighbor_.data() + start_[v + 1]};
  }
  // Its number in the whole graph.
  Index whole(Index v) const { return v < own() ? first_ + v : ghost_[v - own()]; }

  // Collective. The ghosts' entries become their owners'.
  template <class T>
  void update_ghosts(std::vector<T>& by_vertex) const {
    const std::vector<T> values = ghosts_.value().fetch(by_vertex);
    by_vertex.resize(own());
    by_vertex.insert(by_vertex.end(), values.begin(), values.end());
  }

 private:
  Team* team_;
  Ranges vertices_;
  Index first_;
  std::vector<float> weight_;
  std::vector<Offset> start_;
  std::vector<Neighbor> neighbor_;
  std::vector<Index> ghost_;
  std::optional<Lookup> ghosts_;
};

// Sums weights by a small key, for one vertex after another.
class Tally {
 public:
  explicit Tally(std::size_t keys) : sum_(keys, 0) {}

  // The weight is positive.
  void add(Index key, float weight) {
    if (sum_[key] == 0) keys_.push_back(key);
    sum_[key] += weight;
  }
  float of(Index key) const { return sum_[key]; }
  // Calls visit(key, sum) for each key that has one, and forgets them all.
  template <class Visit>
  void drain(const Visit& visit) {
    for (const Index key : keys_) visit(key, std::exchange(sum_[key], 0));
    keys_.clear();
  }

 private:
  std::vector<float> sum_;
  std::vector<Index> keys_;
};

}  // namespace ritzlp
