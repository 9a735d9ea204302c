// Ways to write a model again, as users do, that leave its answer known.
#pragma once

#include <array>
#include <cmath>
#include <string_view>
#include <vector>

#include "ritzlp/model.hpp"
#include "support/planted_random.hpp"

namespace ritzlp::testing {

inline auto all_limits(Model& model) {
  return std::array{&model.row_lower, &model.row_upper, &model.column_lower, &model.column_upper};
}

inline void write_infinity_as(double far, Model& model) {
  for (auto* bounds : {&model.column_lower, &model.column_upper}) {
    for (double& bound : *bounds) bound = std::isinf(bound) ? std::copysign(far, bound) : bound;
  }
}

// Both multiply the objective by `factor`.
inline void multiply_costs(double factor, Model& model) {
  for (double& cost : model.cost) cost *= factor;
  model.offset *= factor;
}
inline void multiply_limits(double factor, Model& model) {
  for (auto* limits : all_limits(model)) {
    for (double& limit : *limits) limit *= factor;
  }
  model.offset *= factor;
}

// Lets each side be missed at this price.
inline void add_slacks(double price, Model& model) {
  const double cost = model.sense == Sense::kMaximize ? -price : price;
  for (Index i = 0; i < model.rows(); ++i) {
    const Entry up{i, 1}, down{i, -1};
    if (std::isfinite(model.row_lower[i])) model.add_column(cost, 0, kInfinity, {&up, 1});
    if (std::isfinite(model.row_upper[i])) model.add_column(cost, 0, kInfinity, {&down, 1});
  }
}

// Gives about half of the columns one more entry, near `size`.
inline void scatter_noise(double size, Model& model, PlantedRandom& random) {
  const SparseMatrix& a = model.matrix;
  SparseMatrix noisy;
  noisy.rows = a.rows;
  for (Index j = 0; j < a.columns(); ++j) {
    const Index row = random.below(a.rows);
    bool adds = a.rows > 0 && random.chance(0.5);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      noisy.push(a.index[p], a.value[p]);
      adds = adds && a.index[p] != row;
    }
    if (adds) noisy.push(row, size * random.nonzero());
    noisy.end_column();
  }
  model.matrix = std::move(noisy);
}

// Adds a row that asks for an objective of `wanted` or better.
inline void cap_objective(double wanted, Model& model) {
  const double side = wanted - model.offset;
  const Index cap = model.sense == Sense::kMaximize ? model.add_row(side, kInfinity)
                                                    : model.add_row(-kInfinity, side);
  const SparseMatrix& a = model.matrix;
  SparseMatrix capped;
  capped.rows = a.rows;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) capped.push(a.index[p], a.value[p]);
    if (model.cost[j] != 0) capped.push(cap, model.cost[j]);
    capped.end_column();
  }
  model.matrix = std::move(capped);
}

}  // namespace ritzlp::testing
