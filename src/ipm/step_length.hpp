// How far to go along a direction. All of these are collective.
#pragma once

#include "ipm/iterate.hpp"

namespace ritzlp {

struct StepLengths {
  double primal = 0, dual = 0;
};

// To the boundary, and at most one.
StepLengths longest_steps(Team& team, const Iterate& point, const Iterate& direction);

struct Blend {
  StepLengths weights, step;
};

// The weights of `correction` that give `direction` the longest steps, out of a few from `least` to
// `most`. Among equally good ones, the largest.
Blend best_blend(Team& team, const Iterate& point, const Iterate& direction,
                 const Iterate& correction, double least, double most);

// The sum of the complementary products after the step.
double complementarity_after(Team& team, const Iterate& point, const Iterate& direction,
                             const StepLengths& step);

// Mehrotra's rule: short of the boundary by just enough to keep the blocking pair's product from
// falling far under the mean.
StepLengths safe_steps(Team& team, const Iterate& point, const Iterate& direction, double pairs);

// Shortens each primal entry of `direction` that a full step would take too near its bound. Returns
// false, and does nothing, if one would have to change by `most_change` or more.
bool hold_inside(Team& team, const Iterate& point, Iterate& direction, double most_change);

}  // namespace ritzlp
