#include "newton/recovery.hpp"

#include <utility>

#include "switching/fill.hpp"

namespace ritzlp {

std::optional<Decision> Recovery::next(const Plan& failed, const ProblemSize& size,
                                       const Options& options) {
  const bool hybrid = options.preconditioner == Preconditioner::kHybrid;
  std::optional<Decision> remedy;
  if (failed.preconditioner == Preconditioner::kCcf) remedy = after_ccf(failed, size, hybrid);
  if (failed.preconditioner == Preconditioner::kSplitting) {
    remedy = after_splitting(failed, size, hybrid);
  }
  if (remedy) {
    remedy->plan.budget = kInfinity;
    remedy->plan.predicted = 0;
    remedy->plan.overruled = true;
  }
  return remedy;
}

std::optional<Decision> Recovery::after_ccf(Plan plan, const ProblemSize& size, bool hybrid) const {
  // Its directions are as good as any, so another preconditioner would only make them dearer.
  if (is_complete(plan, size)) return std::nullopt;
  if (hybrid) {
    // With a strict basis, splitting has been left because it failed.
    if (wants_care_) return std::nullopt;
    plan.preconditioner = Preconditioner::kSplitting;
    return Decision{plan, "switch to splitting"};
  }
  if (plan.drop == 0 && plan.eta >= size.rows) return std::nullopt;
  plan = with_much_more_fill(plan, size);
  return Decision{plan, "more fill, " + describe_fill(plan, size)};
}

std::optional<Decision> Recovery::after_splitting(const Plan& plan, const ProblemSize& size,
                                                  bool hybrid) {
  if (!std::exchange(wants_care_, true)) {
    return Decision{plan, "a stricter basis and the whole operator"};
  }
  if (!hybrid || !size.complete) return std::nullopt;
  return Decision{with_complete_factor(plan, size), "the complete factor"};
}

}  // namespace ritzlp
