#include "driver/ipm_run.hpp"

#include <fmt/core.h>

#include "driver/inspector.hpp"
#include "driver/iteration.hpp"
#include "driver/start_matching.hpp"
#include "kkt/system.hpp"

namespace ritzlp {
namespace {

// A solve without presolve is the last resort, so it takes the safest way in all things. An
// inspector needs the normal matrix, which coupled columns do not have.
Liberties liberties_of(const Options& options, bool presolves, const Observer* observer = nullptr) {
  const bool extends = presolves && options.extensions;
  const bool couples = extends && options.preconditioner == Preconditioner::kHybrid &&
                       dynamic_cast<const Inspector*>(observer) == nullptr;
  // How the nonzeros will be divided is not known yet.
  return {presolves, extends, couples ? factor_budget(options, 0) : 0};
}

// A saved iterate is worth more than the choice of presolve, so its own form comes first.
std::unique_ptr<Reduction> reduce(const SpreadModel& spread, const IpmRun& task,
                                  Checkpointer& checkpointer, const Observer* observer) {
  const Model& model = task.checker.local().model;
  const bool wanted = task.options.presolve;
  if (checkpointer.presolved() == !wanted) {
    auto other =
        std::make_unique<Reduction>(spread, model, liberties_of(task.options, !wanted, observer));
    if (other->limit()) return other;
    if (other->has_form() && checkpointer.choose_form(other->form(), other->ownership(), !wanted)) {
      spread.team().say(wanted ? "Checkpoint: going on without presolve, as the saved run did"
                               : "Checkpoint: going on with presolve, as the saved run did");
      return other;
    }
  }
  auto reduction =
      std::make_unique<Reduction>(spread, model, liberties_of(task.options, wanted, observer));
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
  Reduction reduction(spread, checker.local().model, liberties_of(options, *presolved));
  return reduction.has_form() &&
         checkpointer.choose_form(reduction.form(), reduction.ownership(), *presolved);
}

IpmResult run_ipm(const SpreadModel& spread, const IpmRun& task, Result& result,
                  Observer* observer) {
  Team& team = spread.team();
  Checkpointer checkpointer(spread, task.options, result.iterations.empty());
  std::unique_ptr<Reduction> made = reduce(spread, task, checkpointer, observer);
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
  auto space = std::make_shared<Workspace>(std::move(made));
  const DistributedLp& lp = space->lp;
  RankLoad& load = team.load();
  if (load.columns == 0) {
    load.rows = lp.tree.owned();
    load.columns = lp.columns();
    load.nonzeros = lp.nonzeros();
  }
  const auto finished = [&](IpmResult end) {
    if (space->last) end.diverged = space;
    return end;
  };
  {
    Iteration iteration(*space, task, checkpointer, result, observer);
    IpmResult end = iteration.run(std::move(earlier));
    if (end.outcome != Outcome::kStalled || !iteration.started_warm())
      return finished(std::move(end));
  }
  team.say("Start: the iteration has stalled; beginning again from the usual point");
  space->solver.reset();
  return finished(Iteration(*space, task, checkpointer, result, observer).run(std::nullopt));
}

std::optional<IpmResult> move_side(const SpreadModel& spread, Workspace& diverged, PrimalDual marks,
                                   const IpmRun& task, Result& result, Observer* observer) {
  DistributedLp& lp = diverged.lp;
  diverged.moved =
      MovedSide::of(lp, diverged.last.value(),
                    lp.scatter_rows(diverged.reduction->forward_duals(std::move(marks))));
  if (!diverged.moved) return std::nullopt;
  Checkpointer none(spread, task.options, false);
  return Iteration(diverged, task, none, result, observer).run(std::nullopt);
}

}  // namespace ritzlp
