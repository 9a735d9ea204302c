// Turns an infeasible form into the search for the least move of one row's side, in place.
//
// A column with its only entry in that row, such as its slack, may pass the bound that holds it,
// and only the amount by which it does so has a cost. The matrix stays as it is, and so do the
// factor's order and pattern. The iterate stays interior, and as central as it was.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ipm/iterate.hpp"

namespace ritzlp {

class MovedSide {
 public:
  // Collective. `marks` is a row vector with valid ghosts. Changes nothing, and gives nothing,
  // unless one row is marked and has such a column.
  static std::optional<MovedSide> of(DistributedLp& lp, Iterate& point,
                                     std::span<const double> marks);

  // The values in the form as it was, within their bounds. Only that row is then violated.
  std::vector<double> values(std::span<const double> x) const;

 private:
  Index column_ = -1;  // on the rank that has it
  double shift_ = 0, upper_ = kInfinity;
};

}  // namespace ritzlp
