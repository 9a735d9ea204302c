// The cholesky baseline exists only where PETSc was built with MUMPS.
#pragma once

#include <petscconf.h>

#include "ritzlp/options.hpp"

namespace ritzlp::testing {

constexpr bool is_available([[maybe_unused]] Preconditioner preconditioner) {
#ifdef PETSC_HAVE_MUMPS
  return true;
#else
  return preconditioner != Preconditioner::kCholesky;
#endif
}

}  // namespace ritzlp::testing
