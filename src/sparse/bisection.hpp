// Vertex separators, by METIS.
#pragma once

#include "sparse/graph.hpp"

namespace ritzlp {

struct Bisection {
  std::vector<Index> left, right, separator;
};

// A vertex separator that leaves about `left_share` of the weight on the left.
Bisection bisect(const Graph& graph, std::span<const Index> weight, double left_share);

}  // namespace ritzlp
