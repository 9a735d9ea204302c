// CBC's command line, as PuLP, Pyomo and linopy send it.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ritzlp::cbc {

struct Request {
  std::string model, solution;
  bool solve = false;  // false for a version probe
  bool print_rows = false, print_zeros = false;
  std::optional<int> threads;
  std::vector<std::string> options;  // for ritzlp
  std::vector<std::string> notes;    // for the log
};

// A keyword may have dashes or none, any letter case, CBC's abbreviations, and its value after a
// space or '='. Throws InputError for an unknown one, since it might have changed the answer.
Request parse_request(const std::vector<std::string>& arguments);

}  // namespace ritzlp::cbc
