// What a solve says about the model's own rows and columns, by name.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

// A side of a row or a bound of a column. In the explanation of a ray it is the missing bound
// towards which the column runs off.
struct NamedLimit {
  std::string name;
  Index index = 0;  // in the whole model
  bool is_row = true, is_upper = false;
  double limit = 0.0;
  double value = 0.0;  // the row's activity or the column's value, in the solution
  // A suspect's part in the proof, out of one, which does not depend on the units of any row or
  // column. For a violated limit, the violation.
  double share = 0.0;
};

// The members of a proof whose names differ only in their subscripts and numbers, such as
// "rows demand" or "columns x#".
struct NameFamily {
  std::string name;
  std::int64_t members = 0;
  double share = 0.0;
};

// Why a model is infeasible or unbounded. Each list has at most 20 entries, largest share first.
struct Explanation {
  std::int64_t members = 0;  // of the proof
  std::vector<NamedLimit> suspects;
  std::vector<NameFamily> families;
  // An infeasible model becomes feasible once so many limits have moved out to their `value`. They
  // are those that Solution::value violates. Zero if no repair was found.
  std::int64_t moves = 0;
  std::vector<NamedLimit> repair;
};

// The least and the greatest magnitude among one kind of a model's numbers, without zeros and
// infinities. Both are zero if that leaves none.
struct DataRange {
  std::string kind;  // "entries", "costs", "sides", "bounds" or "quadratic costs"
  double least = 0.0, greatest = 0.0;
};

}  // namespace ritzlp
