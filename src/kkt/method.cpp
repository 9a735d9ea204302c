#include "kkt/method.hpp"

#include <algorithm>
#include <cmath>

#include "kkt/parameters.hpp"

namespace ritzlp {

// A solve may take what is left of the plan's budget.
void KktMethod::aim(CgTarget& target, const Accuracy& accuracy, const Plan& plan) const {
  const Statistics& statistics = system_.statistics;
  // Exact arithmetic would need as many iterations as there are rows.
  const double most = std::min(2.0 * system_.lp.total_rows + 200, tuning::kMostCgIterations);
  target.enough = 0;
  target.keeps_best = false;
  target.max_iterations = static_cast<int>(most);
  if (std::isinf(plan.budget)) return;
  const double each = statistics.product_work +
                      2.0 * static_cast<double>(statistics.factor_nonzeros) +
                      pc().shell().waiting() + 1;
  // A set-up that cost more than the budget is not given up before CG has had as much.
  const double allowed = std::max(accuracy.effort * plan.budget, statistics.setup_work);
  const double left = -system_.team.max((statistics.cg_work - allowed) / each);
  target.max_iterations = static_cast<int>(std::clamp(left, tuning::kFewestCgIterations, most));
}

CgOutcome KktMethod::run_cg(std::span<const double> rhs, const CgTarget& target,
                            std::span<double> solution) {
  return system_.cg.solve(pc(), rhs, target, solution);
}

}  // namespace ritzlp
