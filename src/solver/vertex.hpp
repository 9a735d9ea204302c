// The crossover as a stage of a solve.
#pragma once

#include "comm/team.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Collective, though rank 0 does all the work. `result` is optimal. Its solution is replaced by a
// vertex, or stays as it is if the crossover fails or meets a limit. The observer is told which.
void move_to_vertex(Team& team, const Model& model, double tolerance, Result& result);

}  // namespace ritzlp
