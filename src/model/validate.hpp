// The steps of validate(). The first two also serve one rank's part of a model.
#pragma once

#include <string>

#include "ritzlp/model.hpp"

namespace ritzlp {

// The name of a row ('r') or a column ('c') that was given none.
inline std::string default_name(char prefix, Offset index) {
  return prefix + std::to_string(index);
}

// Where a part lies in its model.
struct PartPlace {
  Index all_rows = 0, all_columns = 0, first_row = 0, first_column = 0;
};

// All throw InputError, and each relies on those before it.
void validate_sizes(const Model& part);
void validate_numbers(const Model& part, const PartPlace& place);
void validate_symmetry(const Model& whole);

}  // namespace ritzlp
