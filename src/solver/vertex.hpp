// The crossover as a stage of a solve.
#pragma once

#include "comm/team.hpp"
#include "ritzlp/result.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp {

// Collective, though rank 0 does all the work. `result` is optimal. Its solution is replaced by a
// vertex, or stays as it is if the crossover fails or meets a limit. The observer is told which.
// A vertex gets its ranges if the options ask for them.
void move_to_vertex(Team& team, const Model& model, const Options& options, Result& result);

// Not collective. A start that has only statuses, as the point that they give in this whole model.
Start start_from_basis(const Model& model, const Start& statuses);

}  // namespace ritzlp
