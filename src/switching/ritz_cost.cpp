// The ritz-cost rule: predict the work of the next iteration under each plan, and take the
// cheapest. Each change of fill is then checked against what it cost, and undone if it did not pay.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "switching/fill.hpp"
#include "switching/parameters.hpp"
#include "switching/prediction.hpp"

namespace ritzlp {
namespace {

using History = std::span<const Statistics>;

// The plan is judged again once an iteration has taken several times `patience`.
Plan priced(Plan plan, double predicted, double patience) {
  plan.predicted = predicted;
  plan.budget = std::max(tuning::kSmallestBudget, tuning::kBudgetOverPrice * patience);
  plan.overruled = false;
  return plan;
}

bool is_incomplete(const Statistics& seen, const ProblemSize& size) {
  return seen.plan.preconditioner == Preconditioner::kCcf && !is_complete(seen.plan, size);
}

// If the last iteration's change of the drop tolerance did not pay, the factor of that change.
std::optional<double> failed_change(History history, const ProblemSize& size) {
  if (history.size() < 2) return std::nullopt;
  const Statistics &last = history.back(), &before = history[history.size() - 2];
  if (!is_incomplete(last, size) || !is_incomplete(before, size) || last.stalled ||
      before.stalled || last.plan.drop == before.plan.drop) {
    return std::nullopt;
  }
  if (total_work(last) <= std::max(tuning::kWorkNoise * last.plan.predicted, total_work(before))) {
    return std::nullopt;
  }
  // After more fill, the factor must be to blame. If CG is, less fill would only be worse.
  const double factor = last.plan.drop / before.plan.drop;
  const bool factor_to_blame = last.setup_work - before.setup_work > 2 * before.cg_work;
  if (factor < 1 && !factor_to_blame) return std::nullopt;
  return factor;
}

// Whether a change in the direction of `factor` has failed within the last few iterations.
bool failed_lately(History history, double factor, const ProblemSize& size) {
  for (std::size_t age = 0; age < std::min(tuning::kFailureMemory, history.size()); ++age) {
    const std::optional<double> failed = failed_change(history.first(history.size() - age), size);
    if (failed && (*failed > 1) == (factor > 1)) return true;
  }
  return false;
}

struct Choice {
  double factor = 1, work = kInfinity;
  bool undoes = false;
};

// The cheapest incomplete CCF after the last iteration, which had one.
Choice best_ccf(History history, const ProblemSize& size, const Options& options) {
  const Statistics& last = history.back();
  const auto work = [&](double factor) {
    return predict_ccf_work(history, factor, size, options.ritz_values);
  };
  const bool may_coarsen = !is_near_the_end(last);
  // More fill is taken back only if CG is predicted to bear that.
  if (const std::optional<double> failed = failed_change(history, size);
      failed && (*failed > 1 || (may_coarsen && work(1 / *failed) < work(1)))) {
    return {1 / *failed, work(1 / *failed), true};
  }
  const double unchanged = last.stalled ? kInfinity : work(1);
  Choice best{1, unchanged};
  for (const double factor : {2.0, 0.5, 0.25, 0.1, 0.03}) {
    const bool wanted = last.stalled ? factor < 0.3 : !failed_lately(history, factor, size);
    if (!wanted || (factor > 1 && !may_coarsen) ||
        !may_scale_drop(last.plan, factor, static_cast<double>(last.factor_nonzeros), size)) {
      continue;
    }
    if (work(factor) < std::min(best.work, tuning::kWorthwhile * unchanged))
      best = {factor, work(factor)};
  }
  return best;
}

Decision to_splitting(Plan plan, double splitting, double ccf) {
  plan.preconditioner = Preconditioner::kSplitting;
  plan = priced(plan, splitting, ccf);
  plan.overruled = std::isinf(ccf);
  if (plan.overruled) return {plan, "switch to splitting: no fill within reach can help CCF"};
  return {plan, fmt::format("switch to splitting: predicted work {:.1e} against CCF's {:.1e}",
                            splitting, ccf)};
}

Decision to_complete(const Plan& plan, const ProblemSize& size, double rival) {
  const double work = predict_complete_work(size);
  return {priced(with_complete_factor(plan, size), work, work),
          fmt::format("the complete factor: predicted work {:.1e} against {:.1e}", work, rival)};
}

// The share of CCF's price that splitting must be under. Far from the optimum, a first basis often
// takes several times as long as was guessed.
double splitting_margin(History history) {
  const bool was_tried = std::ranges::any_of(history, splits);
  const Statistics& last = history.back();
  return was_tried || last.stalled || is_near_the_end(last) ? tuning::kWorthwhile
                                                            : tuning::kWorthAGuess;
}

Decision after_incomplete(History history, const ProblemSize& size, const Options& options) {
  const Statistics& last = history.back();
  // Once the gap is closed, what follows is a cleanup, of whose system the past says little.
  if (!last.stalled && last.gap_excess < 1) return {last.plan, ""};
  const bool hybrid = options.preconditioner == Preconditioner::kHybrid;
  const bool spent = hybrid && last.stalled && !last.fill_would_lift && options.ritz_values &&
                     last.ritz && last.ritz->kappa() > tuning::kKappaBeyondPrecision;
  const Choice ccf = spent ? Choice{} : best_ccf(history, size, options);
  const double complete = predict_complete_work(size);
  const double splitting = hybrid ? predict_splitting_work(history, size) : kInfinity;
  if (splitting < splitting_margin(history) * std::min(ccf.work, complete)) {
    return to_splitting(last.plan, splitting, std::min(ccf.work, complete));
  }
  const double margin = last.stalled || is_near_the_end(last) ? 1 : tuning::kWorthCompleting;
  if (complete < margin * ccf.work) return to_complete(last.plan, size, ccf.work);

  // The nearer a rival is in price, the sooner a slow iteration is given up.
  const double patience = std::clamp(std::min(splitting, complete) / 2, ccf.work / 2, ccf.work);
  const Plan plan = priced(with_drop_times(last.plan, ccf.factor, size), ccf.work, patience);
  if (ccf.factor == 1) return {plan, ""};
  if (ccf.undoes) {
    return {plan, fmt::format("back to {}: the change took work {:.1e}, not {:.1e}",
                              describe_fill(plan, size), total_work(last), last.plan.predicted)};
  }
  return {plan, fmt::format("{} fill, {}: predicted work {:.1e} against {:.1e}",
                            ccf.factor < 1 ? "more" : "less", describe_fill(plan, size), ccf.work,
                            predict_ccf_work(history, 1, size, options.ritz_values))};
}

Decision after_complete(History history, const ProblemSize& size, const Options& options) {
  const Statistics& last = history.back();
  const double work =
      size.complete.value().factor_work +
      std::max(last.cg_work, predict_complete_work(size) - size.complete.value().factor_work);
  const double splitting = predict_splitting_work(history, size);
  if (options.preconditioner == Preconditioner::kHybrid && !last.plan.overruled &&
      splitting < tuning::kWorthLeavingComplete * work) {
    return to_splitting(last.plan, splitting, work);
  }
  Plan plan = priced(last.plan, work, work);
  plan.overruled = last.plan.overruled;
  return {plan, ""};
}

// The way back from splitting to the CCF that the run last had, and its price by now.
Decision return_to_ccf(History history, const ProblemSize& size, const Options& options) {
  double rise = 1;
  for (; !history.empty();
       history = history.first(history.size() - 1), rise *= tuning::kCcfPriceRise) {
    const Statistics& past = history.back();
    if (is_complete(past.plan, size))
      return {priced(past.plan, total_work(past), total_work(past)), ""};
    if (!is_incomplete(past, size)) continue;
    const Choice ccf = best_ccf(history, size, options);
    if (predict_complete_work(size) < rise * ccf.work) return to_complete(past.plan, size, 0);
    const double work = rise * ccf.work;
    return {priced(with_drop_times(past.plan, ccf.factor, size), work, work), ""};
  }
  return {{.predicted = kInfinity}, ""};
}

Decision after_splitting(History history, const ProblemSize& size, const Options& options) {
  Plan plan = history.back().plan;
  const double splitting = predict_splitting_work(history, size);
  const Plan back = return_to_ccf(history, size, options).plan;
  if (!plan.overruled && back.predicted < splitting) {
    return {back,
            fmt::format("back to CCF, with {}: predicted work {:.1e} against splitting's {:.1e}",
                        describe_fill(back, size), back.predicted, splitting)};
  }
  plan.budget = std::max(plan.budget, priced(plan, splitting, total_work(history.back())).budget);
  plan.predicted = splitting;
  return {plan, ""};
}

}  // namespace

Decision first_ritz_cost_plan(const Plan& plan, const ProblemSize& size) {
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  const double usual = guess_ccf_work(size);
  // A user who asks for less fill than the default starts with that.
  const bool free_to_choose = plan.drop > 0 && plan.eta >= Options{}.eta;
  if (free_to_choose && predict_complete_work(size) < usual) return to_complete(plan, size, usual);
  const double patience = std::max(tuning::kLeastPatience, tuning::kPatiencePerNonzero * nonzeros);
  return {priced(plan, 0, std::min(patience, predict_complete_work(size))), ""};
}

Decision ritz_cost(const std::vector<Statistics>& history, const ProblemSize& size,
                   const Options& options) {
  const Plan& plan = history.back().plan;
  if (is_complete(plan, size)) return after_complete(history, size, options);
  if (plan.preconditioner == Preconditioner::kCcf) return after_incomplete(history, size, options);
  if (plan.preconditioner == Preconditioner::kSplitting)
    return after_splitting(history, size, options);
  return {plan, ""};
}

}  // namespace ritzlp
