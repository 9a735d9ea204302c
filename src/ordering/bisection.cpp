// METIS's own separator is the best where a few rows couple all others. But it is chosen on a
// coarse graph, where a thin cut through a long model looks as thick as the vertices around it. A
// cut of few edges finds those, and a level cut often does so without METIS.
#include "ordering/bisection.hpp"

#include <metis.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>

#include "ordering/elimination.hpp"
#include "ordering/level_cut.hpp"
#include "ordering/metis_guard.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// As METIS numbers them.
constexpr idx_t kLeft = 0, kRight = 1, kSeparator = 2;
using Sides = std::vector<idx_t>;

// METIS adds the weights up in its own integers, and the ballast may double their sum. Heavier
// ones are scaled down, which keeps their proportions.
std::vector<idx_t> summable(std::span<const Index> weight) {
  constexpr double kMostTotal = 1 << 29;
  const double total = std::accumulate(weight.begin(), weight.end(), 0.0);
  const double scale = total > kMostTotal ? kMostTotal / total : 1;
  std::vector<idx_t> scaled(weight.size());
  std::ranges::transform(weight, scaled.begin(), [scale](Index each) {
    return static_cast<idx_t>(std::ceil(each * scale));
  });
  return scaled;
}

// Whole numbers in the same proportions, whose sum METIS can hold.
std::vector<Index> whole_numbers(std::span<const float> weight) {
  constexpr double kTotal = 1 << 28;
  const double scale = kTotal / std::accumulate(weight.begin(), weight.end(), 0.0);
  std::vector<Index> scaled(weight.size());
  std::ranges::transform(weight, scaled.begin(), [scale](float each) {
    return static_cast<Index>(std::ceil(each * scale));
  });
  return scaled;
}

// METIS keeps its gains by edge, so both directions must weigh exactly the same.
std::vector<idx_t> symmetric_weights(const WeightedGraph& graph) {
  const std::vector<Index> weight = whole_numbers(graph.edge_weight);
  std::vector<Offset> next(graph.start);
  std::vector<std::pair<Index, Index>> incoming(weight.size());
  for (Index v = 0; v < graph.size(); ++v) {
    for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      incoming[next[graph.neighbor[p]]++] = {v, weight[p]};
    }
  }
  std::vector<idx_t> result(weight.size() + 1, 0);
  std::vector<Index> reverse(graph.size());
  for (Index v = 0; v < graph.size(); ++v) {
    for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      reverse[incoming[p].first] = incoming[p].second;
    }
    for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      result[p] = std::max(weight[p], reverse[graph.neighbor[p]]);
    }
  }
  return result;
}

class Metis {
 public:
  Metis(const Graph& graph, std::span<const Index> weight)
      : start_(graph.start.begin(), graph.start.end()),
        neighbor_(graph.neighbor.begin(), graph.neighbor.end()),
        weight_(summable(weight)),
        size_(graph.size()) {
    neighbor_.push_back(0);  // never read; keeps the pointer valid in a graph without edges
    METIS_SetDefaultOptions(options_.data());
    options_[METIS_OPTION_UFACTOR] = static_cast<idx_t>(std::lround(1000 * tuning::kCutImbalance));
    options_[METIS_OPTION_SEED] = 1;
  }

  // This call only halves. An isolated ballast vertex stands in for what the lighter side lacks.
  Sides separate(double left_share) {
    const double total = std::accumulate(weight_.begin(), weight_.end(), 0.0);
    const auto ballast = static_cast<idx_t>(total * std::abs(1 - 2 * left_share));
    start_.push_back(start_.back());
    weight_.push_back(ballast);
    idx_t size = size_ + (ballast > 0 ? 1 : 0), separator_weight = 0;
    Sides side(size);
    call_metis([&] {
      return METIS_ComputeVertexSeparator(&size, start_.data(), neighbor_.data(), weight_.data(),
                                          options_.data(), &separator_weight, side.data());
    });
    if (ballast > 0 && (side.back() == kLeft) != (left_share < 0.5)) {
      for (idx_t& own : side) own = own == kSeparator ? own : opposite(own);
    }
    side.resize(size_);
    return side;
  }

  Sides cut_edges(double left_share, idx_t* edge_weight = nullptr) {
    idx_t constraints = 1, parts = 2, edges = 0;
    std::array shares{static_cast<real_t>(left_share), static_cast<real_t>(1 - left_share)};
    Sides side(size_);
    call_metis([&] {
      return METIS_PartGraphRecursive(&size_, &constraints, start_.data(), neighbor_.data(),
                                      weight_.data(), nullptr, edge_weight, &parts, shares.data(),
                                      nullptr, options_.data(), &edges, side.data());
    });
    return side;
  }

  std::vector<Index> order() {
    // Vertices of 20 times the mean degree go last, and do not disturb the coarsening.
    METIS_SetDefaultOptions(options_.data());
    options_[METIS_OPTION_PFACTOR] = 200;
    options_[METIS_OPTION_SEED] = 1;
    std::vector<idx_t> order(size_), place(size_);
    call_metis([&] {
      return METIS_NodeND(&size_, start_.data(), neighbor_.data(), nullptr, options_.data(),
                          order.data(), place.data());
    });
    return {order.begin(), order.end()};
  }

  static idx_t opposite(idx_t side) { return kLeft + kRight - side; }

 private:
  std::vector<idx_t> start_, neighbor_, weight_;
  idx_t size_;
  std::array<idx_t, METIS_NOPTIONS> options_{};
};

// Moves vertices to the separator until no edge crosses, those with the most such edges first.
Sides cover_cut(const Graph& graph, Sides side) {
  const auto for_each_across = [&](Index v, const auto& visit) {
    for (Offset p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      if (side[graph.neighbor[p]] == Metis::opposite(side[v])) visit(graph.neighbor[p]);
    }
  };
  std::vector<Index> crossing(graph.size(), 0);
  std::priority_queue<std::pair<Index, Index>> queue;
  for (Index v = 0; v < graph.size(); ++v) {
    for_each_across(v, [&](Index) { ++crossing[v]; });
    if (crossing[v] > 0) queue.emplace(crossing[v], v);
  }
  while (!queue.empty()) {
    const auto [count, v] = queue.top();
    queue.pop();
    if (count == crossing[v]) {
      for_each_across(v, [&](Index u) { --crossing[u]; });
      side[v] = kSeparator;
    } else if (crossing[v] > 0) {
      queue.emplace(crossing[v], v);
    }
  }
  return side;
}

Offset separator_size(const Sides& side) { return std::ranges::count(side, kSeparator); }

// At best, METIS would leave only the hubs in the separator.
bool repays_metis(const Graph& graph, const Bisection& cut, double hubs) {
  const auto work = [](double size) { return dense_factor_size(size).iteration_work(); };
  const double saving = work(hubs + static_cast<double>(cut.separator.size())) - work(hubs);
  return tuning::kIterationsToRepayCut * saving >
         tuning::kBisectionWorkPerVertex * graph.size() +
             tuning::kBisectionWorkPerEdge * static_cast<double>(graph.neighbor.size());
}

// So many `hubs` have been taken out of the graph, and will join the separator.
Bisection bisect_whole(const Graph& graph, std::span<const Index> weight, double left_share,
                       double hubs = 0) {
  Bisection cut;
  if (!fits_indices<idx_t>(graph)) {
    cut.separator = index_range(0, graph.size());
    return cut;
  }
  if (graph.size() < 2) {
    cut.left = index_range(0, graph.size());
    return cut;
  }
  const std::optional<Bisection> quick = level_cut(graph, weight, left_share);
  if (quick && !repays_metis(graph, *quick, hubs)) return *quick;
  Metis metis(graph, weight);
  Sides side = metis.separate(left_share);
  if (static_cast<double>(separator_size(side)) > tuning::kThinSeparator * graph.size()) {
    Sides other = cover_cut(graph, metis.cut_edges(left_share));
    if (separator_size(other) < separator_size(side)) side.swap(other);
  }
  for (Index v = 0; v < graph.size(); ++v) {
    (side[v] == kSeparator ? cut.separator : side[v] == kLeft ? cut.left : cut.right).push_back(v);
  }
  return quick && quick->separator.size() < cut.separator.size() ? *quick : cut;
}

// The `hubs`, which ascend, go to the separator first.
Bisection bisect_around(const Graph& graph, std::span<const Index> weight, double left_share,
                        std::span<const Index> hubs) {
  std::vector<Index> rest, rest_weight;
  for (Index v = 0; v < graph.size(); ++v) {
    if (std::ranges::binary_search(hubs, v)) continue;
    rest.push_back(v);
    rest_weight.push_back(weight[v]);
  }
  Bisection cut = bisect_whole(induced_subgraph(graph, rest), rest_weight, left_share,
                               static_cast<double>(hubs.size()));
  for (std::vector<Index>* part : {&cut.left, &cut.right, &cut.separator}) {
    for (Index& v : *part) v = rest[v];
  }
  cut.separator.insert(cut.separator.end(), hubs.begin(), hubs.end());
  std::ranges::sort(cut.separator);
  return cut;
}

}  // namespace

// A hub, such as a capacity with an entry in every hour, draws METIS's coarsening across the model
// and hides the thin cut between two hours.
Bisection bisect(const Graph& graph, std::span<const Index> weight, double left_share) {
  const double mean = static_cast<double>(graph.neighbor.size()) / std::max(1, graph.size());
  std::vector<Index> hubs = index_range(0, graph.size());
  std::erase_if(hubs, [&](Index v) {
    return static_cast<double>(graph.neighbors(v).size()) <=
           std::max(tuning::kLeastHubDegree, tuning::kHubOverMean * mean);
  });
  if (!hubs.empty() && static_cast<double>(hubs.size()) <=
                           std::min(tuning::kFewHubs, tuning::kFewHubsShare * graph.size())) {
    return bisect_around(graph, weight, left_share, hubs);
  }
  Bisection cut = bisect_whole(graph, weight, left_share);
  if (hubs.empty() || 2 * hubs.size() > cut.separator.size()) return cut;
  Bisection other = bisect_around(graph, weight, left_share, hubs);
  return other.separator.size() < cut.separator.size() ? other : cut;
}

std::vector<char> cut_edges(const WeightedGraph& graph, double left_share) {
  if (graph.size() < 2 || !fits_indices<idx_t>(graph)) return std::vector<char>(graph.size(), 0);
  const Sides side = Metis(graph, whole_numbers(graph.vertex_weight))
                         .cut_edges(left_share, symmetric_weights(graph).data());
  return {side.begin(), side.end()};
}

std::vector<Index> nested_dissection_order(const Graph& graph) {
  return graph.neighbor.empty() || !fits_indices<idx_t>(graph) ? index_range(0, graph.size())
                                                               : Metis(graph, {}).order();
}

}  // namespace ritzlp
