// ritzlp MODEL: read, solve, write.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/job.hpp"
#include "cli/process.hpp"
#include "model/basis_status.hpp"
#include "parallel/profile.hpp"
#include "report/log.hpp"
#include "report/page.hpp"
#include "ritzlp/io.hpp"
#include "ritzlp/solve.hpp"

namespace ritzlp::cli {
namespace {

class Console : public Observer {
 public:
  Console(report::Log& log, double solve_start) : log_(log), solve_start_(solve_start) {}

  void on_message(std::string_view text) override { log_.message(text); }
  void on_iteration(const IterationRecord& record) override {
    log_.iteration(record, solve_start_);
  }
  bool should_stop() override { return stop_requested(); }

 private:
  report::Log& log_;
  double solve_start_;
};

// Writes the outputs, and completes `run` with the time and memory that the solution's file took.
void write_outputs(const SolveCommand& command, const Model& model, report::Run& run) {
  const double write_start = seconds_since_start();
  Solution& solution = run.result.solution;
  if (!command.solution.empty()) write_solution(command.solution, model, solution);
  if (!command.basis.empty() && has_basis(solution)) write_basis(command.basis, model, solution);
  run.seconds = seconds_since_start();
  run.result.phases.push_back({"write", run.seconds - write_start});
  if (!run.result.ranks.empty()) {
    double& peak = run.result.ranks.front().peak_rss_mb;
    peak = std::max(peak, peak_rss_mb());
  }
  if (!command.json.empty()) write_text(command.json, report::to_json(run));
  if (!command.report.empty()) {
    const report::LabelledRun labelled{run.model.title(), run};
    write_text(command.report, report::to_page({&labelled, 1}));
  }
}

// Also under --quiet: the status and the exit code do not show that a vertex is missing.
void warn_if_no_vertex(const SolveCommand& command, const Solution& solution) {
  if (has_basis(solution)) return;
  const report::Log log(command.quiet ? stderr : stdout, false);
  if (!command.basis.empty()) {
    log.message(fmt::format("Warning: there is no basis, so {} is not written", command.basis));
  } else if (command.options.crossover && solution.status == Status::kOptimal) {
    log.message("Warning: the solution is optimal, but no vertex");
  }
}

}  // namespace

int run(const SolveCommand& command) {
  Model model;
  Options options = command.options;
  std::vector<std::string> warnings;
  const auto load = [&] {
    check_outputs({command.model.path}, {command.solution, command.basis, command.json,
                                         command.report, command.options.checkpoint});
    if (!command.start.empty()) {
      // The solution may replace the start, as in a series of solves.
      check_outputs({command.start},
                    {command.basis, command.json, command.report, command.options.checkpoint});
      options.start = std::make_shared<Start>(read_start(command.start));
    }
    model = load_model(command.model, [&](const std::string& text) { warnings.push_back(text); });
  };
  const auto write_unread = [&](Status status) {
    report::Run run{RITZLP_VERSION, report::summarize(command.model.path, {}), command.options, {}};
    run.result.solution.status = status;
    write_outputs(command, {}, run);
  };
  const Job job(command.petsc_arguments, load, {command.options.time_limit, write_unread});

  report::Log log(stdout, command.quiet);
  report::Run run{
      RITZLP_VERSION, report::summarize(command.model.path, model), command.options, {}};
  if (job.is_root()) {
    log.message(fmt::format("ritzlp {} on {} rank{}", run.version, job.ranks(),
                            job.ranks() == 1 ? "" : "s"));
    const report::Log warning_log(command.quiet ? stderr : stdout, false);
    for (const std::string& warning : warnings) warning_log.message("Warning: " + warning);
    log.model(run.model);
  }

  const double solve_start = job.from_root(seconds_since_start());
  options.time_limit = std::max(0.0, options.time_limit - solve_start);
  Console console(log, solve_start);
  job.on_all([&] { run.result = solve(model, options, MPI_COMM_WORLD, &console); });

  job.on_root([&] {
    log.verdict(run.result);
    warn_if_no_vertex(command, run.result.solution);
    // Reading overlaps the start-up; it is charged only with what remained.
    run.result.phases.insert(run.result.phases.begin(),
                             {{"start-up", job.started()}, {"read", solve_start - job.started()}});
    write_outputs(command, model, run);
    log.phases(run);
  });
  job.finish(exit_code(run.result.solution.status));
}

}  // namespace ritzlp::cli
