// How much each side and bound matters to a proof, by a measure that no choice of units changes.
//
// A Farkas ray adds up rows and bounds until the columns cancel and the sides contradict each
// other. Half of a member's share is its part in that sum of sides, |y_i side_i|. The other half is
// its part in the cancelling, averaged over the columns, which also shows a side of zero, such as a
// ban on emissions. An improving ray is the mirror image, with costs for sides and rows for
// columns.
#pragma once

#include <span>
#include <vector>

#include "check/check.hpp"

namespace ritzlp {

// A share is positive on a lower limit and negative on an upper one. The magnitudes over all
// ranks' own rows and columns sum to one.
struct Shares {
  std::vector<double> row, column;
  // Of a Farkas ray: the multipliers of the bounds, and by how much the sides contradict.
  std::vector<double> bound_multiplier{};
  double margin = 0;
};

// Both are collective, and take a ray that the checker accepts.
Shares shares_of_row_ray(const Checker& checker, std::span<const double> y);
Shares shares_of_column_ray(const LocalModel& local, std::span<const double> direction);

}  // namespace ritzlp
