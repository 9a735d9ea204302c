// Leaves the products of different columns in the objective, where a sum of squares would be much
// denser. Those *coupled* columns come first from then on, and presolve leaves them in place. They
// become linking columns, with their block of Q in the bordered matrix.
#pragma once

#include "check/convexity.hpp"
#include "reduce/transform.hpp"

namespace ritzlp {

// On rank 0. `separated` is the matrix that the squares would give. Returns false, with no change,
// if that is the cheaper way.
bool couple_columns(Stage& stage, const Squares& squares, const SparseMatrix& separated);

// Puts the stage's products into its form, whose units `map` gives.
void add_coupling(Stage& stage, const FormMap& map);

}  // namespace ritzlp
