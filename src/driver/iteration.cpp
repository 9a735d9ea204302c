#include "driver/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "comm/lone_failure.hpp"
#include "driver/inspector.hpp"
#include "ipm/parameters.hpp"
#include "ipm/starting_point.hpp"
#include "ipm/warm_start.hpp"

namespace ritzlp {

Iteration::Iteration(Workspace& space, const IpmRun& task, Checkpointer& checkpointer,
                     Result& result, Observer* observer)
    : space_(space),
      team_(space.lp.team()),
      lp_(space.lp),
      task_(task),
      checkpointer_(checkpointer),
      result_(result),
      observer_(observer),
      solver_(space.solver
                  ? *space.solver
                  : space.solver.emplace(lp_, task.options, rule_for(task.options.heuristic))),
      earlier_cg_iterations_(solver_.cg_iterations()),
      progress_(lp_, space.primal_scale, task.options.tolerance, task.enough_gap),
      rays_(lp_, solver_) {}

IpmResult Iteration::run(std::optional<PrimalDual> earlier) {
  IpmResult end;
  try {
    end.outcome = iterate(start(std::move(earlier)));
  } catch (const Stopped& stop) {
    end.outcome = Outcome::kStopped;
    end.limit = stop.status;
  } catch (const NumericalFailure&) {
    team_.say("The step is not finite");
  } catch (const std::exception& error) {
    abort_if_alone(team_, error);
    throw;
  }
  if (end.outcome != Outcome::kAccepted) {
    if (method_ && end.outcome != Outcome::kStopped) {
      restore(method_->point().x(), method_->point().y);
      end.last = std::exchange(restored_, {});
    }
    // Also without a limit: the solves that follow save nothing, and may meet one.
    if (has_best_) restore(best_x_, best_y_);
    if (has_best_) save();
    checkpointer_.say_what_is_kept();
    restored_ = checkpointer_.best_of(std::move(restored_));
  }
  record_decisions(result_.ipm_iterations + 1);
  if (end.outcome != Outcome::kAccepted) end.best = std::move(restored_);
  result_.cg_iterations += solver_.cg_iterations() - earlier_cg_iterations_;
  if (ends_on_row_ray_ && method_) space_.last = method_->point();
  return end;
}

PredictorCorrector& Iteration::start(std::optional<PrimalDual> earlier) {
  const Options& options = task_.options;
  auto saved = checkpointer_.resume(lp_, solver_.plan(), result_);
  if (saved) solver_.resume(saved->course.plan);
  PredictorCorrector& method = method_.emplace(
      lp_, solver_, saved ? std::move(saved->point) : first_point(std::move(earlier)),
      StepSettings{options.extensions, options.tolerance});
  if (task_.enough_gap > 0) method.close_at(task_.enough_gap);
  if (saved) space_.first_gap = saved->course.first_gap;
  observe(method);
  record_decisions(result_.ipm_iterations);
  return method;
}

// The switch rules measure progress from the cold point, wherever the iteration begins.
Iterate Iteration::first_point(std::optional<PrimalDual> earlier) {
  if (space_.last) return *std::exchange(space_.last, std::nullopt);
  Iterate cold = starting_point(lp_, solver_);
  const Measures measures = Residuals(lp_).evaluate(lp_, cold);
  space_.first_gap = measures.complementarity;
  if (!earlier) return cold;
  const std::vector<double> x = lp_.scatter_columns(earlier->x), y = lp_.scatter_rows(earlier->y);
  std::optional<Iterate> warm = warm_start(lp_, x, y, measures.mu);
  started_warm_ = warm.has_value();
  if (!warm) team_.say("Start: the point is no better than the usual one, which is used instead");
  return warm ? std::move(*warm) : std::move(cold);
}

Outcome Iteration::iterate(PredictorCorrector& method) {
  while (true) {
    const Termination ending =
        progress_.worth_checking() ? test_point(method.point()) : Termination{};
    if (ending.accepted && task_.options.crossover) sharpen(method);
    if (ending.accepted) return Outcome::kAccepted;
    Excess excess = progress_.is_closing() ? excess_of(ending, method) : Excess{};
    if (progress_.is_out_of_reach(excess)) {
      team_.say("Further steps leave that as it is");
      return Outcome::kRefused;
    }
    if (progress_.is_idle() && solver_.recover("the iteration makes no progress")) {
      record_decisions(result_.ipm_iterations);
      progress_.forgive();
    }
    if (progress_.has_stalled()) return Outcome::kStalled;
    stop_at_limits();
    if (has_best_ && checkpointer_.due()) {
      restore(best_x_, best_y_, Phase::kCheckpoint);
      save();
    }

    if (lp_.objective.dual_form) std::swap(excess.primal, excess.dual);
    const double work = team_.load().work;
    const StepLengths step = method.step(excess);
    observe(method);
    const bool has_ray = finds_ray(method);
    report(method.measures(), step, team_.load().work - work);
    if (has_ray) return Outcome::kAccepted;
  }
}

// With the products closed, what the check finds of a gap is a residual times its multipliers.
// Those can be so large that the residual must fall far below its own tolerance.
Excess Iteration::excess_of(const Termination& ending, const PredictorCorrector& method) const {
  const double closing = closing_tolerance(task_.options.tolerance);
  Excess excess{ending.primal_residual / closing, ending.dual_residual / closing};
  const bool is_only_gap = ending.gap > closing && std::max(excess.primal, excess.dual) <= 1;
  if (is_only_gap && 2 * relative_gap(lp_.objective, method.measures()) < closing) {
    const bool is_primal = method.primal_residual_weighs_more() != lp_.objective.dual_form;
    (is_primal ? excess.primal : excess.dual) = ending.gap / closing;
  }
  return excess;
}

// The test keeps the best of the points that it is shown, so nothing is lost if this fails.
void Iteration::sharpen(PredictorCorrector& method) {
  const double gap = tuning::kSharperGap * closing_tolerance(task_.options.tolerance);
  method.close_at(gap);
  try {
    for (int count = 0; count < tuning::kMostSharpeningSteps; ++count) {
      if (result_.iterations.empty() || !result_.iterations.back().complete ||
          relative_gap(lp_.objective, method.measures()) < gap) {
        return;
      }
      stop_at_limits();
      const double work = team_.load().work;
      const StepLengths step = method.step();
      observe(method);
      report(method.measures(), step, team_.load().work - work);
      test_point(method.point());
    }
  } catch (const Stopped&) {
    // The crossover meets the limit in its turn.
  } catch (const NumericalFailure&) {
    // The point is as it was.
  }
}

void Iteration::stop_at_limits() {
  // Like the time limit, this one is for each run, so that repeating a command gets further.
  const int taken = result_.ipm_iterations - result_.resumed_from.value_or(0);
  if (taken >= task_.options.max_iterations) throw Stopped{Status::kIterationLimit};
  team_.stop_if_asked();
}

bool Iteration::finds_ray(const PredictorCorrector& method) {
  const Profile::Scope scope(team_.profile(), Phase::kStep);
  const Iterate& point = method.point();
  const auto offer = [&](std::span<const double> x, std::span<const double> y, bool of_rows) {
    restore(x, y);
    return task_.test_ray(restored_,
                          of_rows != lp_.objective.dual_form ? Ray::kOfRows : Ray::kOfColumns);
  };
  const auto y = rays_.row_ray(point, method.measures());
  ends_on_row_ray_ = y && offer(point.x(), far_out(*y), true);
  if (ends_on_row_ray_) return true;
  const auto x = rays_.column_ray(point, method.measures());
  return x && offer(far_out(*x), point.y, false);
}

void Iteration::record_decisions(int iteration) {
  for (DecisionRecord& decision : solver_.take_decisions()) {
    decision.iteration = iteration;
    result_.decisions.push_back(std::move(decision));
  }
}

void Iteration::observe(const PredictorCorrector& method) {
  if (!progress_.observe(method.measures())) return;
  has_best_ = true;
  best_x_.assign(method.point().x().begin(), method.point().x().end());
  best_y_ = method.point().y;
}

void Iteration::restore(std::span<const double> local_x, std::span<const double> local_y,
                        Phase phase) {
  const Profile::Scope scope(team_.profile(), phase);
  restored_ =
      space_.reduction->restore({space_.moved ? lp_.gather_columns(space_.moved->values(local_x))
                                              : lp_.gather_columns(local_x),
                                 lp_.gather_rows(local_y)});
}

// The best point must have been restored.
void Iteration::save() {
  if (!method_ || !checkpointer_.enabled()) return;
  const checkpoint::Course course{team_.size(), result_.cg_iterations + solver_.cg_iterations(),
                                  space_.first_gap, solver_.plan()};
  checkpointer_.save(lp_, method_->point(), course, result_, restored_);
}

Termination Iteration::test_point(const Iterate& point) {
  restore(point.x(), point.y);
  const Profile::Scope scope(team_.profile(), Phase::kCheck);
  // Mending may cost as much as another step, and twice as much after each refusal.
  const double step = result_.iterations.empty() ? kInfinity : result_.iterations.back().work;
  return task_.test_point(restored_, std::ldexp(step, tests_++));
}

void Iteration::report(const Measures& measures, const StepLengths& step, double work) {
  IterationRecord record;
  record.iteration = ++result_.ipm_iterations;
  record.primal_objective = lp_.objective(measures.primal_objective);
  record.dual_objective = lp_.objective(measures.dual_objective);
  record.primal_residual = progress_.primal_residual();
  record.dual_residual = progress_.dual_residual();
  if (lp_.objective.dual_form) {
    std::swap(record.primal_objective, record.dual_objective);
    std::swap(record.primal_residual, record.dual_residual);
  }
  record.mu = measures.mu;
  record.primal_step = step.primal;
  record.dual_step = step.dual;
  if (lp_.objective.dual_form) std::swap(record.primal_step, record.dual_step);
  record.work = team_.max(work);
  const double gap = lp_.objective.relative(measures.primal_objective - measures.dual_objective,
                                            measures.primal_objective);
  solver_.finish_iteration({space_.first_gap > 0 ? measures.complementarity / space_.first_gap : 1,
                            gap / closing_tolerance(task_.options.tolerance)},
                           record);
  record_decisions(record.iteration);
  record.seconds = team_.profile().seconds();
  team_.broadcast(record.seconds);
  if (record.preconditioner == Preconditioner::kSplitting && !result_.switch_iteration) {
    result_.switch_iteration = record.iteration;
  }
  result_.iterations.push_back(record);
  if (auto* inspector = dynamic_cast<Inspector*>(observer_)) {
    inspector->inspect(solver_.expose_mat(), solver_.last_pc(), record);
  }
  team_.on_root([&] {
    if (observer_ != nullptr) observer_->on_iteration(record);
  });
}

}  // namespace ritzlp
