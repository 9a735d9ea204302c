// Eigenvalues of the preconditioned operator, found without CG.
//
// With M symmetric and P^-1 symmetric positive definite, M P^-1 has the eigenvalues of P^-1 M and
// is self-adjoint in the inner product u' P^-1 v. Both methods work in that product, as CG does,
// and need only products with M and P^-1. Neither matrix is formed: late in a run each is too
// ill-conditioned for that, though their product is not.
#pragma once

#include <petscksp.h>

#include <optional>
#include <vector>

namespace ritzlp::audit {

// Either end may lie in a tight cluster, which a small Krylov space does not resolve.
inline constexpr int kKrylovVectors = 120;

// Each is unset if SLEPc did not converge to it.
struct Extremes {
  std::optional<double> min, max;
};

// Collective. By SLEPc's Krylov-Schur method, to a relative residual of 1e-6. It takes the options
// of PETSc's database, such as -eps_max_it. SLEPc must be initialized.
Extremes extreme_eigenvalues(Mat mat, PC pc);

// Collective. All m of them in rising order, by LAPACK, in O(m^3) operations. Empty if P^-1 is not
// positive definite to working precision.
std::vector<double> all_eigenvalues(Mat mat, PC pc);

}  // namespace ritzlp::audit
