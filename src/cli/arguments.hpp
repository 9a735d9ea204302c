// The command line.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace ritzlp::cli {

// `arguments` excludes the program's name. Touches no file, so all ranks reach the same result.
// Throws InputError.
Command parse_arguments(const std::vector<std::string>& arguments);

}  // namespace ritzlp::cli
