// The work of an iteration on a presolved block, in nonzeros: as it is, and as a guess beforehand.
#pragma once

#include <span>

#include "spread/spread_model.hpp"

namespace ritzlp {

// A block keeps the rows that its presolve has freed.
inline bool is_gone(const Model& reduced, Index i) {
  return reduced.row_lower[i] == -kInfinity && reduced.row_upper[i] == kInfinity;
}

double nonzeros_left(const Model& reduced);
double block_cost(const Model& reduced);

// Collective. A guess at block_cost() on this rank, if each column of `model` goes to its `rank`.
// It expects presolve to remove each short equation that gives one column as a sum of the others,
// since that column's bounds are then implied. `model` has the rows of the part of `spread`.
double forecast_block_cost(const SpreadModel& spread, const Model& model,
                           std::span<const int> rank);

// Collective. Whether some block costs so much more than the mean that a second cut and presolve
// would pay. Those take about 5% of a run.
bool are_uneven(Team& team, double own_cost);

}  // namespace ritzlp
