// Numbers in model files.
#pragma once

#include <array>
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
  // Most numbers are short, such as -1, 250. or 0.125. Their digits and their power of ten are both
  // exact, so the quotient is correctly rounded.
  static constexpr std::array kPowers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* const first = text.data() + (text.front() == '-');
  const char* const end = text.data() + text.size();
  std::uint64_t digits = 0;
  const auto take_digits = [&](const char* p) {
    for (; p < end && is_digit(*p); ++p) digits = 10 * digits + (*p - '0');
    return p;
  };
  const char* const point = take_digits(first);
  const char* const fraction = point + (point < end && *point == '.');
  if (point > first && end - first < std::ssize(kPowers) && take_digits(fraction) == end) {
    const auto whole = static_cast<double>(static_cast<std::int64_t>(digits));
    return (fraction == end ? whole : whole / kPowers[end - fraction]) *
           (first == text.data() ? 1 : -1);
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
