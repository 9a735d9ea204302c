// From a model to a Problem and, once that is reduced, back to a model and its Postsolve.
#pragma once

#include <functional>

#include "presolve/presolved.hpp"
#include "presolve/problem.hpp"

namespace ritzlp::reduction {

// `reduce` applies rules, and may throw NoOptimum.
Presolved presolve_with(const Model& model, const std::function<void(Problem&)>& reduce);

}  // namespace ritzlp::reduction
