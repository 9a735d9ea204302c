// Estimates of theta_j a_j' P^-1 a_j for all columns at once, from a few random probes. Under
// splitting that is the squared norm of the column of W.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "tree/row_tree.hpp"

namespace ritzlp {

// Collective. `inverse_root` replaces a row vector x, whose ghosts are zero, by C^-T x with valid
// ghosts, where P = C C'. `salt` selects the probes.
void estimate_leverage(const std::function<void(double*)>& inverse_root, const RowTree& tree,
                       const SparseMatrix& a, std::span<const double> theta, std::uint64_t salt,
                       std::vector<float>& leverage);

}  // namespace ritzlp
