// The names under which a model's rows and columns are written to MPS and basis files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_writer.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// Each name is unique, and one field that reads back unchanged.
struct MpsNames {
  explicit MpsNames(const Model& model);

  std::vector<std::string> rows;  // the objective is the last
  std::vector<std::string> columns;
};

// Those of a basis file.
MpsNames basis_names(const Model& model);

// As one field that reads back unchanged.
std::string as_field(std::string name);

// Writes a name and pads it to the next field of fixed MPS, or with two blanks if it is longer.
void write_field(TextWriter& out, std::string_view name);

}  // namespace ritzlp
