// Numbers in model files.
#pragma once

#include <cmath>
#include <optional>
#include <string_view>

#include "io/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Writers have no other way to say infinity in MPS; 1e20 is the least of the values they use.
inline constexpr double kInfiniteFrom = 1e20;

// All of `text` as a correctly rounded double, whatever the locale. Takes a leading +, Fortran's D
// exponent, inf and infinity, but not NaN.
std::optional<double> parse_number(std::string_view text);

// `text` lies in `source`. Throws SyntaxError unless it is a number.
double read_number(const Source& source, std::string_view text);

// A bound, a side or a range: huge means infinite.
inline double as_limit(double value) {
  return std::abs(value) < kInfiniteFrom ? value : std::copysign(kInfinity, value);
}

}  // namespace ritzlp
