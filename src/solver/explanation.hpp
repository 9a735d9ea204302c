// What the log says of a proof of infeasibility.
#pragma once

#include <span>
#include <string>

#include "spread/spread_model.hpp"

namespace ritzlp {

// Collective. A line for the log: the crossed bound, or the rows that carry the ray, heaviest
// first.
std::string describe_infeasibility(const SpreadModel& spread, std::span<const double> ray);

}  // namespace ritzlp
