#include "driver/ipm_run.hpp"

#include <fmt/core.h>

#include "checkpoint/checkpointer.hpp"
#include "comm/lone_failure.hpp"
#include "driver/inspector.hpp"
#include "driver/start_matching.hpp"
#include "ipm/parameters.hpp"
#include "ipm/predictor_corrector.hpp"
#include "ipm/progress.hpp"
#include "ipm/ray_search.hpp"
#include "ipm/starting_point.hpp"
#include "ipm/warm_start.hpp"
#include "newton/hybrid_solver.hpp"
#include "reduce/reduction.hpp"

namespace ritzlp {
namespace {

class Iteration {
 public:
  Iteration(const DistributedLp& lp, const Reduction& reduction, const IpmRun& task,
            Checkpointer& checkpointer, Result& result, Observer* observer)
      : team_(lp.team()),
        lp_(lp),
        reduction_(reduction),
        task_(task),
        checkpointer_(checkpointer),
        result_(result),
        observer_(observer),
        solver_(lp, task.options, rule_for(task.options.heuristic)),
        progress_(lp, task.options.tolerance, task.enough_gap),
        rays_(lp, solver_) {}

  // `earlier` is a point of the form to begin from.
  IpmResult run(std::optional<PrimalDual> earlier) {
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
    result_.cg_iterations += solver_.cg_iterations();
    return end;
  }

  bool started_warm() const { return started_warm_; }

 private:
  PredictorCorrector& start(std::optional<PrimalDual> earlier) {
    const Options& options = task_.options;
    auto saved = checkpointer_.resume(lp_, solver_.plan(), result_);
    if (saved) solver_.resume(saved->course.plan);
    PredictorCorrector& method = method_.emplace(
        lp_, solver_, saved ? std::move(saved->point) : first_point(std::move(earlier)),
        StepSettings{options.extensions, options.tolerance});
    if (task_.enough_gap > 0) method.close_at(task_.enough_gap);
    if (saved) first_gap_ = saved->course.first_gap;
    observe(method);
    record_decisions(result_.ipm_iterations);
    return method;
  }

  // The switch rules measure progress from the cold point, wherever the iteration begins.
  Iterate first_point(std::optional<PrimalDual> earlier) {
    Iterate cold = starting_point(lp_, solver_);
    const Measures measures = Residuals(lp_).evaluate(lp_, cold);
    first_gap_ = measures.complementarity;
    if (!earlier) return cold;
    const std::vector<double> x = lp_.scatter_columns(earlier->x), y = lp_.scatter_rows(earlier->y);
    std::optional<Iterate> warm = warm_start(lp_, x, y, measures.mu);
    started_warm_ = warm.has_value();
    if (!warm) team_.say("Start: the point is no better than the usual one, which is used instead");
    return warm ? std::move(*warm) : std::move(cold);
  }

  Outcome iterate(PredictorCorrector& method) {
    while (true) {
      const Termination ending =
          progress_.worth_checking() ? test_point(method.point()) : Termination{};
      if (ending.accepted && task_.options.crossover) sharpen(method);
      if (ending.accepted) return Outcome::kAccepted;
      const double closing = closing_tolerance(task_.options.tolerance);
      Excess excess;
      if (progress_.is_closing())
        excess = {ending.primal_residual / closing, ending.dual_residual / closing};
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

  // The test keeps the best of the points that it is shown, so nothing is lost if this fails.
  void sharpen(PredictorCorrector& method) {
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

  void stop_at_limits() {
    // Like the time limit, this one is for each run, so that repeating a command gets further.
    const int taken = result_.ipm_iterations - result_.resumed_from.value_or(0);
    if (taken >= task_.options.max_iterations) throw Stopped{Status::kIterationLimit};
    team_.stop_if_asked();
  }

  bool finds_ray(const PredictorCorrector& method) {
    const Profile::Scope scope(team_.profile(), Phase::kStep);
    const Iterate& point = method.point();
    const auto offer = [&](std::span<const double> x, std::span<const double> y, bool of_rows) {
      restore(x, y);
      return task_.test_ray(restored_,
                            of_rows != lp_.objective.dual_form ? Ray::kOfRows : Ray::kOfColumns);
    };
    const auto y = rays_.row_ray(point, method.measures());
    if (y && offer(point.x(), far_out(*y), true)) return true;
    const auto x = rays_.column_ray(point, method.measures());
    return x && offer(far_out(*x), point.y, false);
  }

  void record_decisions(int iteration) {
    for (DecisionRecord& decision : solver_.take_decisions()) {
      decision.iteration = iteration;
      result_.decisions.push_back(std::move(decision));
    }
  }

  void observe(const PredictorCorrector& method) {
    if (!progress_.observe(method.measures())) return;
    has_best_ = true;
    best_x_.assign(method.point().x().begin(), method.point().x().end());
    best_y_ = method.point().y;
  }

  void restore(std::span<const double> local_x, std::span<const double> local_y,
               Phase phase = Phase::kCheck) {
    const Profile::Scope scope(team_.profile(), phase);
    restored_ = reduction_.restore({lp_.gather_columns(local_x), lp_.gather_rows(local_y)});
  }

  // The best point must have been restored.
  void save() {
    if (!method_ || !checkpointer_.enabled()) return;
    const checkpoint::Course course{team_.size(), result_.cg_iterations + solver_.cg_iterations(),
                                    first_gap_, solver_.plan()};
    checkpointer_.save(lp_, method_->point(), course, result_, restored_);
  }

  Termination test_point(const Iterate& point) {
    restore(point.x(), point.y);
    const Profile::Scope scope(team_.profile(), Phase::kCheck);
    return task_.test_point(restored_);
  }

  void report(const Measures& measures, const StepLengths& step, double work) {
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
    solver_.finish_iteration({first_gap_ > 0 ? measures.complementarity / first_gap_ : 1,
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

  Team& team_;
  const DistributedLp& lp_;
  const Reduction& reduction_;
  const IpmRun& task_;
  Checkpointer& checkpointer_;
  Result& result_;
  Observer* observer_;
  HybridSolver solver_;
  Progress progress_;
  RaySearch rays_;
  std::optional<PredictorCorrector> method_;  // once there is a point
  double first_gap_ = 0;
  bool has_best_ = false, started_warm_ = false;
  std::vector<double> best_x_, best_y_;
  PrimalDual restored_;
};

// A saved iterate is worth more than the choice of presolve, so its own form comes first.
std::unique_ptr<Reduction> reduce(const SpreadModel& spread, const IpmRun& task,
                                  Checkpointer& checkpointer) {
  const Model& model = task.checker.local().model;
  const bool wanted = task.options.presolve;
  if (checkpointer.presolved() == !wanted) {
    auto other = std::make_unique<Reduction>(spread, model, !wanted, task.options.extensions);
    if (other->limit()) return other;
    if (other->has_form() && checkpointer.choose_form(other->form(), other->ownership(), !wanted)) {
      spread.team().say(wanted ? "Checkpoint: going on without presolve, as the saved run did"
                               : "Checkpoint: going on with presolve, as the saved run did");
      return other;
    }
  }
  auto reduction = std::make_unique<Reduction>(spread, model, wanted, task.options.extensions);
  if (reduction->has_form()) {
    checkpointer.choose_form(reduction->form(), reduction->ownership(), wanted);
  }
  return reduction;
}

// The point of the form to begin from, if there is one. A checkpoint is later than the start of the
// run that saved it, so it comes first.
std::optional<PrimalDual> earlier_point(const SpreadModel& spread, const IpmRun& task,
                                        const Reduction& reduction,
                                        const Checkpointer& checkpointer) {
  if (const PrimalDual* saved = checkpointer.point_of_another_form()) {
    return reduction.forward(*saved);
  }
  if (checkpointer.presolved()) return std::nullopt;
  Team& team = spread.team();
  if (!team.ask_root([&] { return task.options.start != nullptr; })) return std::nullopt;
  const MatchedStart matched = match_start(spread, task.options.start.get());
  team.say(fmt::format("Start: values for {} of {} columns, duals for {} of {} rows",
                       matched.columns, spread.layout().columns.total(), matched.rows,
                       spread.layout().rows.total()));
  if (matched.columns == 0 && matched.rows == 0) return std::nullopt;
  return reduction.forward(matched.point);
}

}  // namespace

bool resumes_exactly(const SpreadModel& spread, const Checker& checker, const Options& options) {
  Checkpointer checkpointer(spread, options, true);
  const std::optional<bool> presolved = checkpointer.presolved();
  if (!presolved) return false;
  Reduction reduction(spread, checker.local().model, *presolved, options.extensions);
  return reduction.has_form() &&
         checkpointer.choose_form(reduction.form(), reduction.ownership(), *presolved);
}

IpmResult run_ipm(const SpreadModel& spread, const IpmRun& task, Result& result,
                  Observer* observer) {
  Team& team = spread.team();
  Checkpointer checkpointer(spread, task.options, result.iterations.empty());
  const std::unique_ptr<Reduction> made = reduce(spread, task, checkpointer);
  Reduction& reduction = *made;
  std::optional<Status> limit = reduction.limit();
  if (!limit && !reduction.has_form()) {
    team.say("Presolve meets numbers that no double can hold");
    return {};
  }
  if (!limit) limit = team.agreed_stop();
  if (limit) {
    checkpointer.say_what_is_kept();
    return {Outcome::kStopped, *limit, checkpointer.best_of({})};
  }

  if (const auto& ray = reduction.plain_ray(); ray && task.test_ray(ray->first, ray->second)) {
    return {Outcome::kAccepted};
  }
  const DataScale& scale = task.checker.scale();
  reduction.form().objective.constant = task.checker.constant();
  reduction.form().objective.unit = scale.cost_unit() * scale.value_unit();
  std::optional<PrimalDual> earlier = earlier_point(spread, task, reduction, checkpointer);
  const DistributedLp lp = reduction.distribute();
  RankLoad& load = team.load();
  if (load.columns == 0) {
    load.rows = lp.tree.owned();
    load.columns = lp.columns();
    load.nonzeros = lp.nonzeros();
  }
  {
    Iteration iteration(lp, reduction, task, checkpointer, result, observer);
    IpmResult end = iteration.run(std::move(earlier));
    if (end.outcome != Outcome::kStalled || !iteration.started_warm()) return end;
  }
  team.say("Start: the iteration has stalled; beginning again from the usual point");
  return Iteration(lp, reduction, task, checkpointer, result, observer).run(std::nullopt);
}

}  // namespace ritzlp
