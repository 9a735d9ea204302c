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
Deployment deploy(Team& team, const Model& part, const PartLayout& layout, const Options& options,
                  bool every_rank);

// Collective. Whether blocks would have so thick a border that the model is better kept whole.
bool long_columns_spoil_blocks(const SpreadModel& spread);

}  // namespace ritzlp
