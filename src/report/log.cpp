#include "report/log.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/explanation.hpp"
#include "report/text.hpp"

namespace ritzlp::report {

// A log that cannot be written is no reason to lose a solve, so failures are ignored.
Log::Log(std::FILE* stream, bool quiet)
    : sink_([stream](const std::string& text) {
        std::fwrite(text.data(), 1, text.size(), stream);
        std::fflush(stream);
      }),
      quiet_(quiet) {}

void Log::write(std::string_view line) const { sink_(printable(line) + '\n'); }

void Log::message(std::string_view text) const {
  if (quiet_) return;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    write(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  write(text);
}

void Log::model(const ModelSummary& model) const {
  message(fmt::format("{} {}: {} rows, {} columns, {} nonzeros",
                      model.sense == Sense::kMinimize ? "Minimizing" : "Maximizing",
                      printable(model.title()), model.rows, model.columns, model.nonzeros));
}

void Log::iteration(const IterationRecord& record, double solve_start) {
  if (!has_heading_) {
    message(fmt::format("\n{:>4} {:>16} {:>16} {:>8} {:>8} {:>8}  {:<9} {:>5} {:>6} {:>8} {:>8}",
                        "iter", "primal objective", "dual objective", "primal", "dual", "mu",
                        "precond", "eta", "cg", "kappa", "seconds"));
    has_heading_ = true;
  }
  const bool has_fill = record.preconditioner == Preconditioner::kCcf && !record.complete;
  message(
      fmt::format("{:4} {:16.8e} {:16.8e} {:8.1e} {:8.1e} {:8.1e}  {:<9} {:>5} {:6} {:>8} {:8.2f}",
                  record.iteration, record.primal_objective, record.dual_objective,
                  record.primal_residual, record.dual_residual, record.mu,
                  record.complete ? "complete" : to_string(record.preconditioner),
                  has_fill ? std::to_string(record.eta) : "-", record.cg_iterations,
                  record.ritz ? fmt::format("{:.1e}", record.ritz->kappa()) : "-",
                  solve_start + record.seconds));
  if (!record.note.empty()) message("     " + record.note);
}

void Log::verdict(const Result& result) const {
  const Status status = result.solution.status;
  const bool has_point = status != Status::kInfeasible && status != Status::kUnbounded;
  message("");
  std::string line = fmt::format("Status: {}", to_string(status));
  if (has_point) {
    line += fmt::format(", objective {:.12g}", result.solution.objective);
    if (status != Status::kOptimal) line += " (not optimal)";
  }
  write(line);
  if (has_point) {
    message(fmt::format("Residuals: primal {:.1e}, dual {:.1e}, gap {:.1e}", result.primal_residual,
                        result.dual_residual, result.gap));
  }
  if (status != Status::kInfeasible) {
    message(
        fmt::format("Largest violation: {:.1e}, in the model's units", result.largest_violation));
  }
  line = fmt::format("Iterations: {} interior point, {} CG", result.ipm_iterations,
                     result.cg_iterations);
  if (result.switch_iteration) line += fmt::format("; splitting from {}", *result.switch_iteration);
  if (result.resumed_from) line += fmt::format("; resumed after {}", *result.resumed_from);
  message(line);
}

void Log::explanation(const Result& result) const {
  constexpr std::size_t kMostLines = 8;
  const std::vector<Listing> listings = describe_explanation(result, kMostLines);
  for (const Listing& listing : listings) {
    message('\n' + listing.heading);
    for (const auto& [figure, text] : listing.lines) {
      message(fmt::format("{:>11}  {}", figure, printable(text)));
    }
  }
  if (!listings.empty()) message("");
}

void Log::phases(const Run& run) const {
  double largest = 0.0, total = 0.0;
  for (const RankLoad& load : run.result.ranks) {
    largest = std::max(largest, load.peak_rss_mb);
    total += load.peak_rss_mb;
  }
  message(
      fmt::format("Peak memory: {:.0f} MB on the largest rank, {:.0f} MB on all", largest, total));
  message("\nTime by phase, in seconds:");
  for (const PhaseTime& phase : run.result.phases) {
    message(fmt::format("  {:<20} {:9.3f} {:5.1f}%", phase.name, phase.seconds,
                        100 * phase.seconds / run.seconds));
  }
  message(fmt::format("  {:<20} {:9.3f}", "total", run.seconds));
}

}  // namespace ritzlp::report
