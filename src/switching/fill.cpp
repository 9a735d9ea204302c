#include "switching/fill.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ritzlp {
namespace {

// A coarser factor is little better than the diagonal. A finer one drops less than single precision
// loses, and the complete factor is then the next step.
constexpr double kCoarsestDrop = 0.2, kFinestDrop = 1e-7;

}  // namespace

bool is_complete(const Plan& plan, const ProblemSize& size) {
  return plan.preconditioner == Preconditioner::kCcf && plan.drop == 0 && plan.eta >= size.rows &&
         size.complete.has_value();
}

bool may_scale_drop(const Plan& plan, double factor, double entries, const ProblemSize& size) {
  if (factor > 1) return plan.drop > 0 && plan.drop * factor <= kCoarsestDrop;
  return (plan.drop > 0 ? plan.drop * factor >= kFinestDrop : plan.eta < size.rows) &&
         entries / std::sqrt(factor) <= size.most_factor_nonzeros;
}

Plan with_drop_times(Plan plan, double factor, const ProblemSize& size) {
  constexpr int kLeastGrowingEta = 5;
  plan.preconditioner = Preconditioner::kCcf;
  plan.drop *= factor;
  if (factor < 1) {
    const double eta = std::max(plan.eta, kLeastGrowingEta) / std::sqrt(factor);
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
  constexpr double kStep = 0.1;
  const bool at_end = plan.drop > 0 && plan.drop * kStep < kFinestDrop;
  return at_end ? with_complete_factor(plan, size) : with_drop_times(plan, kStep, size);
}

std::string describe_fill(const Plan& plan, const ProblemSize& size) {
  if (is_complete(plan, size)) return "the complete factor";
  return fmt::format("eta {} and drop {:.1e}", plan.eta, plan.drop);
}

}  // namespace ritzlp
