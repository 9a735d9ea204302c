#include "ordering/level_cut.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ordering/min_cut.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// Each connected part is searched from its first vertex among the `starts`.
std::vector<Index> breadth_first(const Graph& graph, std::span<const Index> starts) {
  std::vector<Index> order(starts.size() + 1);
  std::vector<char> is_met(graph.size(), 0);
  Index met = 0, searched = 0;
  for (const Index start : starts) {
    if (std::exchange(is_met[start], 1) == 0) order[met++] = start;
    for (; searched < met; ++searched) {
      for (const Index v : graph.neighbors(order[searched])) {
        order[met] = v;
        met += 1 - std::exchange(is_met[v], 1);
      }
    }
  }
  order.pop_back();
  return order;
}

// The places in a search at which a cut keeps the balance. Their vertices are the rows of a Band.
class Stretch {
 public:
  Stretch(const Graph& graph, std::span<const Index> weight, std::vector<Index> order,
          double left_share)
      : graph_(graph),
        weight_(weight),
        order_(std::move(order)),
        place_(inverse_permutation(order_)) {
    const double total = std::accumulate(weight.begin(), weight.end(), 0.0);
    const double slack = tuning::kCutImbalance * std::min(left_share, 1 - left_share) * total;
    for (missing_ = left_share * total; weight[order_[begin_]] < missing_ - slack; ++begin_) {
      missing_ -= weight[order_[begin_]];
    }
    end_ = begin_;
    for (double room = missing_ + slack; end_ < graph.size() && room > 0; ++end_) {
      room -= weight[order_[end_]];
    }
  }

  // Of the vertices behind the stretch, the first has the earliest neighbour.
  bool is_leapt_over() const {
    return end_ < graph_.size() && std::ranges::any_of(graph_.neighbors(order_[end_]),
                                                       [&](Index u) { return place_[u] < begin_; });
  }

  Bisection cut() const {
    Band band = make_band();
    const std::vector<char> is_right = least_cut(band, missing_);
    for (Index j = 0; j < band.columns.size(); ++j) {
      for (const Index k : band.columns.neighbors(j)) {
        (is_right[j] != 0 ? band.held_right : band.held_left)[k] = 1;
      }
    }
    Bisection cut;
    for (Index v = 0; v < graph_.size(); ++v) {
      const Index k = place_[v];
      const bool has_left = k < begin_ || (k < end_ && band.held_left[k - begin_] != 0);
      const bool has_right = k >= end_ || (k >= begin_ && band.held_right[k - begin_] != 0);
      (!has_right ? cut.left : has_left ? cut.separator : cut.right).push_back(v);
    }
    return cut;
  }

 private:
  // It has a column for each edge, and one for each vertex, which carries its weight.
  Band make_band() const {
    Band band;
    band.held_left.resize(end_ - begin_);
    band.held_right.resize(end_ - begin_);
    const auto add_column = [&](std::initializer_list<Index> places, double weight) {
      for (const Index k : places) band.columns.neighbor.push_back(k - begin_);
      band.columns.start.push_back(std::ssize(band.columns.neighbor));
      band.weight.push_back(weight);
    };
    for (Index k = begin_; k < end_; ++k) {
      add_column({k}, weight_[order_[k]]);
      for (const Index u : graph_.neighbors(order_[k])) {
        if (place_[u] < begin_) {
          band.held_left[k - begin_] = 1;
        } else if (place_[u] >= end_) {
          band.held_right[k - begin_] = 1;
        } else if (place_[u] > k) {
          add_column({k, place_[u]}, 0);
        }
      }
    }
    return band;
  }

  const Graph& graph_;
  std::span<const Index> weight_;
  std::vector<Index> order_, place_;
  Index begin_ = 0, end_ = 0;
  double missing_;  // the weight that the left side lacks before the stretch
};

}  // namespace

std::optional<Bisection> level_cut(const Graph& graph, std::span<const Index> weight,
                                   double left_share) {
  // What a first search meets last is an end.
  std::vector<Index> starts = breadth_first(graph, index_range(0, graph.size()));
  std::ranges::reverse(starts);
  const Stretch stretch(graph, weight, breadth_first(graph, starts), left_share);
  return stretch.is_leapt_over() ? std::nullopt : std::optional(stretch.cut());
}

}  // namespace ritzlp
