// Blocked factorization L S L' of a dense matrix that may be semidefinite, or quasi-definite: S
// holds the sign that each pivot is known to have. LAPACK's own Cholesky factorization stops at the
// first pivot that is not positive.
#pragma once

#include <functional>

#include "ritzlp/model.hpp"
#include "sparse/sign.hpp"

namespace ritzlp {

// On a scale of one, a pivot under the first is rounding: its row depends on the earlier ones. It
// is replaced by the second, which keeps that row from magnifying noise.
inline constexpr double kDependentPivot = 1e-15, kReplacedPivot = 1e-8;
// A pivot further on the wrong side of zero than this is a breakdown.
inline constexpr double kPivotRounding = 1e-10;

// `a` is the lower triangle of a matrix of `size` rows, by columns, on a scale of one. The first
// `pivots` columns become those of L, and the rest their Schur complement. False on a breakdown,
// or once `stop` is true, which is asked now and then. Without `sign` all pivots are positive.
bool dense_cholesky(double* a, Index size, Index pivots, const Sign* sign = nullptr,
                    const std::function<bool()>& stop = {});

// The same for `width` positive pivots, with nothing to their right. The rows from `rows` on are no
// part of the matrix, and are multiplied by L^-T.
bool dense_cholesky_panel(double* a, Index height, Index width, Offset stride, Index rows);

// The counted operations of dense_cholesky(). Dense kernels do many for the price of one on sparse
// data.
double dense_cholesky_work(double size, double pivots);

}  // namespace ritzlp
