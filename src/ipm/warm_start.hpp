// An interior point made from an earlier solution (x, y).
//
// The reduced costs c - A' y give z and v. Such a point lies on the boundary, where the first step
// would be tiny. So both members of each complementary pair grow by a multiple of the root of mu,
// and where that makes the product huge, the smaller one shrinks again. mu is the mean share of
// what the point still owes: its complementarity, and each residual times the usual size of its
// price. The better the point, the less it is moved.
#pragma once

#include <optional>
#include <span>

#include "ipm/iterate.hpp"

namespace ritzlp {

// Collective. x goes by local column and is within its bounds; y is a row vector with valid ghosts.
// Empty if the point promises no more than the usual starting point, which has `cold_mu`.
std::optional<Iterate> warm_start(const DistributedLp& lp, std::span<const double> x,
                                  std::span<const double> y, double cold_mu);

}  // namespace ritzlp
