// A dense interior-point method for tiny models, so that postsolve is tested on interior points.
#pragma once

#include <optional>

#include "presolve/presolve.hpp"

namespace ritzlp::testing {

// The first iterate that the check accepts at `tolerance`, if any does. The model minimizes.
std::optional<PrimalDual> solve_densely(const Model& model, double tolerance);

}  // namespace ritzlp::testing
