// Moves a nearly feasible point by its last digits, so that each row is met as the check asks.
//
// The iteration and postsolve spread the rounding of large values over all rows, but the check
// allows a row only an error in proportion to its own terms. Coordinate descent on the sum of the
// squared violations, each over its allowance, returns that error to the rows that can bear it.
#pragma once

#include <vector>

#include "check/check.hpp"

namespace ritzlp {

inline constexpr int kMostSweeps = 40;

// Collective. How many passes over the columns a nudge can make for so much counted work.
int affordable_sweeps(const LocalModel& local, double work);

// Collective. x is within its bounds, and stays so.
std::vector<double> nudge(const Checker& checker, std::vector<double> x, int sweeps = kMostSweeps);

}  // namespace ritzlp
