// An audit's findings as a table and as JSON.
#pragma once

#include <span>
#include <string>

#include "audit/auditor.hpp"
#include "report/run.hpp"

namespace ritzlp::audit {

// None of these three ends with a newline.
std::string table_heading();
std::string table_line(const Finding& finding);
// For each preconditioner, how well kappa was estimated; and how often SLEPc did not converge.
std::string summary(std::span<const Finding> findings);

// The record of the run, with the findings under "audit".
std::string to_json(const report::Run& run, std::span<const Finding> findings);

}  // namespace ritzlp::audit
