#include "report/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "report/explanation.hpp"
#include "report/text.hpp"

namespace ritzlp::report {
namespace {

using Runs = std::span<const LabelledRun>;

// The policy is a second line of defence behind escape_markup().
constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 15px/1.45 sans-serif; color: #1c2127; background: #fff; max-width: 1040px;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h2 { margin-top: 1.6em; border-bottom: 1px solid #c9ced4; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
          gap: 1em; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: break-word; }
th, td { padding: .2em 1.4em .2em 0; text-align: left; vertical-align: top;
         border-bottom: 1px solid #e2e5e9; }
th { color: #4a525c; }
.figure { text-align: right; white-space: nowrap; }
td > .bar { vertical-align: middle; }
.bar { display: inline-block; height: .75em; margin-right: .5em; }
.proven { color: #11713a; }
.unproven { color: #b3261e; }
summary { cursor: pointer; margin: .5em 0; }
</style>
)";

std::string bar(std::size_t position, double pixels) {
  return fmt::format(R"(<span class="bar" style="background:{};width:{:.0f}px"></span>)",
                     run_colour(position), pixels);
}

std::string key(Runs runs, std::size_t position) {
  constexpr double kSwatch = 12;
  return bar(position, kSwatch) + escape_markup(runs[position].label);
}

std::string table(const std::string& rows) {
  return "<div class=\"scroll\"><table>\n" + rows + "</table></div>\n";
}

// The heading of a table with a column for each run.
std::string run_headings(Runs runs) {
  std::string row = "<tr><th></th>";
  for (std::size_t k = 0; k < runs.size(); ++k) row += "<th>" + key(runs, k) + "</th>";
  return row + "</tr>\n";
}

std::string status_markup(const Run& run) {
  const Status status = run.result.solution.status;
  return fmt::format(R"(<b class="{}">{}</b>)", is_proven(status) ? "proven" : "unproven",
                     to_string(status));
}

std::string objective_text(const Run& run) {
  const Solution& solution = run.result.solution;
  if (solution.status == Status::kInfeasible || solution.status == Status::kUnbounded) {
    return "none";
  }
  return fmt::format("{:.12g}{}", solution.objective,
                     solution.status == Status::kOptimal ? "" : " (not optimal)");
}

std::string verdicts(Runs runs) {
  std::string rows = run_headings(runs);
  const auto add = [&](const char* name, const std::function<std::string(const Run&)>& cell) {
    rows += fmt::format("<tr><th>{}</th>", name);
    for (const LabelledRun& each : runs) rows += "<td>" + cell(each.run) + "</td>";
    rows += "</tr>\n";
  };
  add("Status", status_markup);
  add("Objective", objective_text);
  add("Primal, dual, gap", [](const Run& run) {
    return fmt::format("{:.1e}, {:.1e}, {:.1e}", run.result.primal_residual,
                       run.result.dual_residual, run.result.gap);
  });
  add("Model", [](const Run& run) { return escape_markup(run.model.title()); });
  add("Rows, columns, nonzeros", [](const Run& run) {
    return fmt::format("{}, {}, {}", run.model.rows, run.model.columns, run.model.nonzeros);
  });
  add("Iterations", [](const Run& run) {
    return fmt::format("{} interior point, {} CG", run.result.ipm_iterations,
                       run.result.cg_iterations);
  });
  add("Ranks", [](const Run& run) { return std::to_string(run.result.ranks.size()); });
  add("Seconds", [](const Run& run) { return fmt::format("{:.2f}", run.seconds); });
  add("Version", [](const Run& run) { return escape_markup(run.version); });
  return table(rows);
}

std::string methods(Runs runs) {
  std::string rows;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const Options& options = runs[k].run.options;
    const std::optional<int>& first = runs[k].run.result.switch_iteration;
    rows +=
        fmt::format("<tr><th>{}</th><td>{}, {}, η = {}; {}</td></tr>\n", key(runs, k),
                    to_string(options.preconditioner), to_string(options.heuristic), options.eta,
                    first ? fmt::format("splitting from iteration {}", *first) : "no splitting");
  }
  return table(rows);
}

std::string markup_of(const Listing& listing) {
  std::string rows;
  for (const auto& [figure, text] : listing.lines) {
    rows += fmt::format("<tr><th class=\"figure\">{}</th><td>{}</td></tr>\n", escape_markup(figure),
                        escape_markup(text));
  }
  return "<p>" + escape_markup(listing.heading) + "</p>\n" + (rows.empty() ? "" : table(rows));
}

// A section with the text of each run that has one, or nothing.
std::string section_by_run(const char* title, Runs runs,
                           const std::function<std::string(const Result&)>& text_of) {
  std::string html;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const std::string text = text_of(runs[k].run.result);
    if (!text.empty()) html += (runs.size() > 1 ? "<h3>" + key(runs, k) + "</h3>\n" : "") + text;
  }
  return html.empty() ? html : fmt::format("<h2>{}</h2>\n{}", title, html);
}

std::string explanation(const Result& result) {
  constexpr std::size_t kMostLines = 12;
  std::string html;
  for (const Listing& listing : describe_explanation(result, kMostLines))
    html += markup_of(listing);
  return html;
}

std::string data_ranges(const Result& result) {
  std::string rows;
  for (const DataRange& range : result.data_ranges) {
    if (range.greatest == 0) continue;
    rows += fmt::format("<tr><th>{}</th><td>{:.1e}</td><td>{:.1e}</td></tr>\n",
                        escape_markup(range.kind), range.least, range.greatest);
  }
  return rows.empty() ? rows : table("<tr><th></th><th>Least</th><th>Greatest</th></tr>\n" + rows);
}

// A record of release 0.2 has neither the ranges nor the violations.
std::string violations(const Result& result) {
  const bool is_known =
      !result.data_ranges.empty() && result.solution.status != Status::kInfeasible;
  return is_known ? markup_of(describe_violations(result)) : "";
}

// One point, or a line that stays at zero, shows nothing.
bool is_worth_drawing(const Chart& chart) {
  return std::ranges::any_of(chart.series, [](const Series& series) {
    return std::ranges::count_if(series.points, [](const Point& point) { return point.y > 0; }) > 1;
  });
}

std::string grid(const std::vector<Chart>& charts) {
  std::string html;
  for (const Chart& chart : charts) html += is_worth_drawing(chart) ? to_svg(chart) : "";
  return html.empty() ? html : "<div class=\"charts\">\n" + html + "</div>\n";
}

// A record of the first release has only the iterations' notes.
std::vector<DecisionRecord> decisions_of(const Result& result) {
  if (!result.decisions.empty()) return result.decisions;
  std::vector<DecisionRecord> all;
  for (const IterationRecord& record : result.iterations) {
    if (record.note.empty()) continue;
    all.push_back({record.iteration, false, record.note, std::nullopt});
  }
  return all;
}

std::string decisions(Runs runs) {
  std::string html;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    std::string rows;
    for (const DecisionRecord& decision : decisions_of(runs[k].run.result)) {
      rows += fmt::format("<tr><th>{} {}</th><td>{}</td></tr>\n",
                          decision.mid_iteration ? "during" : "after", decision.iteration,
                          escape_markup(decision.reason));
    }
    if (rows.empty()) continue;
    html += fmt::format("<details{}><summary>{}: decisions by iteration</summary>{}</details>\n",
                        runs.size() == 1 ? " open" : "", key(runs, k), table(rows));
  }
  return html;
}

double seconds_in(const Run& run, const std::string& phase_name) {
  double seconds = 0.0;
  for (const PhaseTime& phase : run.result.phases) {
    if (phase.name == phase_name) seconds += phase.seconds;
  }
  return seconds;
}

std::string phase_times(Runs runs) {
  std::vector<std::string> names;
  double longest = 0.0;
  for (const LabelledRun& each : runs) {
    for (const PhaseTime& phase : each.run.result.phases) {
      if (std::count(names.begin(), names.end(), phase.name) == 0) names.push_back(phase.name);
      longest = std::max(longest, seconds_in(each.run, phase.name));
    }
  }
  const double longest_bar = 600.0 / static_cast<double>(runs.size() + 1);
  std::string rows = run_headings(runs);
  for (const std::string& name : names) {
    rows += "<tr><th>" + escape_markup(name) + "</th>";
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const double seconds = seconds_in(runs[k].run, name);
      rows += fmt::format("<td>{}{:.3f}&nbsp;s</td>",
                          bar(k, seconds > 0 ? longest_bar * seconds / longest : 0), seconds);
    }
    rows += "</tr>\n";
  }
  return table(rows);
}

std::string rank_loads(Runs runs) {
  std::string html;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const std::vector<RankLoad>& ranks = runs[k].run.result.ranks;
    std::string rows =
        "<tr><th>Rank</th><th>Rows</th><th>Columns</th><th>Nonzeros</th><th>Operations</th>"
        "<th>Messages</th><th>MB sent</th><th>Reductions</th><th>Peak MB</th></tr>\n";
    double busiest = 0.0, total = 0.0;
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
      const RankLoad& load = ranks[rank];
      busiest = std::max(busiest, load.work);
      total += load.work;
      rows += fmt::format(
          "<tr><th>{}</th><td>{}</td><td>{}</td><td>{}</td><td>{:.3g}</td><td>{}</td>"
          "<td>{:.1f}</td><td>{}</td><td>{:.0f}</td></tr>\n",
          rank, load.rows, load.columns, load.nonzeros, load.work, load.messages,
          static_cast<double>(load.message_bytes) / 1e6, load.reductions, load.peak_rss_mb);
    }
    const double imbalance = total > 0 ? busiest * static_cast<double>(ranks.size()) / total : 1;
    html += fmt::format(
        "<details><summary>{}: the busiest rank has {:.2f}× the mean work</summary>{}</details>\n",
        key(runs, k), imbalance, table(rows));
  }
  return html;
}

}  // namespace

std::string to_page(Runs runs) {
  const std::string title = runs.size() == 1
                                ? "ritzlp: " + escape_markup(runs.front().run.model.title())
                                : fmt::format("ritzlp: {} runs", runs.size());
  std::string html = kHead;
  html += fmt::format("<title>{0}</title>\n</head>\n<body>\n<h1>{0}</h1>\n", title);
  html += verdicts(runs);
  html += section_by_run("Why there is no optimum", runs, explanation);
  html += section_by_run("The sizes of the model's numbers", runs, data_ranges);
  if (const std::string charts = grid(convergence_charts(runs)); !charts.empty()) {
    html += "<h2>Convergence</h2>\n" + charts;
  }
  html += section_by_run("Violations", runs, violations);
  std::vector<Chart> charts = spectrum_charts(runs);
  std::ranges::move(work_charts(runs), std::back_inserter(charts));
  html += "<h2>Preconditioning</h2>\n" + methods(runs);
  if (const std::string drawn = grid(charts); !drawn.empty()) {
    html += fmt::format("<p>{}</p>\n{}", kMarksLegend, drawn);
  }
  html += decisions(runs);
  html += "<h2>Time by phase</h2>\n" + phase_times(runs);
  html += "<h2>Balance across ranks</h2>\n" + grid(balance_charts(runs)) + rank_loads(runs);
  return html + "</body>\n</html>\n";
}

}  // namespace ritzlp::report
