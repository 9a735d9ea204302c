// What a given basis of a model implies: its point, and how far the data may change before it
// stops being optimal. Nothing is collective. The model has infinity for what stands for it.
#pragma once

#include "crossover/watch.hpp"
#include "model/point.hpp"

namespace ritzlp::crossover {

// Fills the four ranges of an optimal vertex, with one solve for each basic column and each
// nonbasic row. Throws Abandoned at a limit, and then changes nothing.
void add_ranges(const Model& model, Solution& vertex, const Supervision& supervision = {});

// The values and duals of the statuses, which need not be feasible. Logicals complete a basis that
// is singular or too small.
PrimalDual point_of_basis(const Model& model, const Solution& statuses);

}  // namespace ritzlp::crossover
