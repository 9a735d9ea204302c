// The check of a solution whose model is spread over the ranks, and of its basis if it has one.
#pragma once

#include "comm/team.hpp"
#include "ritzlp/distributed.hpp"

namespace ritzlp {

// Collective.
bool has_basis(Team& team, const Solution& solution);

// Collective. verify_distributed(), or else verify_basis() on rank 0, which gathers the model for
// it.
Verdict verify_parts(Team& team, const ModelPart& part, const Solution& solution, double tolerance);

}  // namespace ritzlp
