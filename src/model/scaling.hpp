// Scaling by powers of two, which changes no digit.
#pragma once

#include <span>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

struct Scaling {
  std::vector<double> row, column;
};

// Multiplies each a_ij by row[i] * column[j], so that the entries spread little and the largest of
// each column is near one.
Scaling equilibrate(SparseMatrix& a);

// A power of two near the geometric mean of the finite, nonzero magnitudes; zero if there are none.
double typical_magnitude(std::span<const double> values);

}  // namespace ritzlp
