// Options by name.
#include <algorithm>

#include "options/option_table.hpp"
#include "options/option_text.hpp"

namespace ritzlp {

void set_option(Options& options, std::string_view name, std::string_view value) {
  if (name == "preset") {
    options = parse_preset(name, value);
    return;
  }
  const auto* row = std::ranges::find(kOptionTable, name, &OptionRow::name);
  if (row == kOptionTable.end()) {
    std::string names = "preset";
    for (const OptionRow& each : kOptionTable) names += fmt::format(", {}", each.name);
    throw InputError(fmt::format("unknown option '{}'; the options are {}", name, names));
  }
  Options changed = options;
  visit_option(changed, *row,
               [&]<class Value>(Value& field) { field = parse_value<Value>(name, value); });
  validate(changed);
  options = std::move(changed);
}

}  // namespace ritzlp
