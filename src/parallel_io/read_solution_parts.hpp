// Reads the solution of a model that is spread over the ranks.
#pragma once

#include <string>

#include "comm/team.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// Collective. Rank 0 parses the file as a stream, and each rank gets the status, the objective and
// the entries of its own part. Throws on all ranks what read_solution() throws.
Solution read_solution(Team& team, const std::string& path, const Model& part);

}  // namespace ritzlp
