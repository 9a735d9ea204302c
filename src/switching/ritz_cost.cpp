// The ritz-cost rule: predict the work of the next iteration under each plan, and take the
// cheapest.
//
// CG's iterations follow the square root of kappa. A finer drop tolerance brings kappa down towards
// one, and the factor's size and cost up. Splitting is priced from its last use, or from the size
// of A before any.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "switching/rule.hpp"

namespace ritzlp {
namespace {

constexpr double kCoarsestDrop = 0.2, kFinestDrop = 1e-7;
// A change of plan must promise this much, since predictions are rough.
constexpr double kWorthwhile = 0.93;
// The iterations over which the cost of a first basis is spread.
constexpr double kIterationsAhead = 6;

bool uses(const Statistics& statistics, Preconditioner preconditioner) {
  return statistics.plan.preconditioner == preconditioner;
}

double total_work(const Statistics& statistics) {
  return statistics.setup_work + statistics.cg_work;
}

// The work of an iteration like `last` with the drop tolerance multiplied by `factor`. A change of
// fill is priced by its mean over the ranks. Priced on the busiest, the separators would make the
// factor ever coarser, and CG ever longer, as ranks are added.
double ccf_work(const Statistics& last, double factor, const ProblemSize& size) {
  // Measured on network models: half the tolerance, about 1.4 times the entries and 1.5 times the
  // work to find them.
  constexpr double kEntriesExponent = -0.5, kSetupExponent = -0.6;
  const double growth = std::pow(factor, kEntriesExponent);
  const double kappa = last.ritz ? last.ritz->kappa() : 1.0;
  const double iterations = std::sqrt((1 + (kappa - 1) * factor) / kappa);
  const double per_iteration = last.cg_work / std::max(1, last.cg_iterations);
  const double sweeps = std::min(per_iteration, 2.0 * static_cast<double>(last.factor_nonzeros));
  // Assembling M and visiting each row cost the same at any tolerance.
  constexpr double kFixedPerRow = 160, kFixedPerNonzero = 15;
  const double fixed =
      std::min(last.setup_work, kFixedPerRow * size.local_rows +
                                    kFixedPerNonzero * static_cast<double>(size.local_nonzeros));
  return last.setup_work +
         (last.setup_work - fixed) * last.setup_balance * (std::pow(factor, kSetupExponent) - 1) +
         iterations * last.cg_iterations *
             (per_iteration + (growth - 1) * sweeps * last.factor_balance);
}

// What a basis costs on network-like models, with its share of the first one.
double guess_splitting_work(const Statistics& last, const ProblemSize& size) {
  constexpr double kRoundsAnIteration = 2, kRoundsOfFirstBasis = 25;
  // W grows with the nonbasic columns for each basic one, and shrinks as the iterates converge.
  const double nonbasic = (1.0 + size.local_columns) / (1.0 + size.local_rows) - 1;
  const double digits_to_go = std::clamp(9 + std::log10(last.gap_ratio), 0.0, 9.0);
  const double iterations = std::clamp(2 * std::sqrt(size.rows), 20.0, 250.0) *
                            std::clamp(std::pow(std::max(0.0, nonbasic) / 4, 2), 0.15, 1.0) *
                            (1 + digits_to_go / 2);
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  const double lu = 2.0 * size.local_rows + 0.3 * static_cast<double>(last.factor_nonzeros);
  const double round = 10 * nonzeros + 60 * lu;
  // A column that reaches the border enters the basis with a reduction of its own. A pass along the
  // tree takes as long as one, and a CG iteration has six of those and two reductions.
  constexpr double kColumnsPerBorderRow = 30, kWaitsAnIteration = 8;
  const double shared = std::min(1.0 * size.rows, kColumnsPerBorderRow * size.border_rows);
  return round * kRoundsAnIteration +
         (round * kRoundsOfFirstBasis + shared * size.reduction_cost) / kIterationsAhead +
         iterations *
             (nonzeros + 2 * lu + 4.0 * size.local_rows + kWaitsAnIteration * size.reduction_cost);
}

double splitting_work(const std::vector<Statistics>& history, const ProblemSize& size) {
  // An old price is too high, for the same reason.
  constexpr double kDecay = 0.9;
  double decay = 1;
  for (auto past = history.rbegin(); past != history.rend(); ++past, decay *= kDecay) {
    if (!uses(*past, Preconditioner::kSplitting)) continue;
    // What was cut off would have gone on for as long again, or much longer if it was the basis.
    if (past->stalled && past->cg_work > 0) return decay * 2 * total_work(*past);
    if (past->stalled) return decay * past->setup_work / 2;
    const bool first =
        past + 1 == history.rend() || !uses(past[1], Preconditioner::kSplitting) || past[1].stalled;
    return decay * (past->cg_work + past->setup_work / (first ? kIterationsAhead : 1));
  }
  return guess_splitting_work(history.back(), size);
}

// Allows several times the predicted work before the plan is judged again.
Plan with_budget(Plan plan, double predicted) {
  constexpr double kOverrun = 5, kSmallestBudget = 2e6;
  plan.budget = std::max(kSmallestBudget, kOverrun * predicted);
  return plan;
}

Plan refined(Plan plan, double factor, const ProblemSize& size) {
  plan.preconditioner = Preconditioner::kCcf;
  plan.drop *= factor;
  const double eta = factor < 1 ? std::max(plan.eta, 5) / std::sqrt(factor) : plan.eta;
  plan.eta = static_cast<int>(std::min<double>(eta, std::max(plan.eta, size.rows)));
  return plan;
}

struct Choice {
  double factor = 1, work = kInfinity;
};

Choice best_ccf(const Statistics& last, const ProblemSize& size) {
  const double drop = last.plan.drop;
  Choice best{1, last.stalled ? kInfinity : kWorthwhile * total_work(last)};
  for (const double factor : {2.0, 0.5, 0.25, 0.1, 0.03}) {
    const double nonzeros = static_cast<double>(last.factor_nonzeros) / std::sqrt(factor);
    const bool allowed =
        factor > 1 ? drop > 0 && drop * factor <= kCoarsestDrop && !last.stalled
                   : (drop > 0 ? drop * factor >= kFinestDrop : last.plan.eta < size.rows) &&
                         nonzeros <= size.most_factor_nonzeros && (factor < 0.3 || !last.stalled);
    // A solve that was cut off would have gone on for as long again.
    const double work = ccf_work(last, factor, size) * (last.stalled ? 2 : 1);
    if (allowed && work < best.work) best = {factor, work};
  }
  if (best.factor == 1 && !last.stalled) best.work = total_work(last);
  return best;
}

// CG's work jumps about from one iteration to the next, so two under one plan are averaged.
Statistics smoothed(const std::vector<Statistics>& history) {
  Statistics last = history.back();
  if (history.size() < 2 || last.stalled) return last;
  const Statistics& before = history[history.size() - 2];
  if (uses(before, Preconditioner::kCcf) && before.plan.drop == last.plan.drop && !before.stalled) {
    last.cg_work = (last.cg_work + before.cg_work) / 2;
    last.cg_iterations = (last.cg_iterations + before.cg_iterations) / 2;
  }
  return last;
}

Decision after_ccf(const std::vector<Statistics>& history, const ProblemSize& size,
                   const Options& options) {
  const Statistics last = smoothed(history);
  // Past this, the rounding of the factor is what CG sees, and more fill cannot help.
  constexpr double kBeyondPrecision = 1e7;
  const bool hybrid = options.preconditioner == Preconditioner::kHybrid;
  const bool spent = hybrid && last.stalled && last.ritz && last.ritz->kappa() > kBeyondPrecision;
  const Choice ccf = spent ? Choice{} : best_ccf(last, size);
  const double splitting = splitting_work(history, size);
  if (hybrid && splitting < kWorthwhile * ccf.work) {
    Plan plan = last.plan;
    plan.preconditioner = Preconditioner::kSplitting;
    if (std::isinf(ccf.work)) {
      plan.budget = kInfinity;
      return {plan, "switch to splitting: no fill within reach can help CCF"};
    }
    return {with_budget(plan, ccf.work),
            fmt::format("switch to splitting: predicted work {:.1e} against CCF's {:.1e}",
                        splitting, ccf.work)};
  }
  // The nearer splitting is in price, the sooner a slow iteration is given up.
  const double patience = std::clamp(splitting / 2, ccf.work / 2, ccf.work);
  const Plan plan = with_budget(refined(last.plan, ccf.factor, size), patience);
  if (ccf.factor == 1) return {plan, ""};
  return {plan, fmt::format("{} fill, eta {} and drop {:.1e}: predicted work {:.1e} against {:.1e}",
                            ccf.factor < 1 ? "more" : "less", plan.eta, plan.drop, ccf.work,
                            total_work(last) * (last.stalled ? 2 : 1))};
}

Decision after_splitting(const std::vector<Statistics>& history, const ProblemSize& size) {
  // CCF decays as the iterates converge, so an old price is too low.
  constexpr double kRise = 1.15;
  Plan plan = history.back().plan;
  double rise = 1;
  for (auto past = history.rbegin(); past != history.rend(); ++past, rise *= kRise) {
    if (!uses(*past, Preconditioner::kCcf)) continue;
    // And it goes on rising as it last did.
    const bool has_trend = past + 1 != history.rend() && uses(past[1], Preconditioner::kCcf);
    if (has_trend) rise *= std::clamp(past->cg_work / (1 + past[1].cg_work), 1.0, 3.0);
    const Choice ccf = best_ccf(*past, size);
    const double splitting = splitting_work(history, size);
    // An overruled plan has no budget: CCF failed, whatever it cost.
    if (std::isinf(plan.budget) || rise * ccf.work >= splitting) break;
    return {with_budget(refined(past->plan, ccf.factor, size), rise * ccf.work),
            fmt::format("back to CCF: predicted work {:.1e} against splitting's {:.1e}",
                        rise * ccf.work, splitting)};
  }
  plan.budget = std::max(plan.budget, with_budget(plan, total_work(history.back())).budget);
  return {plan, ""};
}

}  // namespace

Decision ritz_cost(const std::vector<Statistics>& history, const ProblemSize& size,
                   const Options& options) {
  if (uses(history.back(), Preconditioner::kCcf)) return after_ccf(history, size, options);
  if (uses(history.back(), Preconditioner::kSplitting)) return after_splitting(history, size);
  return {history.back().plan, ""};
}

}  // namespace ritzlp
