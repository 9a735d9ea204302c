// The pattern of a complete factor in a rank's border: the vertices behind its interior. Only this
// part depends on what the children pass on, so each rank analyses its interior without waiting.
#pragma once

#include <span>

#include "precond/complete/supernodes.hpp"

namespace ritzlp {

// Vertex k of the graph is vertex `interior` + k of the rank. Its edges are the entries of the
// lower triangle `pattern` there, and enough to fill what the rank's `own` interior panels and all
// of the children's leave there.
Graph border_graph(const SparseMatrix& pattern, Index interior, const Panels& own,
                   std::span<const Panels> children);

// One panel for each column, with no fill.
Panels plain_panels(const Graph& graph);

// Replaces the panels behind the interior by those of such a graph.
void replace_border(Panels& panels, Index interior, const Panels& border);

}  // namespace ritzlp
