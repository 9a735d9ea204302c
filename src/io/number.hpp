// Numbers in model files.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

#include "io/text/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Writers have no other way to say infinity in MPS; 1e20 is the least of the values they use.
inline constexpr double kInfiniteFrom = 1e20;
// What stands for infinity where a finite number is needed.
inline constexpr double kWrittenInfinity = 1e30;

// All of `text` as a correctly rounded double, whatever the locale. Takes a leading +, Fortran's D
// exponent, inf and infinity, but not NaN.
std::optional<double> parse_number(std::string_view text);

[[noreturn]] void refuse_number(const Source& source, std::string_view text);

// `text` lies in `source` and is not empty. Throws InputError unless it is a number.
inline double read_number(const Source& source, std::string_view text) {
  // Most numbers are short whole ones, such as -1 or 250. with a bare point.
  constexpr std::ptrdiff_t kExactDigits = 15;
  const char* const first = text.data() + (text.front() == '-');
  const char* const end = text.data() + text.size() - (text.back() == '.');
  std::uint64_t whole = 0;
  const char* p = first;
  for (; p < end && is_digit(*p); ++p) whole = 10 * whole + (*p - '0');
  if (p == end && first < end && end - first <= kExactDigits) {
    return static_cast<double>(static_cast<std::int64_t>(whole)) * (first == text.data() ? 1 : -1);
  }
  if (const std::optional<double> value = parse_number(text)) return *value;
  refuse_number(source, text);
}

// A bound, a side or a range: huge means infinite.
inline double as_limit(double value) {
  return std::abs(value) < kInfiniteFrom ? value : std::copysign(kInfinity, value);
}

// A cost may be huge, which forbids its column, but a model holds only finite ones.
inline double as_cost(double value) {
  return std::isinf(value) ? std::copysign(kWrittenInfinity, value) : value;
}

}  // namespace ritzlp
