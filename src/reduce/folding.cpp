// The step that folds a symmetric model. It comes before presolve, whose choices between like
// rows would break the symmetry. Only a whole, linear model can be folded.
#include <fmt/core.h>

#include "presolve/symmetry.hpp"
#include "reduce/transform.hpp"

namespace ritzlp {
namespace {

struct Folding final : Transform {
  explicit Folding(Symmetry its_symmetry) : symmetry(std::move(its_symmetry)) {}

  PrimalDual forward(PrimalDual point) const override { return symmetry.fold(point); }
  PrimalDual restore(PrimalDual point) const override { return symmetry.unfold(point); }

  Symmetry symmetry;
};

}  // namespace

// The other ranks have nothing to map, so only rank 0 gets the transform.
void fold_symmetry(Stage& stage) {
  if (!stage.liberties.folds || stage.is_quadratic || stage.block != nullptr) return;
  stage.team.on_root([&] {
    std::optional<Symmetry> symmetry = find_symmetry(stage.model());
    if (!symmetry) return;
    stage.replace(symmetry->fold(stage.model()));
    const Model& model = stage.model();
    stage.team.say(fmt::format("Folded by symmetry: {} rows, {} columns, {} nonzeros", model.rows(),
                               model.columns(), model.matrix.nonzeros()));
    stage.transforms.push_back(std::make_unique<Folding>(std::move(*symmetry)));
  });
}

}  // namespace ritzlp
