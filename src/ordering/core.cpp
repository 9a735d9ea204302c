#include "ordering/core.hpp"

#include <utility>

#include "ordering/bisection.hpp"
#include "ordering/elimination.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {

Core::Core(const Graph& graph, Index pivots) {
  const double hub_degree = dense_degree(graph);
  std::vector<Index> kept;
  for (Index v = 0; v < pivots; ++v) {
    (static_cast<double>(graph.neighbors(v).size()) > hub_degree ? hubs_ : kept).push_back(v);
  }
  const Graph rest = induced_subgraph(graph, kept);
  const Elimination e = eliminate(rest, index_range(0, rest.size()), rest.size());

  std::vector<char> in_core(rest.size(), 0);  // by place in the elimination
  std::vector<Index> number(rest.size(), -1);
  for (Index k = 0; k < rest.size(); ++k) {
    if (e.count[k] > tuning::kMostFringeNeighbors) in_core[k] = 1;
    if (in_core[k] != 0 && e.parent[k] >= 0) in_core[e.parent[k]] = 1;
    if (in_core[k] != 0) number[e.order[k]] = static_cast<Index>(vertices_.size());
    (in_core[k] != 0 ? vertices_ : fringe_).push_back(kept[e.order[k]]);
  }

  // One column for each edge of the core, and for the clique of each subtree of the fringe. Those
  // subtrees are contiguous, and end with their roots.
  SparseMatrix cliques;
  cliques.rows = static_cast<Index>(vertices_.size());
  std::vector<Index> seen(vertices_.size(), -1);
  for (Index k = 0; k < rest.size(); ++k) {
    const Index own = number[e.order[k]];
    for (const Index v : rest.neighbors(e.order[k])) {
      const Index other = number[v];
      if (other <= own || std::exchange(seen[other], cliques.columns()) == cliques.columns())
        continue;
      cliques.index.push_back(other);
      if (own < 0) continue;
      cliques.index.push_back(own);
      cliques.end_column();
    }
    if (own < 0 && (e.parent[k] < 0 || in_core[e.parent[k]] != 0)) cliques.end_column();
  }
  cliques.value.resize(cliques.index.size());
  graph_ = row_graph(cliques);
}

std::vector<Index> Core::dissected_order() const {
  std::vector<Index> order = fringe_;
  for (const Index k : nested_dissection_order(graph_)) order.push_back(vertices_[k]);
  order.insert(order.end(), hubs_.begin(), hubs_.end());
  return order;
}

}  // namespace ritzlp
