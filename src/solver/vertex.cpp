#include "solver/vertex.hpp"

#include <fmt/core.h>

#include "crossover/crossover.hpp"
#include "model/infinities.hpp"

namespace ritzlp {

void move_to_vertex(Team& team, const Model& model, double tolerance, Result& result) {
  team.on_root([&] {
    const std::optional<Model> meant = spell_out_infinities(model);
    crossover::Outcome outcome = crossover::find_vertex(
        meant ? *meant : model, result.solution, tolerance, [&] { return team.wants_stop(); });
    result.crossover_pivots = outcome.pivots;
    if (!outcome.vertex) {
      return team.say(fmt::format("Crossover: no vertex, because {}; the interior solution is kept",
                                  outcome.failure));
    }
    team.say(fmt::format(
        "Crossover: a vertex after {} dual pushes, {} primal pushes and {} simplex steps",
        outcome.dual_pushes, outcome.primal_pushes, outcome.simplex_steps));
    result.solution = std::move(*outcome.vertex);
    result.primal_residual = outcome.verdict.primal_residual;
    result.dual_residual = outcome.verdict.dual_residual;
    result.gap = outcome.verdict.gap;
    result.largest_violation = outcome.verdict.largest_violation;
  });
  team.broadcast(result.crossover_pivots);
  for (double* value : {&result.solution.objective, &result.primal_residual, &result.dual_residual,
                        &result.gap, &result.largest_violation}) {
    team.broadcast(*value);
  }
}

}  // namespace ritzlp
