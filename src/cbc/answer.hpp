// ritzlp's solution, in the words and layout that CBC's callers parse.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cbc/request.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp::cbc {

struct Answer {
  Solution solution;  // a vector that ritzlp did not give is zero
  std::vector<std::string> column_names, row_names;
};

// Reads the JSON of `ritzlp --solution`. Throws RuntimeError.
Answer read_answer(const std::string& path);

void write_solution_file(std::ostream& file, const Answer& answer, const Request& request);

// The end of the log.
std::string closing_lines(const Solution& solution);

}  // namespace ritzlp::cbc
