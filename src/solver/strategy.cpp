#include "solver/strategy.hpp"

#include <algorithm>
#include <cmath>

#include "model/check.hpp"
#include "solver/attempt.hpp"
#include "solver/certificate.hpp"

namespace ritzlp {
namespace {

// The point of `model` that the first entries of x make, within its bounds.
std::vector<double> clip(const Model& model, std::span<const double> x) {
  std::vector<double> clipped(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    clipped[j] = std::min(std::max(x[j], model.column_lower[j]), model.column_upper[j]);
  }
  return clipped;
}

class Strategy {
 public:
  Strategy(Team& team, const Model& model, const Options& options, Observer* observer,
           Result& result)
      : team_(team),
        model_(model),
        options_(options),
        observer_(observer),
        result_(result),
        solution_(result.solution) {}

  void run() {
    try {
      solution_.status = decide();
    } catch (const Stopped& stop) {
      solution_.status = stop.status;
    }
    team_.on_root([&] { finish(); });
    for (double* value :
         {&solution_.objective, &result_.primal_residual, &result_.dual_residual, &result_.gap}) {
      team_.broadcast(*value);
    }
  }

 private:
  Status decide() {
    if (team_.ask_root([&] { return has_crossed_bounds(model_); })) {
      solution_.row_ray.assign(team_.is_root() ? model_.rows() : 0, 0.0);
      return Status::kInfeasible;
    }
    if (optimize(options_, true)) return Status::kOptimal;

    Options later = options_;
    later.checkpoint.clear();
    for (const bool presolve : {true, false}) {
      if (presolve && !options_.presolve) continue;
      later.presolve = presolve;
      if (!feasible_ && proves_infeasible(later)) return Status::kInfeasible;
      if (feasible_ && !bounded_ && proves_unbounded(later)) return Status::kUnbounded;
      team_.say(presolve ? "Solving again" : "Solving again, without presolve");
      if (later.preconditioner == Preconditioner::kHybrid) {
        later.preconditioner = Preconditioner::kSplitting;
      }
      if (optimize(later, false)) return Status::kOptimal;
    }
    return Status::kNumericalFailure;
  }

  bool optimize(const Options& options, bool may_doubt) {
    const auto judge = [&](const PrimalDual& point) {
      const Verdict verdict = keep_if_better(point);
      if (!verdict.accepted) team_.say("On the original model " + verdict.reason);
      return Judgement{verdict.accepted, verdict.primal_residual / options.tolerance,
                       verdict.dual_residual / options.tolerance};
    };
    const AttemptResult end =
        run_attempt(team_, {model_, options, judge, may_doubt}, result_, observer_);
    if (end.outcome == Outcome::kAccepted) return true;
    team_.on_root([&] {
      if (std::ssize(end.point.x) == model_.columns() && std::ssize(end.point.y) == model_.rows()) {
        keep_if_better(end.point);
      }
    });
    if (end.outcome == Outcome::kStopped) throw Stopped{end.limit};
    return false;
  }

  Verdict keep_if_better(const PrimalDual& point) {
    std::vector<double> x = clip(model_, point.x);
    Verdict verdict = check_optimal(model_, x, point.y, options_.tolerance);
    const double error = std::max({verdict.primal_residual, verdict.dual_residual, verdict.gap});
    if (verdict.accepted || error <= least_error_) {
      least_error_ = error;
      verdict_ = verdict;
      solution_.value = std::move(x);
      solution_.dual = point.y;
    }
    return verdict;
  }

  // Runs an auxiliary model until the judge has seen enough.
  void examine(Model (*make)(const Model&), const Options& options,
               const std::function<bool(const Model&, const PrimalDual&)>& judge) {
    Model auxiliary;
    team_.on_root([&] { auxiliary = make(model_); });
    const auto bound = [&](const PrimalDual& point) { return Judgement{judge(auxiliary, point)}; };
    const AttemptResult end =
        run_attempt(team_, {auxiliary, options, bound, false}, result_, observer_);
    if (end.outcome == Outcome::kStopped) throw Stopped{end.limit};
    team_.on_root([&] {
      if (end.outcome != Outcome::kAccepted && !end.point.x.empty()) bound(end.point);
    });
  }

  bool proves_infeasible(const Options& options) {
    team_.say("Minimizing the violation of the rows");
    examine(least_violation_model, options, [&](const Model&, const PrimalDual& point) {
      if (auto ray = extract_farkas_ray(model_, point.y, options.tolerance)) {
        solution_.row_ray = std::move(*ray);
        return true;
      }
      feasible_point_ = clip(model_, point.x);
      return feasible_ = primal_violation(model_, feasible_point_) <= options.tolerance;
    });
    team_.broadcast(feasible_);
    return team_.ask_root([&] { return !solution_.row_ray.empty(); });
  }

  bool proves_unbounded(const Options& options) {
    team_.say("The model is feasible; looking for a ray");
    examine(steepest_ray_model, options, [&](const Model& cone, const PrimalDual& point) {
      if (auto ray = extract_column_ray(model_, point.x, options.tolerance)) {
        solution_.column_ray = std::move(*ray);
        return true;
      }
      // The duals then prove that the zero direction is the best.
      const std::vector<double> zero(cone.columns(), 0.0);
      return bounded_ = check_optimal(cone, zero, point.y, options.tolerance).accepted;
    });
    team_.broadcast(bounded_);
    return team_.ask_root([&] { return !solution_.column_ray.empty(); });
  }

  void finish() {
    const Profile::Scope scope(team_.profile(), Phase::kCheck);
    if (solution_.status == Status::kInfeasible) {
      team_.say(describe_infeasibility(model_, solution_.row_ray));
      solution_.value.clear();
    }
    if (solution_.status == Status::kUnbounded) {
      solution_.value = std::move(feasible_point_);
      solution_.dual.assign(model_.rows(), 0.0);
    }
    if (std::ssize(solution_.value) != model_.columns() ||
        std::ssize(solution_.dual) != model_.rows()) {
      solution_.value = clip(model_, std::vector(model_.columns(), 0.0));
      std::replace_if(
          solution_.value.begin(), solution_.value.end(),
          [](double value) { return std::isinf(value); }, 0.0);
      solution_.dual.assign(model_.rows(), 0.0);
      verdict_ = check_optimal(model_, solution_.value, solution_.dual, options_.tolerance);
    }
    complete(model_, solution_);
    if (solution_.status == Status::kInfeasible || solution_.status == Status::kUnbounded) {
      verdict_ = verify(model_, solution_, options_.tolerance);
    }
    result_.primal_residual = verdict_.primal_residual;
    result_.dual_residual = verdict_.dual_residual;
    result_.gap = verdict_.gap;
  }

  Team& team_;
  const Model& model_;
  const Options& options_;
  Observer* observer_;
  Result& result_;
  Solution& solution_;
  bool feasible_ = false, bounded_ = false;
  // On rank 0.
  std::vector<double> feasible_point_;
  Verdict verdict_;
  double least_error_ = kInfinity;
};

}  // namespace

void find_answer(Team& team, const Model& model, const Options& options, Observer* observer,
                 Result& result) {
  Strategy(team, model, options, observer, result).run();
}

}  // namespace ritzlp
