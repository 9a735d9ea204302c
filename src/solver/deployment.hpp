// How many ranks solve a model, and whether it is spread over them from the start.
#pragma once

#include "ritzlp/options.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

struct Deployment {
  int ranks = 1;           // the first so many work, and the others wait
  bool whole = true;       // rank 0 presolves, dissects and checks the whole model
  bool may_gather = true;  // the model is small enough for that
};

// Collective. The parts are valid. With `every_rank`, none is left waiting.
Deployment deploy(Team& team, const Model& part, const Options& options, bool every_rank);

// Collective. Whether the model's shape is a reason to keep it whole, which the log then gives.
bool is_better_whole(const SpreadModel& spread);

}  // namespace ritzlp
