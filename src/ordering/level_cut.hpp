// A quick separator for a long graph, such as that of a model over many periods.
#pragma once

#include <optional>

#include "ordering/bisection.hpp"

namespace ritzlp {

// A breadth-first search from one end meets the vertices period by period. This is the thinnest cut
// near the place where it has met `left_share` of the weight. There is none if the search is so
// wide there that an edge leaps over all places that would keep the balance. The graph is not
// empty.
std::optional<Bisection> level_cut(const Graph& graph, std::span<const Index> weight,
                                   double left_share);

}  // namespace ritzlp
