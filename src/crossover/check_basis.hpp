// The part of verify_basis() that needs no factorization.
#pragma once

#include <string>

#include "check/check.hpp"

namespace ritzlp::crossover {

// Empty if there are as many basic variables as rows, and the values and duals are where the
// statuses say, by the measures of verify().
std::string find_fault_in_statuses(const Checker& checker, const Solution& solution);

}  // namespace ritzlp::crossover
