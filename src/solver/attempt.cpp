#include "solver/attempt.hpp"

#include <fmt/core.h>

#include "ipm/predictor_corrector.hpp"
#include "ipm/progress.hpp"
#include "ipm/starting_point.hpp"
#include "newton/hybrid_solver.hpp"
#include "solver/inspector.hpp"
#include "solver/reduction.hpp"

namespace ritzlp {
namespace {

class Iteration {
 public:
  Iteration(const DistributedLp& lp, const Reduction& reduction, const Attempt& attempt, Result& result,
      Observer* observer)
      : team_(lp.team()),
        lp_(lp),
        reduction_(reduction),
        attempt_(attempt),
        result_(result),
        observer_(observer),
        solver_(lp, attempt.options, rule_for(attempt.options.heuristic)),
        progress_(lp, attempt.options.tolerance) {}

  AttemptResult run() {
    AttemptResult end;
    try {
      end.outcome = iterate();
    } catch (const Stopped& stop) {
      end.outcome = Outcome::kStopped;
      end.limit = stop.status;
    } catch (const NumericalFailure&) {
      team_.say("The step is not finite");
    }
    if (end.outcome != Outcome::kAccepted && has_best_) restore(best_x_, best_y_);
    end.point = std::move(restored_);
    result_.cg_iterations += solver_.cg_iterations();
    return end;
  }

 private:
  Outcome iterate() {
    constexpr int kPatience = 12;
    const Options& options = attempt_.options;
    PredictorCorrector method(lp_, solver_, starting_point(lp_, solver_),
                              {options.extensions, options.tolerance});
    const double first_gap = method.measures().complementarity;
    observe(method);
    while (true) {
      if (progress_.worth_checking() && accepted(method.point())) return Outcome::kAccepted;
      if (attempt_.may_doubt && progress_.diverging()) return Outcome::kDoubtful;
      if (progress_.idle() >= kPatience) {
        if (!solver_.recover("the iteration makes no progress")) return Outcome::kStalled;
        progress_.forgive();
      }
      if (result_.ipm_iterations >= options.max_iterations) throw Stopped{Status::kIterationLimit};
      team_.stop_if_asked();

      const double work = team_.load().work;
      const StepLengths step = method.step();
      observe(method);
      report(method.measures(), step, first_gap, team_.load().work - work);
    }
  }

  void observe(const PredictorCorrector& method) {
    if (!progress_.observe(method.measures())) return;
    has_best_ = true;
    best_x_.assign(method.point().x().begin(), method.point().x().end());
    best_y_ = method.point().y;
  }

  void restore(std::span<const double> local_x, std::span<const double> local_y) {
    const Profile::Scope scope(team_.profile(), Phase::kCheck);
    const std::vector<double> x = lp_.gather_columns(local_x), y = lp_.gather_rows(local_y);
    team_.on_root([&] { restored_ = reduction_.restore(x, y); });
  }

  bool accepted(const Iterate& point) {
    restore(point.x(), point.y);
    const Profile::Scope scope(team_.profile(), Phase::kCheck);
    bool verdict = false;
    team_.on_root([&] { verdict = attempt_.judge(restored_); });
    team_.broadcast(verdict);
    return verdict;
  }

  void report(const Measures& measures, const StepLengths& step, double first_gap, double work) {
    IterationRecord record;
    record.iteration = ++result_.ipm_iterations;
    record.primal_objective = lp_.objective(measures.primal_objective);
    record.dual_objective = lp_.objective(measures.dual_objective);
    record.primal_residual = progress_.primal_residual();
    record.dual_residual = progress_.dual_residual();
    record.mu = measures.mu;
    record.primal_step = step.primal;
    record.dual_step = step.dual;
    record.work = team_.max(work);
    solver_.finish_iteration(first_gap > 0 ? measures.complementarity / first_gap : 1, record);
    record.seconds = team_.profile().seconds();
    team_.broadcast(record.seconds);
    if (record.preconditioner == Preconditioner::kSplitting && !result_.switch_iteration) {
      result_.switch_iteration = record.iteration;
    }
    result_.iterations.push_back(record);
    if (auto* inspector = dynamic_cast<Inspector*>(observer_)) {
      inspector->inspect(solver_.mat(), solver_.last_pc(), record);
    }
    team_.on_root([&] {
      if (observer_ != nullptr) observer_->on_iteration(record);
    });
  }

  Team& team_;
  const DistributedLp& lp_;
  const Reduction& reduction_;
  const Attempt& attempt_;
  Result& result_;
  Observer* observer_;
  HybridSolver solver_;
  Progress progress_;
  bool has_best_ = false;
  std::vector<double> best_x_, best_y_;
  PrimalDual restored_;
};

}  // namespace

AttemptResult run_attempt(Team& team, const Attempt& attempt, Result& result, Observer* observer) {
  Reduction reduction;
  std::optional<StandardForm> form;
  team.on_root([&] { form = reduction.reduce(team, attempt.model, attempt.options.presolve); });
  bool solvable = form.has_value();
  team.broadcast(solvable);
  if (!solvable) {
    team.say("Presolve finds no optimum");
    return {Outcome::kDoubtful, Status::kNumericalFailure, {}};
  }
  if (const std::optional<Status> limit = team.agreed_stop()) return {Outcome::kStopped, *limit, {}};

  const DistributedLp lp = distribute(team, std::move(form).value_or(StandardForm{}));
  RankLoad& load = team.load();
  if (load.columns == 0) {
    load.rows = lp.tree.owned();
    load.columns = lp.columns();
    load.nonzeros = lp.a.nonzeros();
  }
  return Iteration(lp, reduction, attempt, result, observer).run();
}

}  // namespace ritzlp
