#include "switching/fill.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "switching/parameters.hpp"

namespace ritzlp {

bool is_complete(const Plan& plan, const ProblemSize& size) {
  return plan.preconditioner == Preconditioner::kCcf && plan.drop == 0 && plan.eta >= size.rows &&
         size.complete.has_value();
}

bool may_scale_drop(const Plan& plan, double factor, double entries, const ProblemSize& size) {
  if (factor > 1) return plan.drop > 0 && plan.drop * factor <= tuning::kCoarsestDrop;
  return (plan.drop > 0 ? plan.drop * factor >= tuning::kFinestDrop : plan.eta < size.rows) &&
         entries / std::sqrt(factor) <= size.most_factor_nonzeros;
}

Plan with_drop_times(Plan plan, double factor, const ProblemSize& size) {
  plan.preconditioner = Preconditioner::kCcf;
  plan.drop *= factor;
  if (factor < 1) {
    const double eta = std::max(plan.eta, tuning::kLeastGrowingEta) / std::sqrt(factor);
    plan.eta = static_cast<int>(std::min<double>(eta, std::max(plan.eta, size.rows)));
  }
  return plan;
}

Plan with_complete_factor(Plan plan, const ProblemSize& size) {
  plan.preconditioner = Preconditioner::kCcf;
  plan.eta = size.rows;
  plan.drop = 0;
  return plan;
}

Plan with_much_more_fill(const Plan& plan, const ProblemSize& size) {
  const bool at_end = plan.drop > 0 && plan.drop * tuning::kLargeDropStep < tuning::kFinestDrop;
  return at_end ? with_complete_factor(plan, size)
                : with_drop_times(plan, tuning::kLargeDropStep, size);
}

std::string describe_fill(const Plan& plan, const ProblemSize& size) {
  if (is_complete(plan, size)) return "the complete factor";
  return fmt::format("eta {} and drop {:.1e}", plan.eta, plan.drop);
}

}  // namespace ritzlp
