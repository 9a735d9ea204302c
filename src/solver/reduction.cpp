#include "solver/reduction.hpp"

#include <fmt/core.h>

#include "model/check.hpp"

namespace ritzlp {

std::optional<StandardForm> Reduction::reduce(Team& team, const Model& model, bool use_presolve) {
  const Profile::Scope scope(team.profile(), Phase::kPresolve);
  postsolve_.reset();
  if (!use_presolve) return make_standard_form(model, map_);
  Presolved presolved = presolve(model, [&] {
    if (!limit_) limit_ = team.wants_stop();
    return limit_.has_value();
  });
  if (limit_ || !presolved.solvable) return std::nullopt;
  const Model& reduced = presolved.model;
  team.say(fmt::format("Presolved: {} rows, {} columns, {} nonzeros", reduced.rows(),
                       reduced.columns(), reduced.matrix.nonzeros()));
  postsolve_ = std::move(presolved.postsolve);
  StandardForm form = make_standard_form(reduced, map_);
  form.objective.offset *= sense_sign(model);
  form.objective.scale *= sense_sign(model);
  return form;
}

PrimalDual Reduction::restore(std::span<const double> x, std::span<const double> y) const {
  PrimalDual point{map_.values(x), map_.duals(y)};
  return postsolve_ ? postsolve_->restore(point.x, point.y) : point;
}

}  // namespace ritzlp
