// Scaling by powers of two, which changes no digit.
#pragma once

#include <span>
#include <vector>

#include "model/local_model.hpp"

namespace ritzlp {

struct Scaling {
  std::vector<double> row, column;
};

// Multiplies each a_ij by row[i] * column[j], so that the entries spread little and the largest of
// each column is near one. Collective: `shared` has the place in `a` of each shared column.
Scaling equilibrate(SparseMatrix& a, const Peers& peers = Peers::none(),
                    std::span<const Index> shared = {});

// A power of two near the geometric mean of the finite, nonzero magnitudes; zero if there are none.
// Collective.
double typical_magnitude(std::span<const double> values, const Peers& peers = Peers::none());

}  // namespace ritzlp
