// ritzlp audit MODEL: a solve that checks its Ritz values in every iteration.
#include <algorithm>

#include "audit/auditor.hpp"
#include "audit/output.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/job.hpp"
#include "cli/model_input.hpp"
#include "cli/process.hpp"
#include "report/log.hpp"
#include "ritzlp/solve.hpp"

namespace ritzlp::cli {
namespace {

class AuditConsole final : public audit::Auditor {
 public:
  AuditConsole(const report::Log& log, const audit::Limits& limits) : Auditor(limits), log_(log) {}

  void on_message(std::string_view text) override { log_.message(text); }
  void on_iteration(const IterationRecord& /*record*/) override {
    if (findings().size() == 1) log_.message(audit::table_heading());
    log_.message(audit::table_line(findings().back()));
  }
  bool should_stop() override { return stop_requested(); }

 private:
  const report::Log& log_;
};

}  // namespace

int run(const AuditCommand& command) {
  Model model;
  ModelInput input(command.model);
  const auto load = [&](int /*ranks*/) {
    check_outputs({command.model.path}, {command.json, command.options.checkpoint});
    model = input.read_whole();
    audit::check_size(model, command.limits);
  };
  const auto write_unread = [&](Status status) {
    report::Run run{RITZLP_VERSION, report::summarize(command.model.path, {}), command.options, {}};
    run.result.solution.status = status;
    run.seconds = seconds_since_start();
    if (!command.json.empty()) write_text(command.json, audit::to_json(run, {}));
  };
  const Job job(command.petsc_arguments, load, {command.options.time_limit, write_unread});

  const report::Log log(stdout, false);
  report::Run run{
      RITZLP_VERSION, report::summarize(command.model.path, model), command.options, {}};
  job.on_root([&] {
    for (const std::string& warning : input.warnings()) log.message("Warning: " + warning);
    log.model(run.model);
  });

  Options options = command.options;
  options.time_limit = std::max(0.0, options.time_limit - job.from_root(seconds_since_start()));
  std::vector<audit::Finding> findings;
  job.on_all([&] {
    AuditConsole console(log, command.limits);
    run.result = solve(model, options, MPI_COMM_WORLD, &console);
    findings = console.findings();
  });

  job.on_root([&] {
    log.verdict(run.result);
    log.message(audit::summary(findings));
    run.seconds = seconds_since_start();
    if (!command.json.empty()) write_text(command.json, audit::to_json(run, findings));
  });
  job.finish(exit_code(run.result.solution.status));
}

}  // namespace ritzlp::cli
