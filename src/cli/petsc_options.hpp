// The solver sets up its own KSP and PC, so most of PETSc's options for those cannot apply.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::cli {

// Takes such options out of PETSc's database, however they came there, and returns a sentence about
// each. Those that only observe a solve stay. Call once PETSc has started.
std::vector<std::string> remove_overridden_options();

}  // namespace ritzlp::cli
