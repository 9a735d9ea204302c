#include "io/number.hpp"

#include <fast_float/fast_float.h>

#include <string>

namespace ritzlp {

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const char* end = text.data() + text.size();
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  // Out of range, the value is still the nearest one: zero or infinity.
  if (error == std::errc::invalid_argument || std::isnan(value)) return std::nullopt;
  if (stop == end) return value;
  if (to_upper(*stop) != 'D') return std::nullopt;
  std::string respelled(text);
  respelled[stop - text.data()] = 'e';
  return parse_number(respelled);
}

void refuse_number(const Source& source, std::string_view text) {
  const bool has_comma = text.find(',') != std::string_view::npos;
  source.fail(text.data(), quote(text) + " is not a number" +
                               (has_comma ? ": use a decimal point and no separators" : ""));
}

}  // namespace ritzlp
