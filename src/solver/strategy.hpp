// The sequence of attempts that ends in a proven status, or in none.
//
// The model is solved as it is. If that fails, rounded equations are looked for, and a point that
// is nearly optimal is refined. Then the models of certificate.hpp decide whether the model is
// infeasible or unbounded. If it is neither, it is solved again: rescaled, and then more carefully.
// A point that passes the check with a suspect violation is refined too, and is accepted as it is
// only if no Farkas ray is found.
#pragma once

#include "parallel/spread_model.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Collective. Fills all of `result` but its times and loads. The solution is that of this rank's
// own rows and columns.
void find_answer(const SpreadModel& spread, const Options& options, Observer* observer,
                 Result& result);

}  // namespace ritzlp
