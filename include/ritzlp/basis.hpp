// The check of a vertex.
#pragma once

#include "ritzlp/model.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// Accepts an optimal solution that verify() accepts, if its statuses name a nonsingular basis and
// its values and duals are those of that basis. Not collective.
RITZLP_API Verdict verify_basis(const Model& model, const Solution& solution,
                                double tolerance = 1e-8);

}  // namespace ritzlp
