// Gives all ranks rank 0's records of a run. Every function is collective.
#pragma once

#include <vector>

#include "comm/team.hpp"

namespace ritzlp {

void broadcast(Team& team, std::vector<IterationRecord>& records);
void broadcast(Team& team, std::vector<DecisionRecord>& decisions);
// All of it but the solution's vectors, the times and the loads.
void broadcast(Team& team, Result& result);

}  // namespace ritzlp
