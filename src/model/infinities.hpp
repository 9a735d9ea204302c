// Numbers that stand for infinity, in a model from any source.
//
// A bound or a side of 1e20 or more is infinite. A cost of 1e20 or more forbids its column to leave
// the bound that the cost points to; without such a bound it is a cost like any other.
#pragma once

#include <optional>

#include "ritzlp/model.hpp"

namespace ritzlp {

// MPS has no other way to say infinity, and this is the least of the values that writers use.
inline constexpr double kStandsForInfinity = 1e20;

// The model with those numbers taken at their meaning. Empty if it has none.
std::optional<Model> spell_out_infinities(const Model& model);

// The same model without its names, which no numerical step reads.
Model without_names(const Model& model);

// The bound to which a column's cost pushes it.
double cheaper_bound(const Model& model, Index j);

}  // namespace ritzlp
