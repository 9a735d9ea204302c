// From an interior optimum of a model to an optimal vertex with its basis. Nothing is collective.
//
// Rows of one entry become bounds, and the point is made complementary. The variables that it
// leaves without a reduced cost give a first basis, dual and primal pushes make the point basic,
// and the simplex method removes what the point's inaccuracy has left. The vertex counts only if it
// passes the checks of the model itself.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "crossover/watch.hpp"

namespace ritzlp::crossover {

struct Outcome {
  std::optional<Solution> vertex;
  Verdict verdict;      // of the vertex
  std::string failure;  // without a vertex, what completes "no vertex, because"
  Index dual_pushes = 0, primal_pushes = 0;
  std::int64_t simplex_steps = 0;
  std::int64_t pivots = 0;  // exchanges of the basis, in all phases
};

// `interior` has all four vectors. The nearer it is to an optimum, the less is left to the simplex
// method.
Outcome find_vertex(const Model& model, const Solution& interior, double tolerance,
                    const Supervision& supervision = {});

}  // namespace ritzlp::crossover
