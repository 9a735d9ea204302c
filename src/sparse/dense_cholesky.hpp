// Blocked Cholesky factorization of a dense matrix that may be semidefinite. LAPACK's own stops at
// the first pivot that is not positive.
#pragma once

#include "ritzlp/model.hpp"

namespace ritzlp {

// On a scale of one, a pivot under the first is rounding: its row depends on the earlier ones. It
// is replaced by the second, which keeps that row from magnifying noise.
inline constexpr double kDependentPivot = 1e-15, kReplacedPivot = 1e-8;
// A pivot further below zero than this is a breakdown.
inline constexpr double kPivotRounding = 1e-10;

// `a` is the lower triangle of a matrix of `size` rows, by columns. The first `pivots` columns
// become those of its Cholesky factor, and the rest their Schur complement. False on a breakdown.
bool dense_cholesky(double* a, Index size, Index pivots);

// Its counted operations. Dense kernels do many for the price of one on sparse data.
double dense_cholesky_work(double size, double pivots);

}  // namespace ritzlp
