// What the statements of an LP file mean for a row or a column, wherever that is kept.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "ritzlp/model.hpp"

namespace ritzlp::lp {

enum ColumnFlag : std::uint8_t { kBinary = 1, kLowerGiven = 2, kUpperGiven = 4 };

inline std::string generated_row_name(Offset row) { return fmt::format("R{}", row + 1); }

inline constexpr std::string_view kNegativeUpperBound =
    "has a negative upper bound and keeps its lower bound 0, which is infeasible";

// Applies what is known only at the end of the file. False if kNegativeUpperBound is due.
inline bool settle_bounds(std::uint8_t flags, double& lower, double& upper) {
  if ((flags & kBinary) == 0) return upper >= 0 || (flags & kLowerGiven) != 0;
  lower = std::max(lower, 0.0);
  upper = std::min(upper, 1.0);
  return true;
}

}  // namespace ritzlp::lp
