#include "driver/search.hpp"

#include <cmath>
#include <utility>

#include "comm/lending.hpp"

namespace ritzlp {
namespace {

// More iterations are of no use once the model that is solved has passed its own check so often.
constexpr int kMostPasses = 3;
// A move that the check refuses so often is better sought by a solve of its own.
constexpr int kMostRefusedMoves = 10;

}  // namespace

Search::Search(const SpreadModel& spread, const Options& options, Observer* observer,
               int& solves_left, Result& result)
    : spread_(spread),
      options_(options),
      observer_(observer),
      solves_left_(solves_left),
      result_(result),
      users_found_({spread.local(), options.tolerance}),
      outliers_(spread.local(), users_found_.checker().scale()) {
  // The saved run may have brought some back.
  const std::vector<Outliers> states =
      options.checkpoint.empty() ? std::vector{outliers_} : outliers_.all_states();
  for (auto state = states.rbegin(); state != states.rend(); ++state) {
    outliers_ = *state;
    set_working_model();
    if (state + 1 != states.rend() && resumes_exactly(spread, working(), options)) break;
  }
}

void Search::set_working_model() {
  diverged_.reset();
  working_found_.reset();
  spread_.team().together([&] { working_model_ = outliers_.make_model(); });
  if (working_model_) working_found_.emplace(users_found_.checker().with(*working_model_));
}

void Search::bring_back(Outliers::Kind kind) {
  outliers_.bring_back(kind);
  set_working_model();
}

bool Search::is_settled() const {
  return users_found_.status() || found().status() || found().has_clear_column_ray();
}

void Search::offer(const std::function<void(Incumbent&)>& show) {
  const Profile::Scope scope(spread_.team().profile(), Phase::kCheck);
  const Lending lending(spread_.team(), spread_.is_whole());
  show(users_found_);
  if (working_found_ && !users_found_.status()) show(*working_found_);
}

Verdict Search::offer_optimum(const PrimalDual& point, double spare_work) {
  std::optional<Verdict> users;
  offer([&](Incumbent& incumbent) {
    users = users.value_or(incumbent.offer_optimum(point, spare_work));
  });
  return users.value_or(Verdict{});
}

bool Search::offer_feasible(std::span<const double> x) {
  bool is_feasible = false;
  offer([&](Incumbent& incumbent) { is_feasible = incumbent.offer_feasible(x).accepted; });
  return is_feasible;
}

// Returns whether the ray is clear.
bool Search::offer_ray(PrimalDual far_out, Ray ray, Sense sense) {
  // A row ray does not depend on the sense, as duals do.
  for (double& dual : far_out.y) dual *= sense == Sense::kMaximize ? -1 : 1;
  offer([&](Incumbent& incumbent) {
    ray == Ray::kOfRows ? incumbent.offer_row_ray(far_out.y)
                        : incumbent.offer_column_ray(far_out.x);
  });
  return ray == Ray::kOfRows ? users_found_.status() || found().status() : is_settled();
}

Options Search::later_options() const {
  Options later = options_;
  later.checkpoint.clear();
  later.start.reset();
  later.crossover = false;
  return later;
}

void Search::solve_working() {
  for (const std::string& line : outliers_.describe()) spread_.team().say(line);
  solve_for_verdict(working(), options_, std::identity());
}

void Search::solve_equivalent(const Model& model, const Restore& restore, bool presolve) {
  Options later = later_options();
  later.presolve = later.presolve && presolve;
  solve_for_verdict({spread_.local().with(model), options_.tolerance}, later, restore);
}

void Search::solve_for_verdict(const Checker& checker, const Options& options,
                               const Restore& restore) {
  const bool is_users = &checker.local().model == &users_found_.checker().local().model;
  int passes = 0;
  const auto test_point = [&](const PrimalDual& point, double spare_work) {
    const bool may_be_last = passes + 1 == kMostPasses;
    const Verdict verdict = offer_optimum(restore(point), may_be_last ? kInfinity : spare_work);
    if (verdict.accepted) return Termination{true};
    spread_.team().say("On the original model " + verdict.reason);
    if (!is_users && checker.optimal(clip(checker.local().model, point.x), point.y).accepted) {
      ++passes;
    }
    return Termination{passes == kMostPasses, verdict.primal_residual, verdict.dual_residual,
                       verdict.gap};
  };
  const auto test_ray = [&](const PrimalDual& far_out, Ray ray) {
    return offer_ray(restore(far_out), ray, checker.local().model.sense);
  };
  run({checker, options, test_point, test_ray});
  if (spread_.any(!last_iterate_.x.empty())) last_iterate_ = restore(std::move(last_iterate_));
}

void Search::solve_auxiliary(const Model& model,
                             const std::function<bool(const PrimalDual&)>& has_enough) {
  const Checker checker(spread_.local().with(model), options_.tolerance);
  int passes = 0;
  const auto test_point = [&](const PrimalDual& point, double /*spare_work*/) {
    return Termination{
        has_enough(point) ||
        (checker.optimal(clip(model, point.x), point.y).accepted && ++passes == kMostPasses)};
  };
  PrimalDual kept = std::move(last_iterate_);
  // Its points are often of use well before they are optimal. This only has them judged sooner.
  Options options = later_options();
  options.tolerance = std::sqrt(options.tolerance);
  const auto test_ray = [&](const PrimalDual& far_out, Ray ray) {
    return ray == Ray::kOfRows && offer_ray(far_out, ray, model.sense);
  };
  run({checker, options, test_point, test_ray});
  last_iterate_ = std::move(kept);
}

void Search::solve_aside(const Model& model, double gap, const TestOfValues& test_values,
                         const std::function<bool(const PrimalDual&, Ray)>& test_ray) {
  const Checker checker(spread_.local().with(model), options_.tolerance);
  const auto test_point = [&](const PrimalDual& point, double /*spare_work*/) {
    const Verdict verdict = test_values(point.x);
    return Termination{verdict.accepted, verdict.primal_residual};
  };
  run({checker, later_options(), test_point, test_ray, gap});
}

void Search::solve_with_moved_side(std::vector<double> marks, double gap,
                                   const TestOfValues& test_values) {
  const std::shared_ptr<Workspace> diverged = std::move(diverged_);
  if (!diverged) return;
  // Presolve may have dropped a limit that the row implied, and no step mends that.
  int refusals = 0;
  const auto test_point = [&](const PrimalDual& point, double /*spare_work*/) {
    const Verdict verdict = test_values(point.x);
    return Termination{verdict.accepted || ++refusals == kMostRefusedMoves,
                       verdict.primal_residual};
  };
  const IpmRun task{working(), later_options(), test_point,
                    [](const PrimalDual&, Ray ray) { return ray == Ray::kOfRows; }, gap};
  PrimalDual point{std::vector(working().local().model.columns(), 0.0), std::move(marks)};
  if (auto end = move_side(spread_, *diverged, std::move(point), task, result_, observer_)) {
    conclude(task, std::move(*end));
  }
}

void Search::run(const IpmRun& task) {
  --solves_left_;
  diverged_.reset();
  IpmResult end = run_ipm(spread_, task, result_, observer_);
  if (&task.checker == &working() && options_.explain) diverged_ = std::move(end.diverged);
  conclude(task, std::move(end));
}

// A solve that its test has not ended shows it the best point.
void Search::conclude(const IpmRun& task, IpmResult end) {
  last_iterate_ = std::move(end.last);
  if (end.outcome == Outcome::kAccepted) return;
  const Model& model = task.checker.local().model;
  if (spread_.all(std::ssize(end.best.x) == model.columns() &&
                  std::ssize(end.best.y) == model.rows())) {
    task.test_point(end.best, kInfinity);
  }
  if (end.outcome == Outcome::kStopped) throw Stopped{end.limit};
}

}  // namespace ritzlp
