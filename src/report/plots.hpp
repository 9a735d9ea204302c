// The charts of one or more runs, overlaid, each run in its own colour.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/chart.hpp"
#include "report/run.hpp"

namespace ritzlp::report {

struct LabelledRun {
  std::string label;
  Run run;
};

inline constexpr const char* kMarksLegend =
    "A dashed line marks a change of preconditioner, a ring a change of fill.";

std::string run_colour(std::size_t position);

std::vector<Chart> convergence_charts(std::span<const LabelledRun> runs);
// The first two are kappa and the CG iterations.
std::vector<Chart> spectrum_charts(std::span<const LabelledRun> runs);
std::vector<Chart> work_charts(std::span<const LabelledRun> runs);
std::vector<Chart> balance_charts(std::span<const LabelledRun> runs);

// An SVG image of kappa and the CG iterations, with a legend.
std::string to_figure(std::span<const LabelledRun> runs);

}  // namespace ritzlp::report
