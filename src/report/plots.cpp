#include "report/plots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "report/text.hpp"

namespace ritzlp::report {
namespace {

using Runs = std::span<const LabelledRun>;
using Quantity = std::function<double(const IterationRecord&)>;

Spectrum ritz_or_nan(const IterationRecord& record) {
  return record.ritz.value_or(Spectrum{std::nan(""), std::nan("")});
}

double relative_gap(const IterationRecord& record) {
  return std::abs(record.primal_objective - record.dual_objective) /
         (1 + std::abs(record.primal_objective));
}

Series trace(const std::vector<IterationRecord>& records, const Quantity& quantity,
             std::size_t position) {
  Series series{run_colour(position), {}, {}};
  const IterationRecord* previous = nullptr;
  for (const IterationRecord& record : records) {
    const bool switched = previous && previous->preconditioner != record.preconditioner;
    const bool new_fill = previous &&
                          (previous->eta != record.eta || previous->drop != record.drop) &&
                          record.preconditioner == Preconditioner::kCcf;
    if (switched) series.rules.push_back(record.iteration);
    series.points.push_back({static_cast<double>(record.iteration), quantity(record), new_fill});
    previous = &record;
  }
  return series;
}

Chart by_iteration(Runs runs, const char* title, bool logarithmic,
                   std::initializer_list<Quantity> quantities) {
  Chart chart{title, "interior-point iteration", logarithmic, {}};
  for (std::size_t k = 0; k < runs.size(); ++k) {
    for (const Quantity& quantity : quantities) {
      chart.series.push_back(trace(runs[k].run.result.iterations, quantity, k));
    }
  }
  return chart;
}

Chart by_rank(Runs runs, const char* title, double RankLoad::*field, double unit) {
  Chart chart{title, "rank", false, {}};
  for (std::size_t k = 0; k < runs.size(); ++k) {
    Series series{run_colour(k), {}, {}};
    for (const RankLoad& load : runs[k].run.result.ranks) {
      series.points.push_back({static_cast<double>(series.points.size()), load.*field / unit});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

}  // namespace

std::string run_colour(std::size_t position) {
  // Distinguishable with the common forms of colour blindness.
  constexpr std::array kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                   "#e69f00", "#56b4e9", "#332288", "#555555"};
  return kColours[position % kColours.size()];
}

std::vector<Chart> convergence_charts(Runs runs) {
  return {by_iteration(runs, "Primal residual", true, {&IterationRecord::primal_residual}),
          by_iteration(runs, "Dual residual", true, {&IterationRecord::dual_residual}),
          by_iteration(runs, "Relative gap", true, {relative_gap}),
          by_iteration(runs, "Complementarity μ", true, {&IterationRecord::mu})};
}

std::vector<Chart> spectrum_charts(Runs runs) {
  const auto kappa = [](const IterationRecord& record) { return ritz_or_nan(record).kappa(); };
  const auto least = [](const IterationRecord& record) { return ritz_or_nan(record).min; };
  const auto most = [](const IterationRecord& record) { return ritz_or_nan(record).max; };
  return {by_iteration(runs, "Condition estimate κ", true, {kappa}),
          by_iteration(runs, "CG iterations", false, {&IterationRecord::cg_iterations}),
          by_iteration(runs, "Smallest and largest Ritz value", true, {least, most}),
          by_iteration(runs, "Seconds into the solve", false, {&IterationRecord::seconds})};
}

std::vector<Chart> work_charts(Runs runs) {
  const auto actual = [](const IterationRecord& record) { return record.solver_work; };
  const auto predicted = [](const IterationRecord& record) {
    return record.predicted_work.value_or(std::nan(""));
  };
  const auto ratio = [&](const IterationRecord& record) {
    return actual(record) / predicted(record);
  };
  return {by_iteration(runs, "Actual work of set-up and CG, in operations", true, {actual}),
          by_iteration(runs, "Predicted work", true, {predicted}),
          by_iteration(runs, "Actual over predicted work", true, {ratio})};
}

std::vector<Chart> balance_charts(Runs runs) {
  return {by_rank(runs, "Counted operations, millions", &RankLoad::work, 1e6),
          by_rank(runs, "Peak memory, MB", &RankLoad::peak_rss_mb, 1)};
}

std::string to_figure(Runs runs) {
  constexpr int kLine = 18, kMargin = 56;
  const std::vector<Chart> charts = spectrum_charts(runs);
  std::string body;
  for (int k = 0; k < 2; ++k) {
    body += to_svg(charts[k], fmt::format(R"(x="{}" width="{}" height="{}")", k * kChartWidth,
                                          kChartWidth, kChartHeight));
  }
  int y = kChartHeight + kLine;
  for (std::size_t k = 0; k < runs.size(); ++k, y += kLine) {
    body += fmt::format(
        R"(<path d="M{} {}h20" stroke="{}" stroke-width="3"/><text x="{}" y="{}">{}</text>)",
        kMargin, y - 4, run_colour(k), kMargin + 26, y, escape_markup(runs[k].label));
  }
  body += fmt::format(R"(<text x="{}" y="{}">{}</text>)", kMargin, y, kMarksLegend);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="12" fill="#1c2127">)"
      R"(<rect width="{0}" height="{1}" fill="#fff"/>{2}</svg>)"
      "\n",
      2 * kChartWidth, y + kLine / 2, body);
}

}  // namespace ritzlp::report
