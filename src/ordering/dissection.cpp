#include "ordering/dissection.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "ordering/bisection.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

std::vector<Index> pick(std::span<const Index> from, std::span<const Index> positions) {
  std::vector<Index> picked;
  picked.reserve(positions.size());
  for (const Index k : positions) picked.push_back(from[k]);
  return picked;
}

// Vertex k of `graph` is rows[k].
void split(const Graph& graph, std::span<const Index> rows, std::span<const Index> weight,
           Dissection::Node node, Dissection& tree) {
  const int self = static_cast<int>(tree.nodes.size());
  const int first = node.first, last = node.last, middle = middle_rank(first, last);
  if (last - first == 1) {
    node.rows.assign(rows.begin(), rows.end());
    tree.leaf[first] = self;
    tree.nodes.push_back(std::move(node));
    return;
  }
  Bisection cut = bisect(graph, weight, static_cast<double>(middle - first) / (last - first));
  if (static_cast<double>(cut.separator.size()) > tuning::kLargestSeparator * graph.size()) {
    cut = {{}, {}, index_range(0, graph.size())};
  }
  const Graph separator = induced_subgraph(graph, cut.separator);
  node.rows = pick(rows, pick(cut.separator, minimum_degree_order(separator, separator.size())));
  tree.nodes.push_back(std::move(node));

  const auto descend = [&](std::span<const Index> side, int from, int to) {
    const Graph part = to - from > 1 ? induced_subgraph(graph, side) : Graph{};
    split(part, pick(rows, side), pick(weight, side), {from, to, self, {}}, tree);
  };
  descend(cut.left, first, middle);
  descend(cut.right, middle, last);
}

}  // namespace

// A row with many entries often ends up in a separator. If it kept their weight, that would count
// for neither side, though their columns go to one. METIS would also avoid such a row, since it
// looks for the lightest separator, not the smallest.
std::vector<Index> vertex_weights(const SparseMatrix& a, std::span<const Index> linking) {
  std::vector<double> pull(a.rows, 1.0), load(a.rows + linking.size(), tuning::kNonzerosARow);
  for (const Index i : a.index) ++pull[i];
  for (double& entries : pull) entries = 1 / (entries * entries);
  for (Index j = 0; j < a.columns(); ++j) {
    const std::span<const Index> rows(a.index.data() + a.start[j], a.length(j));
    if (std::ranges::binary_search(linking, j)) {
      for (const Index i : rows) ++load[i];
      continue;
    }
    double total = 0;
    for (const Index i : rows) total += pull[i];
    for (const Index i : rows) load[i] += a.length(j) * pull[i] / total;
  }
  std::vector<Index> weight(load.size());
  std::ranges::transform(load, weight.begin(), [](double each) {
    return static_cast<Index>(
        std::min<double>(std::round(each), std::numeric_limits<Index>::max()));
  });
  return weight;
}

Dissection dissect(const Graph& graph, std::span<const Index> weight, int ranks) {
  Dissection tree;
  tree.leaf.resize(ranks);
  split(graph, index_range(0, static_cast<Index>(weight.size())), weight, {0, ranks, -1, {}}, tree);
  return tree;
}

std::vector<int> Dissection::node_of_vertices() const {
  std::size_t vertices = 0;
  for (const Node& node : nodes) vertices += node.rows.size();
  std::vector<int> node_of(vertices);
  for (int k = 0; k < std::ssize(nodes); ++k) {
    for (const Index v : nodes[k].rows) node_of[v] = k;
  }
  return node_of;
}

bool separates(const Dissection& dissection, const SparseMatrix& a,
               std::span<const Index> linking) {
  const std::vector<int> node_of = dissection.node_of_vertices();
  if (node_of.size() != a.rows + linking.size()) return false;
  const auto share_a_path = [&](int one, int other) {
    const Dissection::Node &u = dissection.nodes[one], &v = dissection.nodes[other];
    return u.first < v.last && v.first < u.last;
  };
  auto next = linking.begin();
  for (Index j = 0; j < a.columns(); ++j) {
    const bool links = next != linking.end() && *next == j;
    int lowest = links ? node_of[a.rows + (next++ - linking.begin())] : 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const int node = node_of[a.index[p]];
      if (!share_a_path(lowest, node)) return false;
      if (!links) lowest = std::max(lowest, node);
    }
  }
  return true;
}

std::vector<int> assign_columns(const Dissection& dissection, const SparseMatrix& a) {
  const std::vector<int> node_of = dissection.node_of_vertices();
  std::vector<int> rank(a.columns());
  std::vector<Offset> load(dissection.leaf.size(), 0);
  std::vector<std::pair<Index, int>> border_columns;
  for (Index j = 0; j < a.columns(); ++j) {
    int lowest = 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      lowest = std::max(lowest, node_of[a.index[p]]);
    }
    const Dissection::Node& node = dissection.nodes[lowest];
    if (node.last - node.first == 1) {
      load[rank[j] = node.first] += a.length(j) + 1;
    } else {
      border_columns.emplace_back(j, lowest);
    }
  }
  for (const auto& [j, lowest] : border_columns) {
    const Dissection::Node& node = dissection.nodes[lowest];
    const auto least = std::min_element(load.begin() + node.first, load.begin() + node.last);
    *least += a.length(j) + 1;
    rank[j] = static_cast<int>(least - load.begin());
  }
  return rank;
}

}  // namespace ritzlp
