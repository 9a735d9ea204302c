// The step that plans the form of a whole model, and replaces the model by its dual if that is the
// plan. Blocks keep the primal form, and choose their linking columns themselves.
#include <cmath>

#include "form/dual_form.hpp"
#include "reduce/transform.hpp"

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

// An inequality has a slack, and a ranged row two multipliers. In the dual, so has each bound.
AddedColumns added_columns(const Model& model) {
  double inequalities = 0, multipliers = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    const double width = model.row_upper[i] - model.row_lower[i];
    inequalities += width > 0 ? 1 : 0;
    multipliers += width > 0 && std::isfinite(width) ? 1 : 0;
  }
  for (const auto* bounds : {&model.column_lower, &model.column_upper}) {
    for (const double bound : *bounds) multipliers += std::isfinite(bound) ? 1 : 0;
  }
  return {inequalities, multipliers};
}

}  // namespace

// The other ranks have nothing to map, so only rank 0 gets the transform.
void plan_whole_form(Stage& stage) {
  if (stage.block != nullptr) return;
  const Profile::Scope scope(stage.team.profile(), Phase::kPartition);
  stage.team.on_root([&] {
    AddedColumns added = added_columns(stage.model());
    if (!stage.presolves || !has_fit_dual(stage.model())) added.dual.reset();
    stage.plan = plan_form(stage.model().matrix, added,
                           [&](const std::string& line) { stage.team.say(line); });
    if (!stage.plan.is_dual) return;
    stage.team.say("Solving the dual form, whose normal equations are smaller");
    auto dualizing = std::make_unique<Dualizing>();
    dualizing->dual = make_dual(stage.model(), dualizing->map);
    stage.replace(dualizing->dual);
    stage.sign *= -dualizing->map.sign;
    stage.transforms.push_back(std::move(dualizing));
  });
}

}  // namespace ritzlp
