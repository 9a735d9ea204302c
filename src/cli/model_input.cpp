#include "cli/model_input.hpp"

#include "cli/allocation.hpp"
#include "comm/route.hpp"

namespace ritzlp::cli {

ReadOptions ModelInput::read_options() {
  return {source_.relax, [this](const std::string& text) { warnings_.push_back(text); }};
}

Model ModelInput::read_whole() {
  const std::optional<Recipe>& recipe = source_.recipe;
  Model model = recipe ? generate(recipe->family, recipe->nonzeros, recipe->seed)
                       : read_model(source_.path, read_options());
  if (recipe && recipe->is_quadratic) add_quadratic_costs(recipe->family, model);
  model.sense = source_.sense.value_or(model.sense);
  return model;
}

void ModelInput::open(int ranks, bool all_ranks) {
  if (!source_.recipe) file_.open(source_.path, read_options(), ranks, all_ranks);
}

ModelPart ModelInput::read_part(Team& team) {
  ModelPart part;
  if (const std::optional<Recipe>& recipe = source_.recipe) {
    const Portion portion{team.rank(), team.size()};
    team.together(
        [&] { part = {generate(recipe->family, recipe->nonzeros, recipe->seed, portion)}; });
    const auto first = static_cast<Index>(Ranges(team, part.columns()).begin(team.rank()));
    if (recipe->is_quadratic) add_quadratic_costs(recipe->family, part, first);
  } else {
    part = file_.read(team, read_options());
    if (team.max(team.is_root() ? 0 : part.columns()) > 0) release_free_memory();
  }
  part.sense = source_.sense.value_or(part.sense);
  return part;
}

report::ModelSummary summarize(Team& team, const std::string& file, const ModelPart& part) {
  const auto [rows, columns, nonzeros] =
      team.reduced<3>({static_cast<double>(part.rows()), static_cast<double>(part.columns()),
                       static_cast<double>(part.matrix.nonzeros())},
                      MPI_SUM);
  return {file,
          part.name,
          part.sense,
          static_cast<Index>(rows),
          static_cast<Index>(columns),
          static_cast<Offset>(nonzeros)};
}

}  // namespace ritzlp::cli
