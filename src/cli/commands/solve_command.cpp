// ritzlp MODEL: read, solve, write.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/job.hpp"
#include "cli/model_input.hpp"
#include "cli/process.hpp"
#include "comm/profile.hpp"
#include "io/solution/solution_reader.hpp"
#include "model/hessian.hpp"
#include "parallel_io/write_parts.hpp"
#include "report/log.hpp"
#include "report/page.hpp"
#include "ritzlp/io.hpp"
#include "solver/verify_parts.hpp"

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

// A warning is shown under --quiet too.
void warn(const SolveCommand& command, const std::string& text) {
  report::Log(command.quiet ? stderr : stdout, false).message("Warning: " + text);
}

// Whether the solution is to be written. Where its file is the start's, it must not replace a
// better answer. A start that states no status counts as an optimum.
bool may_write_solution(const SolveCommand& command, std::optional<Status> start_status,
                        const Result& result) {
  const Status status = result.solution.status;
  if (status == Status::kOptimal || !would_overwrite(command.solution, command.start)) return true;
  const bool has_news = report::is_proven(status) || !result.iterations.empty();
  if (has_news && start_status.value_or(Status::kOptimal) != Status::kOptimal) return true;
  warn(command, fmt::format("the status is {}, so {} still holds the start, not this run's result",
                            to_string(status), command.solution));
  return false;
}

void write_record(const SolveCommand& command, report::Run& run, const Stopwatch& writing,
                  Outputs& outputs) {
  run.result.phases.push_back({"write", writing.seconds()});
  run.seconds = seconds_since_start();
  outputs.attempt(command.json, [&] { write_text(command.json, report::to_json(run)); });
  outputs.attempt(command.report, [&] {
    const report::LabelledRun labelled{run.model.title(), run};
    write_text(command.report, report::to_page({&labelled, 1}));
  });
}

// The outputs of a run that ends before it has its model.
void write_unread(const SolveCommand& command, Status status) {
  const Stopwatch writing;
  report::Run run{RITZLP_VERSION, report::summarize(command.model.path, {}), command.options, {}};
  run.result.solution.status = status;
  Outputs outputs;
  if (may_write_solution(command, std::nullopt, run.result)) {
    outputs.attempt(command.solution,
                    [&] { write_solution(command.solution, {}, run.result.solution); });
  }
  write_record(command, run, writing, outputs);
  outputs.throw_if_failed();
}

// The status and the exit code do not show these.
void warn_of_what_is_missing(const SolveCommand& command, const Result& result, bool is_vertex,
                             bool has_ranges) {
  const Status status = result.solution.status;
  const bool has_crossover = std::ranges::count(result.phases, "crossover", &PhaseTime::name) > 0;
  if (!is_vertex && !command.basis.empty()) {
    warn(command, fmt::format("there is no basis, so {} is not written", command.basis));
  } else if (!is_vertex && has_crossover && status == Status::kOptimal) {
    warn(command, "the solution is optimal, but no vertex");
  } else if (is_vertex && command.options.ranging && !has_ranges) {
    warn(command, "the solution has no ranges");
  }
  if (command.options.iis && status == Status::kInfeasible && !result.is_irreducible) {
    warn(command, "the infeasible subset may not be irreducible");
  }
}

// Collective. Also adds to `result` the memory that this took.
void write_answer(const SolveCommand& command, const ModelPart& part,
                  std::optional<Status> start_status, Result& result, Outputs& outputs) {
  Team team(MPI_COMM_WORLD);
  Solution& solution = result.solution;
  const bool is_vertex = has_basis(team, solution);
  const bool has_ranges = team.max(solution.cost_lower.empty() ? 0 : 1) > 0;
  if (team.is_root()) warn_of_what_is_missing(command, result, is_vertex, has_ranges);
  if (team.ask_root([&] { return may_write_solution(command, start_status, result); })) {
    outputs.attempt(command.solution,
                    [&] { write_solution(team, command.solution, part, solution); });
  }
  if (is_vertex) {
    outputs.attempt(command.basis, [&] { write_basis(team, command.basis, part, solution); });
  }
  if (solution.status == Status::kInfeasible) {
    outputs.attempt(command.iis, [&] { write_iis(team, command.iis, part, solution); });
  } else if (!command.iis.empty() && team.is_root()) {
    warn(command, fmt::format("the status is not infeasible, so {} is not written", command.iis));
  }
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
  std::optional<Status> start_status;
  const auto load = [&](int ranks) {
    check_outputs({command.model.path}, {command.solution, command.basis, command.iis, command.json,
                                         command.report, command.options.checkpoint});
    if (!command.start.empty()) {
      // The solution may replace the start, as in a series of solves.
      check_outputs({command.start}, {command.basis, command.iis, command.json, command.report,
                                      command.options.checkpoint});
      StartFile file = read_start_file(command.start);
      options.start = std::make_shared<Start>(std::move(file.start));
      start_status = file.status;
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
    if (command.vertex_if_linear && team.max(is_quadratic(part) ? 1 : 0) == 0) {
      run.options.crossover = options.crossover = true;
    }
  };
  job.read_on_all(read, early_end);
  const double read_seconds = job.seconds_since_then();

  report::Log log(stdout, command.quiet);
  if (job.is_root()) {
    log.message(fmt::format("ritzlp {} on {} rank{}", run.version, job.ranks(),
                            job.ranks() == 1 ? "" : "s"));
    for (const std::string& warning : input.warnings()) warn(command, warning);
    log.model(run.model);
  }

  const double solve_start = job.from_root(seconds_since_start());
  options.time_limit = std::max(0.0, options.time_limit - solve_start);
  Console console(log, solve_start);
  job.on_all([&] { run.result = solve_distributed(part, options, MPI_COMM_WORLD, &console); });

  if (job.is_root()) {
    log.verdict(run.result);
    log.explanation(run.result);
  }
  const Stopwatch writing;
  Outputs outputs;
  job.on_all([&] { write_answer(command, part, start_status, run.result, outputs); });
  job.on_root([&] {
    // Reading overlaps the start-up; it is charged only with what remained.
    run.result.phases.insert(run.result.phases.begin(),
                             {{"start-up", job.started()}, {"read", read_seconds}});
    write_record(command, run, writing, outputs);
    log.phases(run);
    outputs.throw_if_failed();
  });
  job.finish(exit_code(run.result.solution.status));
}

}  // namespace ritzlp::cli
