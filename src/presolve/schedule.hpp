// The order in which the rules run: cheap ones after every change, sweeps while they pay.
#pragma once

#include <functional>

#include "presolve/problem.hpp"

namespace ritzlp::reduction {

// Returns early once `stop`, which may be empty, is true. Throws NoOptimum.
void reduce(Problem& problem, const std::function<bool()>& stop);

}  // namespace ritzlp::reduction
