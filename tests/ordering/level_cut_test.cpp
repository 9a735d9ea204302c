#include "ordering/level_cut.hpp"

#include <numeric>
#include <random>

#include "sparse/sort.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

using Edges = std::vector<std::pair<Index, Index>>;

// The vertices are shuffled, so that their numbers tell nothing.
Graph shuffled_graph(Index size, const Edges& edges, int seed) {
  std::vector<Index> number = index_range(0, size);
  std::shuffle(number.begin(), number.end(), std::mt19937(seed));
  SparseMatrix a;
  a.rows = size;
  for (const auto& [u, v] : edges) {
    if (u == v) continue;
    a.push(number[u], 1);
    a.push(number[v], 1);
    a.end_column();
  }
  return row_graph(a);
}

// Returns the left side's share of the weight.
double check_separates(const Graph& graph, std::span<const Index> weight, const Bisection& cut) {
  std::vector<int> side(graph.size(), 0);
  double left = 0;
  for (const Index v : cut.left) left += weight[v];
  for (const Index v : cut.left) side[v] += 1;
  for (const Index v : cut.right) side[v] += 2;
  for (const Index v : cut.separator) side[v] += 4;
  for (Index v = 0; v < graph.size(); ++v) {
    REQUIRE((side[v] == 1 || side[v] == 2 || side[v] == 4));
    for (const Index u : graph.neighbors(v)) REQUIRE(side[u] + side[v] != 3);
  }
  return left / std::accumulate(weight.begin(), weight.end(), 0.0);
}

TEST_CASE("many periods are cut at the stores between two, or at twice those in a cycle") {
  constexpr Index kPeriods = 1000, kWidth = 8, kStores = 3;
  const bool is_cycle = GENERATE(false, true);
  const double share = GENERATE(0.5, 1.0 / 3, 0.6);
  Edges edges;
  for (Index t = 0; t < kPeriods; ++t) {
    for (Index k = 0; k < kWidth; ++k) {
      for (Index l = 0; l < k; ++l) edges.emplace_back(t * kWidth + k, t * kWidth + l);
      if (k < kStores && (is_cycle || t + 1 < kPeriods)) {
        edges.emplace_back(t * kWidth + k, (t + 1) % kPeriods * kWidth + k);
      }
    }
  }
  const Graph graph = shuffled_graph(kPeriods * kWidth, edges, 1);
  const std::vector<Index> weight(graph.size(), 5);
  const Bisection cut = level_cut(graph, weight, share).value();
  CHECK(cut.separator.size() == (is_cycle ? 2 : 1) * kStores);
  CHECK(check_separates(graph, weight, cut) == Approx(share).margin(0.003));
}

TEST_CASE("a level cut of any graph separates it, within the balance") {
  int cuts = 0;
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const auto below = [&](Index end) { return static_cast<Index>(random() % end); };
    const Index size = 1 + below(seed % 4 == 0 ? 6 : 2000), reach = 1 + below(30);
    Edges edges(below(4 * size));
    for (auto& [u, v] : edges) u = below(size), v = (u + 1 + below(reach)) % size;
    std::vector<Index> weight(size);
    for (Index& own : weight) own = 1 + below(9);
    const Graph graph = shuffled_graph(size, edges, seed);
    const std::optional<Bisection> cut = level_cut(graph, weight, 0.5);
    if (!cut) continue;
    ++cuts;
    const double left = check_separates(graph, weight, *cut);
    if (size > 500) CHECK(left == Approx(0.5).margin(0.02));
  }
  CHECK(cuts > 100);
}

TEST_CASE("a graph that a search crosses in a few steps has no level cut") {
  const Graph graph = row_graph(sparse(random_matrix(200, 200, 0.05, 1)));
  CHECK_FALSE(level_cut(graph, std::vector<Index>(graph.size(), 1), 0.5));
}

}  // namespace
}  // namespace ritzlp::testing
