// The search for an irreducible infeasible subset as a stage of a solve.
#pragma once

#include <functional>

#include "comm/team.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Collective. Solves a model that rank 0 holds, to a vertex.
using SolveToVertex = std::function<Solution(const Model&)>;

// Collective. Rank 0 has the whole model and its infeasible result, which gains the subset. At a
// limit that is a larger one, which is not marked as irreducible.
void find_iis(Team& team, const Model& model, double tolerance, const SolveToVertex& solve,
              Result& result);

}  // namespace ritzlp
