#include "solver/reduction.hpp"

#include <fmt/core.h>

#include "model/check.hpp"

namespace ritzlp {

std::optional<StandardForm> Reduction::reduce(Team& team, const Model& model, bool use_presolve) {
  const Profile::Scope scope(team.profile(), Phase::kPresolve);
  postsolve_.reset();
  if (!use_presolve) return make_form(team, model, false);
  Presolved presolved = presolve(model, [&] {
    if (!limit_) limit_ = team.wants_stop();
    return limit_.has_value();
  });
  if (limit_ || !presolved.solvable) return std::nullopt;
  const Model& reduced = presolved.model;
  team.say(fmt::format("Presolved: {} rows, {} columns, {} nonzeros", reduced.rows(),
                       reduced.columns(), reduced.matrix.nonzeros()));
  postsolve_ = std::move(presolved.postsolve);
  StandardForm form = make_form(team, reduced, true);
  form.objective.offset *= sense_sign(model);
  form.objective.scale *= sense_sign(model);
  return form;
}

StandardForm Reduction::make_form(Team& team, const Model& model, bool may_dualize) {
  dual_.reset();
  if (!may_dualize || !dual_is_cheaper(model)) return make_standard_form(model, map_);
  team.say("Solving the dual form, whose normal equations are smaller");
  DualMap& dual = dual_.emplace();
  dual_model_ = make_dual(model, dual);
  StandardForm form = make_standard_form(dual_model_, map_);
  form.objective = {-dual.sign * form.objective.offset, -dual.sign * form.objective.scale, true};
  return form;
}

PrimalDual Reduction::dualized(PrimalDual point) const {
  if (!dual_) return point;
  return {dual_->dual_values(dual_model_, point.y), dual_->dual_duals(point.x)};
}

PrimalDual Reduction::restore(std::span<const double> x, std::span<const double> y) const {
  PrimalDual point{map_.values(x), map_.duals(y)};
  if (dual_) point = {dual_->values(point.y), dual_->duals(point.x)};
  return postsolve_ ? postsolve_->restore(point.x, point.y) : point;
}

}  // namespace ritzlp
