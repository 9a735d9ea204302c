// A row is an arc of capacity one, which its columns can enter and leave freely. The flow is
// Dinic's: each phase fills all shortest paths.
#include "ordering/min_cut.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ritzlp {
namespace {

class Network {
 public:
  explicit Network(const Band& band)
      : band_(band),
        columns_(band.columns.size()),
        source_(columns_ + 2 * static_cast<Index>(band.held_left.size())),
        sink_(source_ + 1),
        start_(sink_ + 2, 0) {
    for_each_arc([&](Index from, Index to, Index /*room*/) {
      ++start_[from + 1];
      ++start_[to + 1];
    });
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    arcs_.resize(start_.back());
    next_ = start_;
    for_each_arc([&](Index from, Index to, Index room) {
      const Offset forward = next_[from]++, backward = next_[to]++;
      arcs_[forward] = {to, room, backward};
      arcs_[backward] = {from, 0, forward};
    });
  }

  // No arc with room leaves the left side of a least cut. So that side is what the source reaches,
  // and it may take in all that any node reaches which does not reach the sink.
  std::vector<char> cut(double left_weight) {
    while (measure_distances()) fill_shortest_paths();
    std::vector<char> is_right(sink_ + 1, 1);
    std::vector<Index> taken;
    double missing = left_weight - take_reach(source_, is_right, taken);
    for (Index j = 0; j < columns_ && missing > 0; ++j) {
      if (is_right[j] == 0 || distance_[j] != kUnreached) continue;
      const double weight = take_reach(j, is_right, taken);
      if (weight > 2 * missing) {
        for (const Index node : taken) is_right[node] = 1;
      }
      missing -= weight;
    }
    is_right.resize(columns_);
    return is_right;
  }

 private:
  static constexpr Index kUnreached = -1, kAmple = std::numeric_limits<Index>::max() / 2;

  struct Arc {
    Index to, room;
    Offset reverse;
  };

  template <class Visit>
  void for_each_arc(const Visit& visit) const {
    const auto entrance = [&](Index row) { return columns_ + 2 * row; };
    for (Index i = 0; i < std::ssize(band_.held_left); ++i) {
      visit(entrance(i), entrance(i) + 1, 1);
      if (band_.held_left[i] != 0) visit(source_, entrance(i), kAmple);
      if (band_.held_right[i] != 0) visit(entrance(i) + 1, sink_, kAmple);
    }
    for (Index j = 0; j < columns_; ++j) {
      for (const Index i : band_.columns.neighbors(j)) {
        visit(j, entrance(i), kAmple);
        visit(entrance(i) + 1, j, kAmple);
      }
    }
  }

  // To the sink, along arcs with room. Returns true once the source is reached.
  bool measure_distances() {
    distance_.assign(sink_ + 1, kUnreached);
    distance_[sink_] = 0;
    queue_.assign(1, sink_);
    for (std::size_t k = 0; k < queue_.size(); ++k) {
      const Index node = queue_[k];
      for (Offset p = start_[node]; p < start_[node + 1]; ++p) {
        const Arc& arc = arcs_[p];
        if (distance_[arc.to] != kUnreached || arcs_[arc.reverse].room == 0) continue;
        distance_[arc.to] = distance_[node] + 1;
        if (arc.to != source_) queue_.push_back(arc.to);
      }
    }
    return distance_[source_] != kUnreached;
  }

  // The source may begin at any distance, which fills longer paths in the same phase.
  void fill_shortest_paths() {
    next_ = start_;
    std::vector<Offset> path;
    for (Index node = source_; node != source_ || next_[source_] < start_[source_ + 1];) {
      if (node == sink_) {
        for (const Offset p : path) {
          --arcs_[p].room;
          ++arcs_[arcs_[p].reverse].room;
        }
        path.clear();
        node = source_;
      } else if (next_[node] == start_[node + 1]) {
        node = arcs_[arcs_[path.back()].reverse].to;
        path.pop_back();
        ++next_[node];
      } else if (const Arc& arc = arcs_[next_[node]]; leads_on(node, arc)) {
        path.push_back(next_[node]);
        node = arc.to;
      } else {
        ++next_[node];
      }
    }
  }

  bool leads_on(Index node, const Arc& arc) const {
    if (arc.room == 0 || arc.to == source_) return false;
    return node == source_ ? distance_[arc.to] != kUnreached
                           : distance_[arc.to] == distance_[node] - 1;
  }

  // Moves what `first` reaches to the left, lists it in `taken`, and returns its weight.
  double take_reach(Index first, std::vector<char>& is_right, std::vector<Index>& taken) const {
    double weight = 0;
    is_right[first] = 0;
    taken.assign(1, first);
    for (std::size_t k = 0; k < taken.size(); ++k) {
      const Index node = taken[k];
      if (node < columns_) weight += band_.weight[node];
      for (Offset p = start_[node]; p < start_[node + 1]; ++p) {
        if (arcs_[p].room == 0 || is_right[arcs_[p].to] == 0) continue;
        is_right[arcs_[p].to] = 0;
        taken.push_back(arcs_[p].to);
      }
    }
    return weight;
  }

  const Band& band_;
  Index columns_, source_, sink_;  // the columns are the first nodes, and then each row has two
  std::vector<Offset> start_, next_;
  std::vector<Arc> arcs_;
  std::vector<Index> distance_, queue_;
};

}  // namespace

std::vector<char> least_cut(const Band& band, double left_weight) {
  return Network(band).cut(left_weight);
}

}  // namespace ritzlp
