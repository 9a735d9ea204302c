// Gives a planted LP a convex quadratic objective under which its answer still holds.
#pragma once

#include <map>

#include "support/planted.hpp"

namespace ritzlp::testing {

// Q is a sum of squares, each of `width` columns, and `density` of them for each column. None has a
// column of the ray, and the costs take up Q x, so that the gradient at the planted point stays as
// it was.
inline Planted with_curvature(Planted planted, std::uint64_t seed, Index width,
                              double density = 0.5) {
  auto& [model, solution] = planted;
  PlantedRandom random(seed);
  const Index n = model.columns();
  const double sign = model.sense == Sense::kMaximize ? -1 : 1;
  std::vector<std::vector<double>> q(n, std::vector<double>(n, 0.0));
  for (Index square = 0; square < static_cast<Index>(density * n); ++square) {
    std::map<Index, double> factor;
    for (Index k = 0; k < width; ++k) factor[random.below(n)] = random.nonzero();
    std::erase_if(factor, [&ray = solution.column_ray](const auto& entry) {
      return !ray.empty() && ray[entry.first] != 0;
    });
    for (const auto& [j, one] : factor) {
      for (const auto& [k, other] : factor) q[j][k] += sign * one * other;
    }
  }
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < n; ++k) {
      if (q[j][k] == 0) continue;
      model.hessian.push(k, q[j][k]);
      if (!solution.value.empty()) model.cost[j] -= q[j][k] * solution.value[k];
    }
    model.hessian.end_column();
  }
  if (!solution.value.empty()) complete(model, solution);
  return planted;
}

}  // namespace ritzlp::testing
