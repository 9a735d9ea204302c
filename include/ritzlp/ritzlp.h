/* The C interface, for C and for Fortran through iso_c_binding. It mirrors the C++ headers beside
 * it, which describe each field. No function throws or prints.
 *
 * Options and results that the structs lack go by name, through ritzlp_set_option() and
 * ritzlp_get_number(). */
#ifndef RITZLP_RITZLP_H
#define RITZLP_RITZLP_H

#include <mpi.h>
#include <stdint.h>

#include "ritzlp/export.h"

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
enum { RITZLP_BASIC, RITZLP_AT_LOWER, RITZLP_AT_UPPER, RITZLP_FREE };
enum {
  RITZLP_VALUE,        /* by column */
  RITZLP_REDUCED_COST, /* by column */
  RITZLP_COLUMN_RAY,   /* by column */
  RITZLP_ACTIVITY,     /* by row */
  RITZLP_DUAL,         /* by row */
  RITZLP_ROW_RAY,      /* by row */
  RITZLP_COST_LOWER,   /* by column; these four need the option "ranging" */
  RITZLP_COST_UPPER,   /* by column */
  RITZLP_SIDE_LOWER,   /* by row */
  RITZLP_SIDE_UPPER    /* by row */
};
enum { RITZLP_NO_SIDE, RITZLP_LOWER_SIDE, RITZLP_UPPER_SIDE, RITZLP_BOTH_SIDES };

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

/* An entry of an explanation: see NamedLimit in explanation.hpp. */
typedef struct {
  const char* name;
  int32_t index;
  int is_row, is_upper;
  double limit, value, share;
} ritzlp_limit;
enum { RITZLP_SUSPECTS, RITZLP_REPAIR, RITZLP_VIOLATIONS };

/* A model and its latest result. */
typedef struct ritzlp_problem ritzlp_problem;

/* The version of the library that is running, in the form of RITZLP_VERSION. */
RITZLP_API const char* ritzlp_version(void);

RITZLP_API ritzlp_problem* ritzlp_create(void); /* NULL if out of memory */
RITZLP_API void ritzlp_destroy(ritzlp_problem* problem);
/* Why the latest call on `problem` failed. Valid until the next call. */
RITZLP_API const char* ritzlp_error(const ritzlp_problem* problem);

/* Only rank 0 needs a model. Each of these discards the former model and result, even if it fails.
 * The arrays are copied. */
RITZLP_API int ritzlp_set_model(ritzlp_problem* problem, const ritzlp_model* model);
RITZLP_API int ritzlp_read_model(ritzlp_problem* problem, const char* path, int relax);
RITZLP_API int32_t ritzlp_rows(const ritzlp_problem* problem);
RITZLP_API int32_t ritzlp_columns(const ritzlp_problem* problem);
RITZLP_API int ritzlp_write_model(ritzlp_problem* problem, const char* path);

/* Adds x' Q x / 2 to the objective of the present model or part, and discards the result. Q is in
 * compressed columns, one for each column, with both triangles. `index` counts in the whole model.
 * A NULL `start` removes Q, and a failure the model. For a part this is collective. */
RITZLP_API int ritzlp_set_hessian(ritzlp_problem* problem, const int64_t* start,
                                  const int32_t* index, const double* value);

/* Collective. In place of a whole model, these give each rank a part of the model: see ModelPart in
 * distributed.hpp. `rows` and `columns` count the rank's own, and `index` counts in the whole
 * model. `comm` must outlast the model, and is the one to solve on.
 *
 * Each rank then gets the sizes, vectors and statuses of its own rows and columns. The functions
 * that write, read or verify a result become collective, with rank 0's path. ritzlp_write_model()
 * and ritzlp_set_start() refuse a part. */
RITZLP_API int ritzlp_set_part(ritzlp_problem* problem, const ritzlp_model* part, MPI_Comm comm);
RITZLP_API int ritzlp_read_part(ritzlp_problem* problem, const char* path, int relax,
                                MPI_Comm comm);
RITZLP_API int ritzlp_set_part_fortran(ritzlp_problem* problem, const ritzlp_model* part,
                                       MPI_Fint comm);
RITZLP_API int ritzlp_read_part_fortran(ritzlp_problem* problem, const char* path, int relax,
                                        MPI_Fint comm);

RITZLP_API ritzlp_options ritzlp_default_options(void);
RITZLP_API ritzlp_options ritzlp_paper_options(void);
/* Sets an option of every later solve, over those passed to it: ("crossover", "true"), for example.
 * set_option() in options.hpp has the names. Call it alike on every rank. */
RITZLP_API int ritzlp_set_option(ritzlp_problem* problem, const char* name, const char* value);

/* On rank 0, gives later solves a warm start, which outlives a change of the model. The arrays go
 * by the columns and the rows of the present model, and are copied. Either may be NULL; if both
 * are, the start is removed. The file is a JSON solution or a basis, whose entries are matched by
 * name. */
RITZLP_API int ritzlp_set_start(ritzlp_problem* problem, const double* value, const double* dual);
RITZLP_API int ritzlp_read_start(ritzlp_problem* problem, const char* path);

/* Collective on `comm`, with the same options and the same return value on every rank. `options`
 * and `observer` may be NULL. RITZLP_OK means that there is a result, whatever its status. */
RITZLP_API int ritzlp_solve(ritzlp_problem* problem, const ritzlp_options* options, MPI_Comm comm,
                            const ritzlp_observer* observer);
/* The same for a Fortran communicator. MPI must have been initialized. */
RITZLP_API int ritzlp_solve_fortran(ritzlp_problem* problem, const ritzlp_options* options,
                                    MPI_Fint comm, const ritzlp_observer* observer);

RITZLP_API ritzlp_result ritzlp_get_result(const ritzlp_problem* problem);
/* A number of the result, by its name in the JSON record: "largest_violation", for example. It is
 * NaN where the record has null. */
RITZLP_API int ritzlp_get_number(ritzlp_problem* problem, const char* name, double* number);
/* "optimal", "time_limit" and so on. */
RITZLP_API const char* ritzlp_status_name(int status);
/* On rank 0, a vector of the solution, owned by `problem` until its next model or solve. NULL if
 * the result has no such vector. */
RITZLP_API const double* ritzlp_get_vector(const ritzlp_problem* problem, int which);
/* On rank 0 after a crossover, fills an array by column and one by row with RITZLP_BASIC and its
 * like. Either may be NULL. */
RITZLP_API int ritzlp_get_basis(ritzlp_problem* problem, int* columns, int* rows);
/* On rank 0 after a solve with the option "iis", fills the arrays likewise with RITZLP_NO_SIDE and
 * its like. */
RITZLP_API int ritzlp_get_iis(ritzlp_problem* problem, int* columns, int* rows);
/* Entry k of RITZLP_SUSPECTS or its like. Past the list's end its name is NULL, and otherwise that
 * is owned by `problem` as a vector is. */
RITZLP_API ritzlp_limit ritzlp_get_limit(const ritzlp_problem* problem, int list, int k);

RITZLP_API int ritzlp_write_iis(ritzlp_problem* problem, const char* path);
RITZLP_API int ritzlp_write_solution(ritzlp_problem* problem, const char* path);
RITZLP_API int ritzlp_write_basis(ritzlp_problem* problem, const char* path);

/* Makes a JSON solution of the present model the result. */
RITZLP_API int ritzlp_read_solution(ritzlp_problem* problem, const char* path);
/* On rank 0, checks the result against the model, and its basis too if it has one. Sets `accepted`
 * to 1 or 0. After a rejection it still returns RITZLP_OK, and ritzlp_error() has the reason. */
RITZLP_API int ritzlp_verify(ritzlp_problem* problem, double tolerance, int* accepted);

#ifdef __cplusplus
}
#endif

#endif
