/* The C interface as a C compiler sees it, with each struct in use. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ritzlp/ritzlp.h"

static void expect(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}

static void note_iteration(const ritzlp_iteration* record, void* context) {
  *(ritzlp_iteration*)context = *record;
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  expect(argc == 2, "the path of examples/shipping.lp is given");
  ritzlp_problem* problem = ritzlp_create();

  const int64_t start[] = {0, 2, 4};
  const int32_t index[] = {0, 1, 0, 1};
  const double value[] = {4, 2, 2, 3}, cost[] = {50, 40}, zero[] = {0, 0}, sides[] = {120, 90};
  const double above[] = {INFINITY, INFINITY}, below[] = {-INFINITY, -INFINITY};
  const ritzlp_model model = {2,    2,    RITZLP_MAXIMIZE, 5,     start, index, value,
                              cost, zero, above,           below, sides};
  expect(ritzlp_set_model(problem, &model) == RITZLP_OK, "ritzlp_set_model");
  expect(ritzlp_solve(problem, NULL, MPI_COMM_SELF, NULL) == RITZLP_OK, "ritzlp_solve");
  expect(fabs(ritzlp_get_result(problem).objective - 1730) < 1e-4, "the objective");
  expect(fabs(ritzlp_get_vector(problem, RITZLP_DUAL)[0] - 8.75) < 1e-4, "a dual");
  expect(ritzlp_write_solution(problem, "/dev/null") == RITZLP_OK, "ritzlp_write_solution");

  expect(ritzlp_read_model(problem, argv[1], 0) == RITZLP_OK, "ritzlp_read_model");
  expect(ritzlp_rows(problem) == 16 && ritzlp_columns(problem) == 12, "the size");
  expect(ritzlp_paper_options().eta_max == 20, "the paper's options");
  ritzlp_options options = ritzlp_default_options();
  expect(options.tolerance == 1e-8 && options.checkpoint_every == 600, "the first and last option");
  options.max_iterations = 2;
  options.presolve = 0;
  ritzlp_iteration last = {0};
  const ritzlp_observer observer = {NULL, note_iteration, NULL, &last};
  ritzlp_solve_fortran(problem, &options, MPI_Comm_c2f(MPI_COMM_SELF), &observer);
  const ritzlp_result result = ritzlp_get_result(problem);
  expect(strcmp(ritzlp_status_name(result.status), "iteration_limit") == 0, "the status");
  expect(last.iteration == 2 && last.seconds > 0 && last.seconds <= result.seconds, "the records");

  expect(ritzlp_read_model(problem, "absent.mps", 0) == RITZLP_INPUT_ERROR, "a refusal");
  expect(strstr(ritzlp_error(problem), "absent.mps") != NULL, "its message");
  ritzlp_destroy(problem);
  MPI_Finalize();
  return 0;
}
