// The elimination of one large supernode of the complete factor by several ranks.
//
// A finished block travels round a ring, and each rank subtracts it from its own later blocks. The
// holder of the next block finishes that first, so it is on its way while all are still busy. The
// owner sees every block pass, and so ends up with all of L and can solve alone.
#pragma once

#include <functional>
#include <span>

#include "precond/complete/front_plan.hpp"
#include "precond/complete/supernodal_factor.hpp"

namespace ritzlp {

// What every rank of a front works with.
struct FrontTools {
  Team& team;
  PivotFloor floor;
  std::function<bool()> stop;  // is asked now and then
  std::span<double> room;      // at least the duty's
};

// The owner's and a helper's side of what factor.eliminate() would do for the plan's panels. All
// return false if `stop` was true on one of them.
bool lead_front(const FrontPlan& plan, SupernodalFactor& factor, double* magnitude,
                const FrontTools& tools);
bool help_with_front(const FrontDuty& duty, const FrontTools& tools);

}  // namespace ritzlp
