// Runs the ritzlp that lies beside this program, on RITZLP_RANKS ranks: see runtime/launcher.hpp.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ritzlp::cbc {

// Passes each line of standard output to `on_line`, and stop signals to the job. Returns its exit
// code, or 1 if it was killed. Throws InputError if it could not start.
int launch_ritzlp(const std::vector<std::string>& arguments,
                  const std::function<void(std::string_view)>& on_line);

}  // namespace ritzlp::cbc
