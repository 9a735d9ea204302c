// Spares PETSc the reduction for an inner product whose value all ranks have already.
#pragma once

#include <petscvec.h>

namespace ritzlp {

// If the next VecTDot(x, ...) is with y, and neither has changed, it gives `value` at once. Any
// other product is computed as usual, so a KSP that asks for something else only loses the saving.
// All ranks must call this alike. A thread knows one product at a time.
void know_next_product(Vec x, Vec y, double value);

}  // namespace ritzlp
