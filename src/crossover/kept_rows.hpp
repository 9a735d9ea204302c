// The passage of a solution between a model and one with the same columns and fewer rows. `kept`
// has the larger model's numbers of those rows.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "check/check.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp::crossover {

inline Solution keep_rows(const Solution& point, std::span<const Index> kept,
                          const Model& smaller) {
  Solution reduced;
  reduced.value = point.value;
  for (const Index i : kept) reduced.dual.push_back(point.dual[i]);
  complete(smaller, reduced);
  return reduced;
}

// The rows that return are basic.
inline void bring_back_rows(Solution& vertex, std::span<const Index> kept, const Model& larger) {
  const std::vector<double> dual = std::exchange(vertex.dual, std::vector(larger.rows(), 0.0));
  const std::vector<BasisStatus> status =
      std::exchange(vertex.row_basis, std::vector(larger.rows(), BasisStatus::kBasic));
  for (std::size_t k = 0; k < kept.size(); ++k) {
    vertex.dual[kept[k]] = dual[k];
    vertex.row_basis[kept[k]] = status[k];
  }
}

}  // namespace ritzlp::crossover
