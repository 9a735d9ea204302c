// The explanation of a verdict as a stage of a solve. Every function is collective, and no rank
// needs the whole model.
#pragma once

#include <optional>
#include <string>

#include "driver/search.hpp"
#include "ritzlp/explanation.hpp"

namespace ritzlp {

// A line for the log about the first crossed bounds or sides, if there are any.
std::optional<std::string> describe_crossing(const SpreadModel& spread);

// `solution` is the search's infeasible or unbounded one, over the local model. If a repair is
// found, its point replaces the solution's.
Explanation explain(Search& search, Solution& solution);

// The limits that the solution's point violates most.
std::vector<NamedLimit> largest_violations(Team& team, const Model& part, const Solution& solution);

// All ranks get the join of what each gives.
Explanation join_on_all(Team& team, const Explanation& own);

}  // namespace ritzlp
