// The ranges of a model's numbers, for the head of the log.
#pragma once

#include <string>
#include <vector>

#include "check/data_scale.hpp"
#include "ritzlp/explanation.hpp"

namespace ritzlp {

struct RangeSurvey {
  std::vector<DataRange> ranges;
  // One line with all of them. Then one for each that spreads so widely that it costs time, which
  // names the rows or columns at its ends.
  std::vector<std::string> lines{"Ranges:"};
};

// Collective.
RangeSurvey survey_ranges(const LocalModel& local, const DataScale& scale);

}  // namespace ritzlp
