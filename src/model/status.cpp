#include <array>

#include "ritzlp/solution.hpp"

namespace ritzlp {
namespace {

// In the order of Status.
constexpr std::array<std::string_view, 7> kNames = {
    "optimal",    "infeasible",      "unbounded",  "numerical_failure",
    "time_limit", "iteration_limit", "interrupted"};

}  // namespace

std::string_view to_string(Status status) { return kNames.at(static_cast<std::size_t>(status)); }

std::optional<Status> parse_status(std::string_view text) {
  for (std::size_t k = 0; k < kNames.size(); ++k) {
    if (kNames[k] == text) return static_cast<Status>(k);
  }
  return std::nullopt;
}

}  // namespace ritzlp
