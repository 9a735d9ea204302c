// The BLAS and LAPACK routines in use. Matrices are stored by columns.
#pragma once

#include <cstddef>
#include <vector>

// Fortran passes the length of each character argument at the end.
extern "C" {
void dgemm_(const char*, const char*, const int* m, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* b, const int* ldb, const double* beta,
            double* c, const int* ldc, std::size_t, std::size_t);
void dgemv_(const char* trans, const int* m, const int* n, const double* alpha, const double* a,
            const int* lda, const double* x, const int* incx, const double* beta, double* y,
            const int* incy, std::size_t);
void dtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m,
            const int* n, const double* alpha, const double* a, const int* lda, double* b,
            const int* ldb, std::size_t, std::size_t, std::size_t, std::size_t);
void dpstrf_(const char* uplo, const int* n, double* a, const int* lda, int* order, int* rank,
             const double* least_pivot, double* work, int* info, std::size_t);
void dsyrk_(const char* uplo, const char* trans, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* beta, double* c, const int* ldc,
            std::size_t, std::size_t);
}

namespace ritzlp::lapack {

// C -= A B, with C m by n.
inline void subtract_product(int m, int n, int k, const double* a, const double* b, double* c,
                             int stride) {
  const double minus = -1, one = 1;
  dgemm_("N", "N", &m, &n, &k, &minus, a, &stride, b, &stride, &one, c, &stride, 1, 1);
}

// C = alpha A B' + beta C, with C m by n. A and B have the same stride.
inline void add_outer(int m, int n, int k, double alpha, const double* a, const double* b,
                      int stride, double beta, double* c, int c_stride) {
  dgemm_("N", "T", &m, &n, &k, &alpha, a, &stride, b, &stride, &beta, c, &c_stride, 1, 1);
}

// y -= A x, with A m by n and no gaps.
inline void subtract_combination(int m, int n, const double* a, const double* x, double* y) {
  const double minus = -1, one = 1;
  const int step = 1;
  if (m > 0 && n > 0) dgemv_("N", &m, &n, &minus, a, &m, x, &step, &one, y, &step, 1);
}

// y += A x, with A m by n.
inline void add_combination(int m, int n, const double* a, int stride, const double* x, double* y) {
  const double one = 1;
  const int step = 1;
  dgemv_("N", &m, &n, &one, a, &stride, x, &step, &one, y, &step, 1);
}

// y = A' x, with A m by n.
inline void multiply_transposed(int m, int n, const double* a, int stride, const double* x,
                                double* y) {
  const double one = 1, zero = 0;
  const int step = 1;
  dgemv_("T", &m, &n, &one, a, &stride, x, &step, &zero, y, &step, 1);
}

// B = L^-1 B, with L unit lower triangular and B m by n.
inline void solve_unit_lower(int m, int n, const double* l, double* b, int stride) {
  const double one = 1;
  dtrsm_("L", "L", "N", "U", &m, &n, &one, l, &stride, b, &stride, 1, 1, 1, 1);
}

// The lower triangle of C -= sign A A', with A n by k.
inline void subtract_square(int n, int k, const double* a, double* c, int stride, double sign = 1) {
  const double minus = -sign, one = 1;
  dsyrk_("L", "N", &n, &k, &minus, a, &stride, &one, c, &stride, 1, 1);
}

// P' A P = L L' for a semidefinite A, in place, until no pivot is above the least. Returns the
// number of L's columns. `order` gets the rows of A that those of L stand for.
inline int pivoted_cholesky(int n, double* a, int* order, double least_pivot) {
  std::vector<double> work(std::size_t{2} * n);
  int rank = 0, info = 0;
  dpstrf_("L", &n, a, &n, order, &rank, &least_pivot, work.data(), &info, 1);
  for (int k = 0; k < n; ++k) --order[k];
  return rank;
}

}  // namespace ritzlp::lapack
