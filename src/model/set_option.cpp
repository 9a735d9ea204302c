// Options by name.
#include <fmt/core.h>

#include <charconv>

#include "model/enumerators.hpp"
#include "model/named_fields.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// Each of these sets `field` from `text`. If it cannot, it returns what it had expected.
std::string assign(std::string& field, std::string_view text) {
  field = text;
  return "";
}

std::string assign(bool& field, std::string_view text) {
  field = text == "true" || text == "1";
  return field || text == "false" || text == "0" ? "" : "true or false";
}

template <class Number>
requires std::is_arithmetic_v<Number> std::string assign(Number& field, std::string_view text) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, field);
  if (error == std::errc() && stop == end) return "";
  return std::is_integral_v<Number> ? "a whole number in range" : "a number";
}

std::string assign(std::optional<double>& field, std::string_view text) {
  return assign(field.emplace(), text);
}

template <class Enum>
requires std::is_enum_v<Enum> std::string assign(Enum& field, std::string_view text) {
  std::string names;
  for (const Enum each : enumerators<Enum>()) {
    field = each;
    if (to_string(each) == text) return "";
    names += fmt::format("{}{}", names.empty() ? "one of " : ", ", to_string(each));
  }
  return names;
}

}  // namespace

void set_option(Options& options, std::string_view name, std::string_view value) {
  if (name == "preset") {
    if (value != "paper") throw InputError("preset: the only preset is 'paper'");
    options = Options::paper();
    return;
  }
  Options changed = options;
  bool known = false;
  std::string names = "preset";
  visit_options(changed, [&](std::string_view each, auto& field) {
    names += fmt::format(", {}", each);
    if (each != name) return;
    known = true;
    const std::string expected = assign(field, value);
    if (!expected.empty())
      throw InputError(fmt::format("{}: '{}' is not {}", name, value, expected));
  });
  if (!known) throw InputError(fmt::format("unknown option '{}'; the options are {}", name, names));
  validate(changed);
  options = std::move(changed);
}

}  // namespace ritzlp
