#include "io/mps/mps_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/name_table.hpp"
#include "io/number.hpp"
#include "io/text/encoding.hpp"
#include "io/text/source.hpp"

namespace ritzlp {
namespace {

std::vector<std::string> field_names(const std::vector<std::string>& names, Index count) {
  std::vector<std::string> fields(count);
  std::transform(names.begin(), names.end(), fields.begin(), as_field);
  return fields;
}

// Fixed MPS allows blanks inside a name. Clp takes them out as it reads a model, and reads a basis
// in free format, so there such a name goes without them, unless two names would then be equal.
void close_up_blanks(const std::vector<std::string>& given, std::vector<std::string>& fields) {
  if (std::ranges::none_of(given,
                           [](const std::string& name) { return name.find(' ') != name.npos; })) {
    return;
  }
  std::vector<std::string> closed = given;
  for (std::string& name : closed) {
    std::erase(name, ' ');
    if (name.empty()) return;
    name = as_field(name);
  }
  if (NameTable(closed).index_all().empty()) fields = std::move(closed);
}

}  // namespace

std::string as_field(std::string name) {
  const auto replace_blanks = [&] {
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !is_visible(c); }, '_');
  };
  replace_blanks();
  if (std::any_of(name.begin(), name.end(), [](char c) { return (c & 0x80) != 0; })) {
    name = normalize_text(Bytes(name), {}).view();
    replace_blanks();
  }
  return is_keyword(name, "'MARKER'") ? '_' + name : name;
}

MpsNames::MpsNames(const Model& model)
    : rows(field_names(model.row_names, model.rows())),
      columns(field_names(model.column_names, model.columns())) {
  rows.emplace_back();
  make_names_unique(rows, [&](Index i) {
    return i == model.rows() ? std::string("obj") : fmt::format("r{}", i);
  });
  make_names_unique(columns, [](Index j) { return fmt::format("c{}", j); });
}

MpsNames basis_names(const Model& model) {
  MpsNames names(model);
  close_up_blanks(model.row_names, names.rows);
  close_up_blanks(model.column_names, names.columns);
  return names;
}

void write_field(TextWriter& out, std::string_view name) {
  constexpr std::string_view kField = "          ";
  out << name << kField.substr(std::min(name.size(), kField.size() - 2));
}

}  // namespace ritzlp
