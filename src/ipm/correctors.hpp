// Finds the direction of a step towards a smaller mu: Mehrotra's predictor and corrector, and then
// Gondzio's correctors, which pull the products that a longer step would leave far from mu back
// towards it. As Colombo and Gondzio propose, each correction is added with the weights that allow
// the longest steps, the primal and the dual one apart.
//
// A corrector costs a solve, and a longer step saves a part of a whole iteration. So correctors go
// on while the last one has gained more than it cost: many where the factor is dear, few elsewhere.
#pragma once

#include <functional>

#include "ipm/newton_equations.hpp"

namespace ritzlp {

struct DirectionTask {
  const Iterate& point;
  const Measures& measures;
  // For a step that should shrink mu by the factor sigma.
  std::function<Accuracy(double sigma)> accuracy;
  double cost_before = 0;  // Team::cost() before the solver was set up
};

// Both are collective. The first is Mehrotra's method as published, with two solves from scratch.
void find_plain_direction(Team& team, NewtonEquations& equations, const DirectionTask& task,
                          Iterate& direction);
void find_corrected_direction(Team& team, NewtonEquations& equations, const DirectionTask& task,
                              Iterate& direction, Iterate& scratch);

}  // namespace ritzlp
