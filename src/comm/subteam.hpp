// Runs a task on the first ranks of a team, while the others sleep.
#pragma once

#include <functional>

#include "comm/team.hpp"

namespace ritzlp {

// Collective. The task gets a team of the first `ranks` ranks, with the same clock and limits. A
// rank that waits can still ask for a stop. An error that the task throws on all its ranks is
// thrown on the others too.
void run_on_first(Team& team, int ranks, const std::function<void(Team&)>& task);

}  // namespace ritzlp
