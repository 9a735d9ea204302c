// The way from an earlier solution to a point of the standard form. Both functions are collective.
#pragma once

#include "ritzlp/start.hpp"
#include "solver/reduction.hpp"

namespace ritzlp {

struct MatchedStart {
  PrimalDual point;
  Index columns = 0, rows = 0;  // how many of the model's got a number from the start
};

// This rank's piece of the point that rank 0's `start` names, within the column bounds. A column
// that the start lacks is as near to zero as it may be, and such a row has no dual.
MatchedStart match_start(const SpreadModel& spread, const Start* start);

// The inverse of Reduction::restore(), as far as there is one. `form` is the last that `reduction`
// made. The result is within the form's bounds, but need not satisfy its equations.
PrimalDual map_to_form(const Reduction& reduction, const StandardForm& form,
                       const PrimalDual& point);

}  // namespace ritzlp
