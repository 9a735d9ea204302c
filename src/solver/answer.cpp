#include "solver/answer.hpp"

#include <algorithm>
#include <cmath>

#include "check/data_ranges.hpp"
#include "comm/lending.hpp"
#include "remedies/remedies.hpp"
#include "solver/explanation.hpp"

namespace ritzlp {
namespace {

Status decide(Search& search, const Budget& budget) {
  if (has_crossed_bounds(search.spread().local())) return Status::kInfeasible;
  try {
    search.solve_working();
    apply_remedies(search);
  } catch (const Stopped& stop) {
    return stop.status;
  }
  return search.users_found().status(budget.is_last).value_or(Status::kNumericalFailure);
}

// Without a point of its own, a solution has the one nearest to zero, and no duals.
Solution make_solution(const SpreadModel& spread, Status status, const Incumbent& found) {
  const LocalModel& local = found.checker().local();
  const Model& model = local.model;
  const std::vector<double> no_duals(model.rows(), 0.0);
  PrimalDual point{clip(model, std::vector(model.columns(), 0.0)), no_duals};
  std::ranges::replace_if(
      point.x, [](double value) { return std::isinf(value); }, 0.0);
  const auto entries_or = [](const std::optional<Incumbent::CheckedRay>& ray, const auto& none) {
    return ray ? ray->entries : none;
  };
  Solution solution;
  solution.status = status;
  if (status == Status::kInfeasible) {
    solution.row_ray = entries_or(found.row_ray(), no_duals);
  } else if (status == Status::kUnbounded) {
    solution.column_ray = entries_or(found.column_ray(), point.x);
    point.x = found.feasible_point().value_or(point.x);
  } else {
    point = found.best().value_or(point);
  }
  solution.value = std::move(point.x);
  solution.dual = std::move(point.y);
  const Lending lending(spread.team(), spread.is_whole());
  complete(local, solution);
  return solution;
}

}  // namespace

void find_answer(const SpreadModel& spread, const Options& options, Observer* observer,
                 Budget budget, Result& result) {
  Team& team = spread.team();
  Search search(spread, options, observer, budget.solves, result);
  const Incumbent& found = search.users_found();
  const Checker& checker = found.checker();
  RangeSurvey survey = survey_ranges(checker.local(), checker.scale());
  for (const std::string& line : survey.lines) team.say(line);
  result.data_ranges = std::move(survey.ranges);
  const Status status = decide(search, budget);

  const Profile::Scope scope(team.profile(), Phase::kCheck);
  Solution& solution = result.solution = make_solution(spread, status, found);
  const bool has_ray = status == Status::kInfeasible || status == Status::kUnbounded;
  const Verdict verdict = has_ray        ? checker.solution(solution)
                          : found.best() ? found.verdict()
                                         : checker.optimal(solution.value, solution.dual);
  if (status == Status::kInfeasible) {
    if (const std::optional<std::string> line = describe_crossing(spread)) team.say(*line);
  }
  if (has_ray && options.explain) result.explanation = explain(search, solution);
  for (auto* by_row : {&solution.activity, &solution.dual, &solution.row_ray}) {
    if (!by_row->empty()) by_row->resize(spread.own_rows());
  }
  result.primal_residual = verdict.primal_residual;
  result.dual_residual = verdict.dual_residual;
  result.gap = verdict.gap;
  result.largest_violation = verdict.largest_violation;
}

}  // namespace ritzlp
