// The values of options from text, alike for the command, C and Python.
#pragma once

#include <fmt/core.h>

#include <charconv>

#include "options/enumerators.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

// The spellings of an enumeration, with commas between them.
template <class Enum>
std::string spellings() {
  std::string names;
  for (const Enum each : enumerators<Enum>()) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", to_string(each));
  }
  return names;
}

// Throws InputError, which names the option by `label`, if `text` is not a Value. Numbers are
// decimal, so "010" is 10, and "-1" is not an unsigned number.
template <class Value>
Value parse_value(std::string_view label, std::string_view text) {
  std::string expected;
  if constexpr (std::is_same_v<Value, std::string>) {
    return std::string(text);
  } else if constexpr (std::is_same_v<Value, std::optional<double>>) {
    return parse_value<double>(label, text);
  } else if constexpr (std::is_same_v<Value, bool>) {
    if (text == "true" || text == "1") return true;
    if (text == "false" || text == "0") return false;
    expected = "true or false";
  } else if constexpr (std::is_enum_v<Value>) {
    for (const Value each : enumerators<Value>()) {
      if (to_string(each) == text) return each;
    }
    expected = fmt::format("one of {}", spellings<Value>());
  } else {
    const char* end = text.data() + text.size();
    Value number{};
    const auto [stop, error] = std::from_chars(text.data() + text.starts_with('+'), end, number);
    if (error == std::errc() && stop == end) return number;
    expected = std::is_integral_v<Value> ? "a whole number in range" : "a number";
  }
  throw InputError(fmt::format("{}: '{}' is not {}", label, text, expected));
}

// The options that a preset names. Throws as parse_value() does.
inline Options parse_preset(std::string_view label, std::string_view text) {
  if (text != "paper") throw InputError(fmt::format("{}: the only preset is 'paper'", label));
  return Options::paper();
}

}  // namespace ritzlp
