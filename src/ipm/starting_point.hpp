// Mehrotra's starting point: the least-squares solutions of the primal and the dual equations,
// moved well inside the bounds.
#pragma once

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"

namespace ritzlp {

// Collective.
Iterate starting_point(const DistributedLp& lp, LinearSolver& solver);

}  // namespace ritzlp
