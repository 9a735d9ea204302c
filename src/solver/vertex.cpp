#include "solver/vertex.hpp"

#include <fmt/core.h>

#include "crossover/crossover.hpp"
#include "crossover/ranging.hpp"
#include "io/mps/read_basis.hpp"
#include "model/infinities.hpp"

namespace ritzlp {

void move_to_vertex(Team& team, const Model& model, const Options& options, Result& result) {
  team.on_root([&] {
    const std::optional<Model> meant = spell_out_infinities(model);
    const crossover::Supervision supervision{[&] { return team.wants_stop(); },
                                             [&](const std::string& line) { team.say(line); },
                                             options.memory_mb.value_or(kInfinity)};
    crossover::Outcome outcome = crossover::find_vertex(meant ? *meant : model, result.solution,
                                                        options.tolerance, supervision);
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
    try {
      if (options.ranging)
        crossover::add_ranges(meant ? *meant : model, result.solution, supervision);
    } catch (const crossover::Abandoned& end) {
      team.say(fmt::format("Ranging: no ranges, because {}", end.reason));
    }
  });
  team.broadcast(result.crossover_pivots);
  for (double* value : {&result.solution.objective, &result.primal_residual, &result.dual_residual,
                        &result.gap, &result.largest_violation}) {
    team.broadcast(*value);
  }
}

Start start_from_basis(const Model& model, const Start& statuses) {
  const std::optional<Model> meant = spell_out_infinities(model);
  PrimalDual point =
      crossover::point_of_basis(meant ? *meant : model, match_basis(model, statuses));
  return {{}, {}, std::move(point.x), std::move(point.y)};
}

}  // namespace ritzlp
