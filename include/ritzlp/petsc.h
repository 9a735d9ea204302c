/* For PETSc programs in C and C++: CCF and splitting as preconditioner types, and a model given as
 * a Mat and Vecs. docs/petsc.md has the options.
 *
 * The program links the PETSc that ritzlp was built with. As in PETSc, a setter is collective, and
 * does nothing to a PC of another type, so the type can be left to -pc_type. */
#ifndef RITZLP_PETSC_H
#define RITZLP_PETSC_H

#include <petscpc.h>

#include "ritzlp/ritzlp.h"

#define PCRITZLPCCF "ritzlp_ccf"
#define PCRITZLPSPLITTING "ritzlp_splitting"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes both types known. Call it after PetscInitialize. */
RITZLP_API PetscErrorCode ritzlp_register_pcs(void);

/* A column of the factor keeps eta entries more than the matrix has there, or fewer if eta is
 * negative. A positive drop also removes the entries that are relatively smaller than it. */
RITZLP_API PetscErrorCode ritzlp_ccf_set_fill(PC pc, PetscInt eta, PetscReal drop);

/* The operator is A diag(theta) A' + delta I. A is an AIJ matrix with the operator's distribution
 * of rows. It is copied, and the basis starts afresh. */
RITZLP_API PetscErrorCode ritzlp_splitting_set_matrix(PC pc, Mat a);

/* Comes after the matrix. theta has A's distribution of columns and no negative entry; it is
 * copied. delta is positive. The next set-up mends the basis for these weights. */
RITZLP_API PetscErrorCode ritzlp_splitting_set_weights(PC pc, Vec theta, PetscReal delta);

/* Collective. As ritzlp_set_part(), for the model
 *
 *   optimize cost' x + offset,  row_lower <= A x <= row_upper,  column_lower <= x <= column_upper.
 *
 * The vectors have A's distribution of rows or of columns, and all is copied. A NULL cost is zero,
 * and a NULL or PETSC_INFINITY limit is absent. Both functions return the codes of ritzlp.h. */
RITZLP_API int ritzlp_set_petsc_model(ritzlp_problem* problem, int sense, double offset, Vec cost,
                                      Mat a, Vec row_lower, Vec row_upper, Vec column_lower,
                                      Vec column_upper);
/* Copies this rank's entries of RITZLP_VALUE, or one of its like, into `vec`. */
RITZLP_API int ritzlp_get_petsc_vector(ritzlp_problem* problem, int which, Vec vec);

#ifdef __cplusplus
}
#endif

#endif
