// Turns an iterate that is running off into a ray of the standard form.
//
// On an infeasible model y grows along a Farkas ray, and on an unbounded one x grows along an
// improving ray. But the iterate still holds the costs or the sides, which a ray must not. They are
// projected out in the norm that Theta gives, with the preconditioner of the last step. The members
// of the iterate that this nearly uses up do not belong to the ray, and further projections take
// them to zero.
#pragma once

#include <optional>
#include <vector>

#include "ipm/iterate.hpp"
#include "ipm/linear_solver.hpp"

namespace ritzlp {

// Every call is collective.
class RaySearch {
 public:
  // The arguments must outlive this object.
  RaySearch(const DistributedLp& lp, LinearSolver& solver) : lp_(lp), solver_(solver) {}

  // Each looks for a ray if the point has run further since it last did, and returns one that is
  // worth a check. The solver must still be set up for the step that led to the point, and
  // column_ray() may leave it set up for other weights.
  std::optional<std::vector<double>> row_ray(const Iterate& point, const Measures& measures);
  std::optional<std::vector<double>> column_ray(const Iterate& point, const Measures& measures);

 private:
  bool has_run_on(std::span<const double> values, const Measures& measures, double& mark) const;

  const DistributedLp& lp_;
  LinearSolver& solver_;
  double dual_mark_ = 0, primal_mark_ = 0;  // the largest entries at the last searches
  std::vector<double> theta_;               // those other weights
};

}  // namespace ritzlp
