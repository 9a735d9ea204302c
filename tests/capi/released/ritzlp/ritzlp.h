/* The C interface, for C and for Fortran through iso_c_binding. It mirrors the C++ headers beside
 * it, which describe each field. No function throws or prints. */
#ifndef RITZLP_RITZLP_H
#define RITZLP_RITZLP_H

#include <mpi.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a function that can fail returns; ritzlp_error() then has the message. */
enum { RITZLP_OK = 0, RITZLP_RUNTIME_ERROR = 1, RITZLP_INPUT_ERROR = 2 };

enum {
  RITZLP_UNSOLVED = -1,
  RITZLP_OPTIMAL,
  RITZLP_INFEASIBLE,
  RITZLP_UNBOUNDED,
  RITZLP_NUMERICAL_FAILURE,
  RITZLP_TIME_LIMIT,
  RITZLP_ITERATION_LIMIT,
  RITZLP_INTERRUPTED
};
enum { RITZLP_MINIMIZE, RITZLP_MAXIMIZE };
enum { RITZLP_HYBRID, RITZLP_CCF, RITZLP_SPLITTING, RITZLP_CHOLESKY };
enum { RITZLP_RITZ_COST, RITZLP_RITZ, RITZLP_BOCANEGRA, RITZLP_FONTOVA };
enum { RITZLP_MAINTAINED, RITZLP_NORM };
enum {
  RITZLP_VALUE,        /* by column */
  RITZLP_REDUCED_COST, /* by column */
  RITZLP_COLUMN_RAY,   /* by column */
  RITZLP_ACTIVITY,     /* by row */
  RITZLP_DUAL,         /* by row */
  RITZLP_ROW_RAY       /* by row */
};

/* Compressed columns, counted from 0. An absent bound is INFINITY or -INFINITY. */
typedef struct {
  int32_t rows, columns;
  int sense;
  double offset;
  const int64_t* start; /* columns + 1 positions, from 0 */
  const int32_t* index;
  const double* value;
  const double *cost, *column_lower, *column_upper;
  const double *row_lower, *row_upper;
} ritzlp_model;

typedef struct {
  double tolerance, time_limit;
  int presolve, max_iterations;
  int preconditioner, heuristic, basis;
  int eta, eta_max, extensions;
  double ritz_beta, ritz_gamma, ritz_c;
  double cg_tolerance, memory_mb; /* 0: chosen by the solver */
  const char* checkpoint;         /* or NULL */
  double checkpoint_every;
} ritzlp_options;

typedef struct {
  int iteration, preconditioner, eta, cg_iterations;
  double primal_objective, dual_objective, primal_residual, dual_residual, mu;
  double ritz_min, ritz_max; /* NaN if CG was too brief */
  double seconds;
} ritzlp_iteration;

/* Any of the functions may be NULL. Each is passed `context`. */
typedef struct {
  void (*on_message)(const char* text, void* context);                 /* on rank 0 */
  void (*on_iteration)(const ritzlp_iteration* record, void* context); /* on rank 0 */
  int (*should_stop)(void* context);                                   /* on every rank */
  void* context;
} ritzlp_observer;

typedef struct {
  int status, ipm_iterations;
  int64_t cg_iterations;
  double objective, primal_residual, dual_residual, gap, seconds;
} ritzlp_result;

/* A model and its latest result. */
typedef struct ritzlp_problem ritzlp_problem;

ritzlp_problem* ritzlp_create(void); /* NULL if out of memory */
void ritzlp_destroy(ritzlp_problem* problem);
/* Why the latest call on `problem` failed. Valid until the next call. */
const char* ritzlp_error(const ritzlp_problem* problem);

/* Only rank 0 needs a model. Each of these discards the former model and result, even if it fails.
 * The arrays are copied. */
int ritzlp_set_model(ritzlp_problem* problem, const ritzlp_model* model);
int ritzlp_read_model(ritzlp_problem* problem, const char* path, int relax);
int32_t ritzlp_rows(const ritzlp_problem* problem);
int32_t ritzlp_columns(const ritzlp_problem* problem);

ritzlp_options ritzlp_default_options(void);
ritzlp_options ritzlp_paper_options(void);

/* Collective on `comm`, with the same options and the same return value on every rank. `options`
 * and `observer` may be NULL. RITZLP_OK means that there is a result, whatever its status. */
int ritzlp_solve(ritzlp_problem* problem, const ritzlp_options* options, MPI_Comm comm,
                 const ritzlp_observer* observer);
/* The same for a Fortran communicator. MPI must have been initialized. */
int ritzlp_solve_fortran(ritzlp_problem* problem, const ritzlp_options* options, MPI_Fint comm,
                         const ritzlp_observer* observer);

ritzlp_result ritzlp_get_result(const ritzlp_problem* problem);
/* "optimal", "time_limit" and so on. */
const char* ritzlp_status_name(int status);
/* On rank 0, a vector of the solution, owned by `problem` until its next model or solve. NULL if
 * the result has no such vector. */
const double* ritzlp_get_vector(const ritzlp_problem* problem, int which);
int ritzlp_write_solution(ritzlp_problem* problem, const char* path);

#ifdef __cplusplus
}
#endif

#endif
