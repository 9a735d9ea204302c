// Plans the form of a whole model, and replaces the model by its dual if that is the
// plan. Blocks keep the primal form, and choose their linking columns themselves, as does a form
// with coupled columns.
#include <cmath>

#include "form/dual_form.hpp"
#include "reduce/transform.hpp"
#include "runtime/spare_core.hpp"
#include "tree/draft.hpp"

namespace ritzlp {
namespace {

struct Dualizing final : Transform {
  PrimalDual forward(PrimalDual point) const override {
    return {map.dual_values(dual, point.y), map.dual_duals(point.x)};
  }
  PrimalDual restore(PrimalDual point) const override {
    return {map.values(point.y), map.duals(point.x)};
  }

  DualMap map;
  Model dual;
};

Slacks primal_slacks(const Model& model) {
  Slacks slacks;
  for (Index i = 0; i < model.rows(); ++i) {
    slacks.columns += slacks.in_row.emplace_back(model.row_lower[i] < model.row_upper[i]);
  }
  return slacks;
}

// Each bound has a multiplier, and a ranged row a second one.
Slacks dual_slacks(const Model& model) {
  Slacks slacks;
  for (Index j = 0; j < model.columns(); ++j) {
    const int bounds = std::isfinite(model.column_lower[j]) + std::isfinite(model.column_upper[j]);
    slacks.columns += bounds;
    slacks.in_row.push_back(bounds > 0 ? 1 : 0);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    const double width = model.row_upper[i] - model.row_lower[i];
    slacks.columns += width > 0 && std::isfinite(width) ? 1 : 0;
  }
  return slacks;
}

// The other ranks have nothing to map, so only rank 0 gets the transform.
void dualize(Stage& stage) {
  stage.team.say("Solving the dual form, whose normal equations are smaller");
  auto dualizing = std::make_unique<Dualizing>();
  dualizing->dual = make_dual(stage.model(), dualizing->map);
  stage.replace(dualizing->dual);
  stage.sign *= -dualizing->map.sign;
  stage.transforms.push_back(std::move(dualizing));
}

}  // namespace

void plan_whole_form(Stage& stage, const std::function<void()>& make) {
  Team& team = stage.team;
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  std::optional<FormPlanner> planner;
  team.on_root([&] {
    if (stage.coupling.nonzeros() > 0) return;
    const Model& model = stage.model();
    const bool may_dualize =
        stage.liberties.presolves && !stage.is_quadratic && has_fit_dual(model);
    planner.emplace(model.matrix, primal_slacks(model),
                    may_dualize ? std::optional(dual_slacks(model)) : std::nullopt);
  });
  stage.draft = draft_during(team, planner ? std::optional(planner->guess()) : std::nullopt, [&] {
    // The primal form wins most often.
    std::future<void> made;
    if (planner && planner->has_rivals()) made = run_aside(make);
    if (planner) stage.plan = planner->plan([&](const std::string& line) { team.say(line); });
    planner.reset();
    if (stage.plan.is_dual) {
      made = {};
      dualize(stage);
    }
    const Profile::Scope making(team.profile(), Phase::kPresolve);
    made.valid() ? made.get() : make();
  });
  if (!stage.plan.is_as_guessed) stage.draft.reset();
}

}  // namespace ritzlp
