// The commands that need no MPI.
#include <fmt/core.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "model/basis_status.hpp"
#include "report/page.hpp"
#include "report/text.hpp"
#include "ritzlp/basis.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp::cli {

int run(const PrintCommand& command) {
  fmt::print("{}", command.text);
  return kProven;
}

int run(const VerifyCommand& command) {
  const Model model = load_model(command.model, [](const std::string& text) {
    fmt::print("Warning: {}\n", report::printable(text));
  });
  const Solution solution = read_solution(command.solution, model);
  const bool is_vertex = has_basis(solution);
  const Verdict verdict = (is_vertex ? verify_basis : verify)(model, solution, command.tolerance);
  if (!verdict.accepted) {
    fmt::print("Rejected: {}\n", report::printable(verdict.reason));
    return kFailure;
  }
  fmt::print("Accepted: {}{}", to_string(solution.status), is_vertex ? " vertex" : "");
  if (solution.status == Status::kOptimal) {
    fmt::print(", objective {:.12g}; primal {:.1e}, dual {:.1e}, gap {:.1e}", solution.objective,
               verdict.primal_residual, verdict.dual_residual, verdict.gap);
  }
  fmt::print("\n");
  return kProven;
}

int run(const GenerateCommand& command) {
  check_outputs({}, {command.output});
  const Model model = generate(command.family, command.nonzeros, command.seed);
  write_model(command.output, model);
  fmt::print("{}: {} rows, {} columns, {} nonzeros\n", report::printable(command.output),
             model.rows(), model.columns(), model.matrix.nonzeros());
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
