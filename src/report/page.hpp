// The HTML report.
#pragma once

#include <span>
#include <string>

#include "report/plots.hpp"

namespace ritzlp::report {

// One page about one or more runs. It loads nothing and has no script.
std::string to_page(std::span<const LabelledRun> runs);

}  // namespace ritzlp::report
