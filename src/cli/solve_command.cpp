// ritzlp MODEL: read, solve, write.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/job.hpp"
#include "cli/model_input.hpp"
#include "cli/process.hpp"
#include "parallel/profile.hpp"
#include "parallel_io/write_parts.hpp"
#include "parts/judge.hpp"
#include "report/log.hpp"
#include "report/page.hpp"
#include "ritzlp/io.hpp"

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

void write_record(const SolveCommand& command, report::Run& run, const Stopwatch& writing) {
  run.result.phases.push_back({"write", writing.seconds()});
  run.seconds = seconds_since_start();
  if (!command.json.empty()) write_text(command.json, report::to_json(run));
  if (!command.report.empty()) {
    const report::LabelledRun labelled{run.model.title(), run};
    write_text(command.report, report::to_page({&labelled, 1}));
  }
}

// The outputs of a run that ends before it has its model.
void write_unread(const SolveCommand& command, Status status) {
  const Stopwatch writing;
  report::Run run{RITZLP_VERSION, report::summarize(command.model.path, {}), command.options, {}};
  run.result.solution.status = status;
  if (!command.solution.empty()) write_solution(command.solution, {}, run.result.solution);
  write_record(command, run, writing);
}

// Also under --quiet: the status and the exit code do not show that a vertex is missing.
void warn_of_no_vertex(const SolveCommand& command, Status status) {
  const report::Log log(command.quiet ? stderr : stdout, false);
  if (!command.basis.empty()) {
    log.message(fmt::format("Warning: there is no basis, so {} is not written", command.basis));
  } else if (command.options.crossover && status == Status::kOptimal) {
    log.message("Warning: the solution is optimal, but no vertex");
  }
}

// Collective. Also adds to `result` the memory that this took.
void write_answer(const SolveCommand& command, const ModelPart& part, Result& result) {
  Team team(MPI_COMM_WORLD);
  Solution& solution = result.solution;
  const bool is_vertex = has_basis(team, solution);
  if (!is_vertex && team.is_root()) warn_of_no_vertex(command, solution.status);
  if (!command.solution.empty()) write_solution(team, command.solution, part, solution);
  if (!command.basis.empty() && is_vertex) write_basis(team, command.basis, part, solution);
  // The record tells a vertex by its statuses, of which rank 0's part may have none.
  if (is_vertex) solution.row_basis = {BasisStatus::kBasic};
  const std::vector<double> peaks = team.gather_all(peak_rss_mb());
  for (std::size_t rank = 0; rank < result.ranks.size(); ++rank) {
    result.ranks[rank].peak_rss_mb = peaks[rank];
  }
}

}  // namespace

int run(const SolveCommand& command) {
  ModelInput input(command.model);
  Options options = command.options;
  const auto load = [&](int ranks) {
    check_outputs({command.model.path}, {command.solution, command.basis, command.json,
                                         command.report, command.options.checkpoint});
    if (!command.start.empty()) {
      // The solution may replace the start, as in a series of solves.
      check_outputs({command.start},
                    {command.basis, command.json, command.report, command.options.checkpoint});
      options.start = std::make_shared<Start>(read_start(command.start));
    }
    input.open(ranks, command.options.all_ranks);
  };
  const EarlyEnd early_end{command.options.time_limit,
                           [&](Status status) { write_unread(command, status); }};
  const Job job(command.petsc_arguments, load, early_end);

  ModelPart part;
  report::Run run{RITZLP_VERSION, {}, command.options, {}};
  const auto read = [&](Team& team) {
    part = input.read_part(team);
    run.model = summarize(team, command.model.path, part);
  };
  job.read_on_all(read, early_end);
  const double read_seconds = job.seconds_since_then();

  report::Log log(stdout, command.quiet);
  if (job.is_root()) {
    log.message(fmt::format("ritzlp {} on {} rank{}", run.version, job.ranks(),
                            job.ranks() == 1 ? "" : "s"));
    const report::Log warning_log(command.quiet ? stderr : stdout, false);
    for (const std::string& warning : input.warnings()) warning_log.message("Warning: " + warning);
    log.model(run.model);
  }

  const double solve_start = job.from_root(seconds_since_start());
  options.time_limit = std::max(0.0, options.time_limit - solve_start);
  Console console(log, solve_start);
  job.on_all([&] { run.result = solve_distributed(part, options, MPI_COMM_WORLD, &console); });

  if (job.is_root()) log.verdict(run.result);
  const Stopwatch writing;
  job.on_all([&] { write_answer(command, part, run.result); });
  job.on_root([&] {
    // Reading overlaps the start-up; it is charged only with what remained.
    run.result.phases.insert(run.result.phases.begin(),
                             {{"start-up", job.started()}, {"read", read_seconds}});
    write_record(command, run, writing);
    log.phases(run);
  });
  job.finish(exit_code(run.result.solution.status));
}

}  // namespace ritzlp::cli
