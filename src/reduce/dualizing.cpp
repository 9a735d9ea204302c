// The step that replaces a tall model by its dual. Only a whole model can be dualized.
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

}  // namespace

// The other ranks have nothing to map, so only rank 0 gets the transform.
void dualize_if_cheaper(Stage& stage) {
  if (!stage.presolves || stage.block != nullptr) return;
  stage.team.on_root([&] {
    if (!dual_is_cheaper(stage.model())) return;
    stage.team.say("Solving the dual form, whose normal equations are smaller");
    auto dualizing = std::make_unique<Dualizing>();
    dualizing->dual = make_dual(stage.model(), dualizing->map);
    stage.replace(dualizing->dual);
    stage.sign *= -dualizing->map.sign;
    stage.is_dual = true;
    stage.transforms.push_back(std::move(dualizing));
  });
}

}  // namespace ritzlp
