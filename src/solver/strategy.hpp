// The sequence of attempts that ends in a proven status, or in none.
//
// The model is solved as it is. If that diverges or stalls, the models of certificate.hpp decide
// whether it is infeasible or unbounded. If it is neither, it is solved again, more carefully.
#pragma once

#include "parallel/team.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

// Collective. Fills all of `result` but its times and loads.
void find_answer(Team& team, const Model& model, const Options& options, Observer* observer,
                 Result& result);

}  // namespace ritzlp
