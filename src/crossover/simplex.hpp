// The dual and the primal simplex method, for a basis that is nearly optimal.
//
// Each first makes its own side strictly feasible, by small random changes to the costs or to the
// right-hand side, which also keep it from stalling. So the basis that it leaves is optimal only
// for those data, and the caller alternates the two with ever smaller changes.
#pragma once

#include "crossover/tableau.hpp"

namespace ritzlp::crossover {

struct SimplexSettings {
  double tolerance;     // a violation up to this size is left alone
  double perturbation;  // the size of the random changes
};

// Both start from freshly computed x and z, and return the number of steps, or nothing if x and z
// are as they were. They skip a violation
// that no usable pivot can remove. They throw Abandoned after `most_steps`.

// Brings the basic values within their bounds.
std::optional<std::int64_t> run_dual_simplex(Tableau& tableau, const SimplexSettings& settings,
                                             std::int64_t most_steps);
// Gives the reduced costs their right signs.
std::optional<std::int64_t> run_primal_simplex(Tableau& tableau, const SimplexSettings& settings,
                                               std::int64_t most_steps);

}  // namespace ritzlp::crossover
