// An earlier solution to begin from. It may be that of another model, and need not be optimal.
#pragma once

#include <string>
#include <vector>

#include "ritzlp/model.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// Entries are matched with the model's columns and rows by name. Those that the model lacks are
// ignored, and those that the start lacks, or gives as NaN, are estimated. Where a list of names is
// empty, entry k belongs to column or row k.
struct Start {
  std::vector<std::string> column_names, row_names;
  std::vector<double> value;  // by column; may be empty
  std::vector<double> dual;   // by row, with the signs of Solution::dual; may be empty
  // Without values and duals, the start is the point of this basis. A column that it lacks is at
  // its lower bound, and a row that it lacks is basic. Rank 0 must then hold the whole model.
  std::vector<BasisStatus> column_basis{}, row_basis{};
};

// The start that `solution` of `model` gives.
RITZLP_API Start make_start(const Model& model, const Solution& solution);

// Throws InputError unless each list of numbers is empty, has no names, or is as long as its names.
RITZLP_API void validate(const Start& start);

}  // namespace ritzlp
