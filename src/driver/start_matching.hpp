// Matches an earlier solution to the model, by the names of its rows and columns.
#pragma once

#include "model/point.hpp"
#include "ritzlp/start.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

struct MatchedStart {
  PrimalDual point;
  Index columns = 0, rows = 0;  // how many of the model's got a number from the start
};

// Collective. This rank's part of the point that rank 0's `start` names, within the column bounds.
// A column that the start lacks is as near to zero as it may be, and such a row has no dual.
MatchedStart match_start(const SpreadModel& spread, const Start* start);

}  // namespace ritzlp
