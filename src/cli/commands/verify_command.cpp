// ritzlp verify MODEL SOLUTION: in one process without MPI, or on all ranks.
#include <fmt/core.h>

#include "cli/job.hpp"
#include "cli/launcher.hpp"
#include "cli/model_input.hpp"
#include "cli/process.hpp"
#include "model/basis_status.hpp"
#include "parallel_io/read_solution_parts.hpp"
#include "report/text.hpp"
#include "ritzlp/basis.hpp"
#include "solver/verify_parts.hpp"

namespace ritzlp::cli {
namespace {

void print_warnings(const ModelInput& input) {
  for (const std::string& text : input.warnings()) {
    fmt::print("Warning: {}\n", report::printable(text));
  }
}

void print_verdict(const Verdict& verdict, const Solution& solution, bool is_vertex) {
  if (!verdict.accepted) return fmt::print("Rejected: {}\n", report::printable(verdict.reason));
  fmt::print("Accepted: {}{}", to_string(solution.status), is_vertex ? " vertex" : "");
  if (solution.status == Status::kOptimal) {
    fmt::print(", objective {:.12g}; primal {:.1e}, dual {:.1e}, gap {:.1e}", solution.objective,
               verdict.primal_residual, verdict.dual_residual, verdict.gap);
  }
  fmt::print("\n");
}

int run_alone(const VerifyCommand& command) {
  ModelInput input(command.model);
  const Model model = input.read_whole();
  print_warnings(input);
  const Solution solution = read_solution(command.solution, model);
  const bool is_vertex = has_basis(solution);
  const Verdict verdict = (is_vertex ? verify_basis : verify)(model, solution, command.tolerance);
  print_verdict(verdict, solution, is_vertex);
  return verdict.accepted ? kProven : kFailure;
}

}  // namespace

int run(const VerifyCommand& command) {
  if (!command.all_ranks && !has_identical_copies())
    return is_spare_copy() ? 0 : run_alone(command);
  ModelInput input(command.model);
  const Job job({}, [&](int ranks) { input.open(ranks, command.all_ranks); });
  release_stop_signals();
  Verdict verdict;
  job.on_all([&] {
    Team team(MPI_COMM_WORLD);
    const ModelPart part = input.read_part(team);
    print_warnings(input);
    const Solution solution = read_solution(team, command.solution, part);
    const bool is_vertex = has_basis(team, solution);
    verdict = verify_parts(team, part, solution, command.tolerance);
    if (team.is_root()) print_verdict(verdict, solution, is_vertex);
  });
  job.finish(verdict.accepted ? kProven : kFailure);
}

}  // namespace ritzlp::cli
