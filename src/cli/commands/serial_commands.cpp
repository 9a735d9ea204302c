// The commands that need no MPI.
#include <fmt/core.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "report/page.hpp"

namespace ritzlp::cli {

int run(const PrintCommand& command) {
  fmt::print("{}", command.text);
  return kProven;
}

int run(const ReportCommand& command) {
  check_outputs(command.records, {command.output});
  std::vector<report::LabelledRun> runs;
  for (const std::string& path : command.records) {
    const std::string label = command.labels.empty() ? std::filesystem::path(path).stem().string()
                                                     : command.labels[runs.size()];
    runs.push_back({label, report::from_json(read_text(path), path)});
  }
  const bool is_figure = command.output.ends_with(".svg");
  write_text(command.output, is_figure ? report::to_figure(runs) : report::to_page(runs));
  return kProven;
}

}  // namespace ritzlp::cli
