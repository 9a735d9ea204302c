#include "solver/strategy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "model/check.hpp"
#include "solver/attempt.hpp"
#include "solver/certificate.hpp"
#include "solver/correction.hpp"
#include "solver/incumbent.hpp"
#include "solver/rescaling.hpp"
#include "solver/rounded_equations.hpp"

namespace ritzlp {
namespace {

// How far a correction may move, in errors. If that gains nothing, the second is tried.
constexpr double kReach = 1e3, kLongReach = 1e6;
// A point is corrected if its error is under the first. Once the model is known to have an optimum,
// or nothing else is left to try, the second holds.
constexpr double kNearError = 1e-4, kRoughError = 10;

using Judge = std::function<bool(const Model&, const PrimalDual&)>;

class Strategy {
 public:
  Strategy(const SpreadModel& spread, const Options& options, Observer* observer, Result& result)
      : spread_(spread),
        team_(spread.team()),
        piece_(spread.piece()),
        model_(piece_.model),
        options_(options),
        observer_(observer),
        result_(result),
        solution_(result.solution),
        incumbent_(piece_, options.tolerance) {}

  void run() {
    try {
      solution_.status = decide();
    } catch (const Stopped& stop) {
      solution_.status = stop.status;
    }
    finish();
  }

 private:
  Status decide() {
    if (has_crossed_bounds(piece_)) {
      solution_.row_ray.assign(model_.rows(), 0.0);
      return Status::kInfeasible;
    }
    optimize(options_, true);
    if (standing() == Standing::kOptimal) return Status::kOptimal;

    Options later = options_;
    later.checkpoint.clear();
    later.start.reset();
    if (standing() == Standing::kRejected && spread_.is_whole() && read_rounded_equations(later)) {
      return Status::kInfeasible;
    }
    refine(later, kNearError);
    for (const bool presolve : {true, false}) {
      if (standing() != Standing::kRejected) break;
      if (presolve && !options_.presolve) continue;
      later.presolve = presolve;
      if (!feasible_ && proves_infeasible(later)) return Status::kInfeasible;
      if (feasible_ && !bounded_ && proves_unbounded(later)) return Status::kUnbounded;
      rescale(later);
      if (standing() != Standing::kRejected) break;
      team_.say(presolve ? "Solving again" : "Solving again, without presolve");
      Options careful = later;
      if (careful.preconditioner == Preconditioner::kHybrid) {
        careful.preconditioner = Preconditioner::kSplitting;
      }
      optimize(careful, false);
      refine(later, kRoughError);
    }
    if (standing() == Standing::kSuspect) {
      feasible_point_ = incumbent_.point().x;
      if (proves_shortfall(later)) return Status::kInfeasible;
      team_.say("The violation stays, but it is within the tolerance and no ray proves it");
    }
    return standing() == Standing::kRejected ? Status::kNumericalFailure : Status::kOptimal;
  }

  Standing standing() const { return incumbent_.standing(); }

  Verdict check(const Model& model, const PrimalDual& point) const {
    return check_optimal(piece_.with(model), clip(model, point.x), point.y, options_.tolerance);
  }

  // A vector that is missing is empty on all ranks. One that is there may be empty on some.
  bool is_there(const std::vector<double>& values) const { return spread_.any(!values.empty()); }
  bool has_size(const std::vector<double>& values, Index size) const {
    return spread_.all(std::ssize(values) == size);
  }
  bool has_row_ray() const { return is_there(solution_.row_ray); }

  void optimize(const Options& options, bool may_doubt) {
    // A step or two more remove a suspect violation, unless the model is infeasible.
    constexpr int kMostSuspects = 4;
    int suspects = 0;
    const auto judge = [&](const PrimalDual& point) {
      const auto [verdict, reached, error] = incumbent_.offer(point);
      if (reached == Standing::kOptimal) return Judgement{true};
      team_.say("On the original model " +
                (verdict.accepted
                     ? fmt::format("a row is violated by {:.2e}", verdict.largest_violation)
                     : verdict.reason));
      if (incumbent_.standing() == Standing::kSuspect) ++suspects;
      return Judgement{suspects == kMostSuspects,
                       verdict.accepted ? error : verdict.primal_residual / options.tolerance,
                       verdict.dual_residual / options.tolerance};
    };
    AttemptResult end =
        run_attempt(spread_, {model_, options, judge, may_doubt}, result_, observer_);
    last_point_ = std::move(end.last);
    if (end.outcome == Outcome::kAccepted) return;
    if (has_size(end.point.x, model_.columns()) && has_size(end.point.y, model_.rows())) {
      incumbent_.offer(end.point);
    }
    if (end.outcome == Outcome::kStopped) throw Stopped{end.limit};
  }

  // Runs an auxiliary model until the judge has seen enough, and shows it the best point if it
  // never has. Returns AttemptResult::last.
  PrimalDual examine(const std::function<Model()>& make, const Options& options, const Judge& judge,
                     bool may_doubt = false) {
    Model auxiliary;
    team_.together([&] { auxiliary = make(); });
    std::optional<PrimalDual> before;
    const auto bound = [&](const PrimalDual& point) {
      // Where presolve has left nothing, the point never changes.
      const bool repeats = spread_.all(before && before->x == point.x && before->y == point.y);
      before = point;
      return Judgement{repeats || judge(auxiliary, point)};
    };
    AttemptResult end =
        run_attempt(spread_, {auxiliary, options, bound, may_doubt}, result_, observer_);
    if (end.outcome == Outcome::kStopped) throw Stopped{end.limit};
    if (end.outcome != Outcome::kAccepted && is_there(end.point.x)) bound(end.point);
    return std::move(end.last);
  }

  // A judge that offers each point, as `restore` makes it one of the user's model. More iterations
  // are of no use once the auxiliary model itself has passed the check a few times.
  Judge offering(std::function<PrimalDual(const PrimalDual&)> restore, int passes) {
    return [this, restore = std::move(restore), passes](const Model& auxiliary,
                                                        const PrimalDual& point) mutable {
      if (incumbent_.offer(restore(point)).standing == Standing::kOptimal) return true;
      return check(auxiliary, point).accepted && --passes <= 0;
    };
  }

  // Needs the whole model on rank 0. Returns true if it proves the model infeasible.
  bool read_rounded_equations(const Options& options) {
    constexpr int kPasses = 3;
    std::optional<RoundedEquations> equations;
    const bool found = team_.ask_root([&] {
      const Profile::Scope scope(team_.profile(), Phase::kCheck);
      const std::vector<Index> rows = equations.emplace(model_).rows();
      if (rows.empty()) return false;
      team_.say(
          fmt::format("Solving without the equations that are redundant but for rounding "
                      "({}), such as {}",
                      rows.size(), model_.row_name(rows.front())));
      return true;
    });
    if (!found) return false;
    if (!equations) equations.emplace(model_);  // of the empty piece
    // Leaving an equation out can move the optimum far. That is preferred only if the equation then
    // holds to what simplex codes ask, which is 1e-7 in the model's units at the default tolerance.
    const double most_violation = 10 * options.tolerance;
    std::optional<PrimalDual> loose;
    int passes = 0;
    examine([&] { return equations->redundant_reading(); }, options,
            [&](const Model& reading, const PrimalDual& point) {
              const Verdict verdict = check(model_, point);
              if (verdict.accepted) loose = point;
              if (verdict.accepted && verdict.largest_violation <= most_violation) {
                return incumbent_.offer(point).verdict.accepted;
              }
              return check(reading, point).accepted && ++passes == kPasses;
            },
            true);
    if (standing() != Standing::kRejected) return false;

    team_.say("Solving with those equations as they are written");
    const auto restore = [&](const PrimalDual& point) {
      return PrimalDual{point.x, equations->restore(point.y)};
    };
    examine([&] { return equations->exact_reading(); }, options, offering(restore, kPasses), true);
    if (loose && standing() == Standing::kRejected) incumbent_.offer(*loose);
    if (standing() != Standing::kRejected) return false;

    team_.say("Minimizing the violation of those equations and the other rows");
    Model exact;
    examine([&] { return least_violation_model(exact = equations->exact_reading()); }, options,
            [&](const Model&, const PrimalDual& point) {
              const auto ray = extract_farkas_ray(piece_.with(exact), point.y, options.tolerance);
              return ray ? take_row_ray(equations->restore(*ray))
                         : primal_violation(piece_.with(exact), clip(exact, point.x)) <=
                               options.tolerance;
            });
    return has_row_ray();
  }

  // Corrects the incumbent for as long as that gains, if its error is under `most_error`.
  void refine(const Options& options, double most_error) {
    constexpr int kMostRounds = 8;
    constexpr double kLeastGain = 10;
    std::optional<Correction> correction;
    PrimalDual point;
    double reach = kReach;
    for (int round = 0; round < kMostRounds; ++round) {
      if (!incumbent_.has_point() || standing() == Standing::kOptimal) return;
      Correction next(piece_, correction ? point : incumbent_.point(), options.tolerance);
      if (!correction && !(next.error() < most_error)) return;
      if (correction && !(kLeastGain * next.error() < correction->error())) {
        if (reach == kLongReach || standing() == Standing::kSuspect) return;
        reach = kLongReach;
      }
      if (!correction || next.error() < correction->error()) {
        if (!correction) point = incumbent_.point();
        correction.emplace(std::move(next));
      }
      if (correction->error() == 0) return;
      team_.say(fmt::format("Correcting an error of {:.1e}", correction->error()));
      examine([&] { return correction->make_model(reach); }, options,
              offering([&](const PrimalDual& step) { return point = correction->apply(step); }, 1));
    }
  }

  // Solves in the units of the last point, for as long as that moves on and lies far from the
  // model's.
  void rescale(const Options& options) {
    constexpr int kMostRounds = 3, kPasses = 2;
    constexpr double kLeastSpread = 1e6;
    std::optional<Rescaling> rescaling;
    const auto restore = [&](const PrimalDual& point) { return rescaling->restore(point); };
    for (int round = 0; round < kMostRounds && standing() == Standing::kRejected; ++round) {
      if (!is_there(last_point_.x)) break;
      if (rescaling) last_point_ = restore(last_point_);
      if (rescaling.emplace(piece_, std::exchange(last_point_, {})).spread() < kLeastSpread) break;
      team_.say("Solving again, in units that suit the last point");
      last_point_ = examine([&] { return rescaling->make_model(); }, options,
                            offering(restore, kPasses), true);
      refine(options, kNearError);
    }
    last_point_ = {};
  }

  bool take_row_ray(std::span<const double> y) {
    auto ray = extract_farkas_ray(piece_, y, options_.tolerance);
    if (ray) solution_.row_ray = std::move(*ray);
    return ray.has_value();
  }

  bool is_feasible(std::span<const double> x) const {
    return primal_violation(piece_, x) <= options_.tolerance;
  }

  bool is_plainly_feasible(std::span<const double> x) const {
    return is_feasible(x) && suspect_violation(piece_, x, options_.tolerance) <= 1;
  }

  bool proves_infeasible(const Options& options) {
    team_.say("Minimizing the violation of the rows");
    examine([&] { return least_violation_model(piece_); }, options,
            [&](const Model&, const PrimalDual& point) {
              feasible_point_ = clip(model_, point.x);
              return take_row_ray(point.y) || is_feasible(feasible_point_);
            });
    if (has_row_ray() || proves_shortfall(options)) return true;
    feasible_ = is_feasible(feasible_point_);
    return false;
  }

  // Magnifies what feasible_point_ still violates, until that is gone or a ray proves that it
  // stays.
  bool proves_shortfall(const Options& options) {
    constexpr int kMostRounds = 3;
    std::optional<Correction> correction;
    for (int round = 0; round < kMostRounds && !has_row_ray(); ++round) {
      if (!has_size(feasible_point_, model_.columns()) || is_plainly_feasible(feasible_point_))
        break;
      const double error =
          correction.emplace(piece_, PrimalDual{feasible_point_, {}}, options.tolerance).error();
      if (!(error > 0 && error < kRoughError)) break;
      team_.say("Minimizing the violation that is left");
      examine([&] { return correction->make_model(round == 0 ? kReach : kLongReach); }, options,
              [&](const Model&, const PrimalDual& step) {
                PrimalDual point = correction->apply(step);
                if (is_feasible(point.x) || !is_feasible(feasible_point_)) {
                  feasible_point_ = std::move(point.x);
                }
                return take_row_ray(point.y) || is_plainly_feasible(feasible_point_);
              });
    }
    return has_row_ray();
  }

  bool proves_unbounded(const Options& options) {
    team_.say("The model is feasible; looking for a ray");
    examine(
        [&] { return steepest_ray_model(model_); }, options,
        [&](const Model& cone, const PrimalDual& point) {
          if (auto ray = extract_column_ray(piece_, point.x, options.tolerance)) {
            solution_.column_ray = std::move(*ray);
            return true;
          }
          // The duals then prove that the zero direction is the best.
          const std::vector<double> zero(cone.columns(), 0.0);
          return bounded_ =
                     check_optimal(piece_.with(cone), zero, point.y, options.tolerance).accepted;
        });
    return is_there(solution_.column_ray);
  }

  void finish() {
    const Profile::Scope scope(team_.profile(), Phase::kCheck);
    solution_.value = incumbent_.point().x;
    solution_.dual = incumbent_.point().y;
    Verdict verdict = incumbent_.verdict();
    if (solution_.status == Status::kInfeasible) {
      team_.say(describe_infeasibility(spread_, solution_.row_ray));
      solution_.value.clear();
    }
    if (solution_.status == Status::kUnbounded) {
      solution_.value = std::move(feasible_point_);
      solution_.dual.assign(model_.rows(), 0.0);
    }
    if (!has_size(solution_.value, model_.columns()) || !has_size(solution_.dual, model_.rows())) {
      solution_.value = clip(model_, std::vector(model_.columns(), 0.0));
      std::replace_if(
          solution_.value.begin(), solution_.value.end(),
          [](double value) { return std::isinf(value); }, 0.0);
      solution_.dual.assign(model_.rows(), 0.0);
      verdict = check_optimal(piece_, solution_.value, solution_.dual, options_.tolerance);
    }
    complete(piece_, solution_);
    if (solution_.status == Status::kInfeasible || solution_.status == Status::kUnbounded) {
      verdict = check_solution(piece_, solution_, options_.tolerance);
    }
    for (auto* by_row : {&solution_.activity, &solution_.dual, &solution_.row_ray}) {
      if (!by_row->empty()) by_row->resize(spread_.own_rows());
    }
    result_.primal_residual = verdict.primal_residual;
    result_.dual_residual = verdict.dual_residual;
    result_.gap = verdict.gap;
    result_.largest_violation = verdict.largest_violation;
  }

  const SpreadModel& spread_;
  Team& team_;
  Piece piece_;
  const Model& model_;  // of the piece
  const Options& options_;
  Observer* observer_;
  Result& result_;
  Solution& solution_;
  bool feasible_ = false, bounded_ = false;
  std::vector<double> feasible_point_;
  PrimalDual last_point_;  // of the last attempt that failed
  Incumbent incumbent_;
};

}  // namespace

void find_answer(const SpreadModel& spread, const Options& options, Observer* observer,
                 Result& result) {
  Strategy(spread, options, observer, result).run();
}

}  // namespace ritzlp
