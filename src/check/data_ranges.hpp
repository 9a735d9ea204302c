// The ranges of a model's numbers, for the head of the log.
#pragma once

#include <string>
#include <vector>

#include "check/data_scale.hpp"

namespace ritzlp {

// Collective. One line with the ranges of the entries, costs, sides and bounds. Then one for each
// of these that spreads so widely that it costs time, which names the lines at its ends.
std::vector<std::string> describe_ranges(const LocalModel& local, const DataScale& scale);

}  // namespace ritzlp
