// The part of a graph that a nested dissection can order better than minimum degree has.
//
// Most vertices of a model's graph have few neighbours when minimum degree eliminates them, and no
// order would do better there. METIS is slow, so it gets only the rest, the *core*, with the
// cliques that those vertices leave. Hubs go last in either order, and are left out too.
#pragma once

#include <vector>

#include "ordering/graph.hpp"

namespace ritzlp {

class Core {
 public:
  // The first `pivots` vertices of `graph` are in a minimum-degree order. The others are ignored.
  Core(const Graph& graph, Index pivots);

  double edges() const { return static_cast<double>(graph_.neighbor.size()) / 2; }
  // An order of the pivots in which the core is dissected.
  std::vector<Index> dissected_order() const;

 private:
  std::vector<Index> fringe_, vertices_, hubs_;
  Graph graph_;  // of vertices_
};

}  // namespace ritzlp
