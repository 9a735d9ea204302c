// An explanation in words, for the log and the page alike.
#pragma once

#include <string>
#include <vector>

#include "ritzlp/result.hpp"

namespace ritzlp::report {

// A sentence, and the lines of the table that it introduces. Names are as the user gave them.
struct Listing {
  struct Line {
    std::string figure, text;
  };
  std::string heading;
  std::vector<Line> lines;
};

// Empty if the result has no explanation. Each table has at most `most_lines`.
std::vector<Listing> describe_explanation(const Result& result, std::size_t most_lines);

Listing describe_violations(const Result& result);

}  // namespace ritzlp::report
