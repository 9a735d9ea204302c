// ritzlp generate: in one process without MPI, or on all ranks.
#include <fmt/core.h>

#include "cli/files.hpp"
#include "cli/job.hpp"
#include "cli/launcher.hpp"
#include "cli/model_input.hpp"
#include "cli/process.hpp"
#include "parallel_io/write_parts.hpp"
#include "report/text.hpp"

namespace ritzlp::cli {
namespace {

void print_size(const report::ModelSummary& model) {
  fmt::print("{}: {} rows, {} columns, {} nonzeros\n", report::printable(model.file), model.rows,
             model.columns, model.nonzeros);
}

}  // namespace

int run(const GenerateCommand& command) {
  const ModelSource source{.recipe = command.recipe};
  ModelInput input(source);
  if (!command.all_ranks && !has_identical_copies()) {
    if (is_spare_copy()) return 0;
    check_outputs({}, {command.output});
    const Model model = input.read_whole();
    write_model(command.output, model);
    print_size(report::summarize(command.output, model));
    return kProven;
  }
  const Job job({}, [&](int /*ranks*/) { check_outputs({}, {command.output}); });
  release_stop_signals();
  job.on_all([&] {
    Team team(MPI_COMM_WORLD);
    const ModelPart part = input.read_part(team);
    write_unnamed_model(team, command.output, part);
    const report::ModelSummary summary = summarize(team, command.output, part);
    if (team.is_root()) print_size(summary);
  });
  job.finish(kProven);
}

}  // namespace ritzlp::cli
