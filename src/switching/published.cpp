// The three published rules. Each switches once, and for good.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "switching/rule.hpp"

namespace ritzlp {
namespace {

constexpr int kEtaStep = 10;

Decision split(Plan plan, const std::string& cause) {
  plan.preconditioner = Preconditioner::kSplitting;
  return {plan, "switch to splitting: " + cause};
}

Decision more_fill(Plan plan, int cap, const std::string& cause) {
  plan.eta = static_cast<int>(std::min<Offset>(cap, Offset{plan.eta} + kEtaStep));
  return {plan, fmt::format("raise eta to {}: {}", plan.eta, cause)};
}

std::string slow_cg(const Statistics& last, const ProblemSize& size) {
  return fmt::format("CG took {} iterations for {} rows", last.longest_solve, size.rows);
}

bool under_ccf(const Statistics& last) { return last.plan.preconditioner == Preconditioner::kCcf; }

}  // namespace

Decision bocanegra(const std::vector<Statistics>& history, const ProblemSize& size,
                   const Options& options) {
  constexpr double kNearOptimal = 1e-6;
  const Statistics& last = history.back();
  if (!under_ccf(last)) return {last.plan, ""};
  if (last.gap_ratio < kNearOptimal) {
    return split(last.plan, fmt::format("x'z fell to {:.1e} of its start", last.gap_ratio));
  }
  if (last.plan.eta >= options.eta_max) {
    if (2 * last.longest_solve >= size.rows) return split(last.plan, slow_cg(last, size));
  } else if (4 * last.longest_solve >= size.rows) {
    return more_fill(last.plan, options.eta_max, slow_cg(last, size));
  }
  return {last.plan, ""};
}

Decision fontova(const std::vector<Statistics>& history, const ProblemSize& size,
                 const Options& options) {
  const Statistics& last = history.back();
  if (!under_ccf(last) || 6 * last.longest_solve < size.rows) return {last.plan, ""};
  if (last.plan.eta >= options.eta_max) return split(last.plan, slow_cg(last, size));
  return more_fill(last.plan, options.eta_max, slow_cg(last, size));
}

Decision ritz(const std::vector<Statistics>& history, const ProblemSize& size,
              const Options& options) {
  const Statistics& last = history.back();
  if (!under_ccf(last) || !last.ritz) return {last.plan, ""};
  const double kappa = last.ritz->kappa();
  if (kappa <= std::pow(10, options.ritz_beta)) return {last.plan, ""};
  if (const double limit = options.ritz_c * std::pow(10, options.ritz_gamma); kappa > limit) {
    return split(last.plan, fmt::format("kappa {:.1e} is above {:.1e}", kappa, limit));
  }
  if (3 * last.longest_solve > size.rows && last.plan.eta < size.rows) {
    return more_fill(last.plan, size.rows, slow_cg(last, size));
  }
  return {last.plan, ""};
}

Rule rule_for(Heuristic heuristic) {
  switch (heuristic) {
    case Heuristic::kBocanegra:
      return bocanegra;
    case Heuristic::kFontova:
      return fontova;
    case Heuristic::kRitz:
      return ritz;
    case Heuristic::kRitzCost:
      break;
  }
  return ritz_cost;
}

}  // namespace ritzlp
