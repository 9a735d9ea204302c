// An error that only some ranks know of.
#pragma once

#include <exception>

#include "comm/team.hpp"

namespace ritzlp {

// Returns if every rank has thrown `error`. Otherwise the others wait in an exchange that will
// never complete, so it prints one line and ends the job. Call it before any collective destructor.
void abort_if_alone(const Team& team, const std::exception& error);

}  // namespace ritzlp
