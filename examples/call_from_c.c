/* Solves a model given as arrays, in a program that starts MPI itself. */
#include <math.h>
#include <ritzlp/ritzlp.h>
#include <stdio.h>

/* maximize 50 x + 40 y  subject to  4 x + 2 y <= 120,  2 x + 3 y <= 90,  x, y >= 0 */
static const ritzlp_model kWorkshop = {
    .rows = 2,
    .columns = 2,
    .sense = RITZLP_MAXIMIZE,
    .start = (const int64_t[]){0, 2, 4},
    .index = (const int32_t[]){0, 1, 0, 1},
    .value = (const double[]){4, 2, 2, 3},
    .cost = (const double[]){50, 40},
    .column_lower = (const double[]){0, 0},
    .column_upper = (const double[]){INFINITY, INFINITY},
    .row_lower = (const double[]){-INFINITY, -INFINITY},
    .row_upper = (const double[]){120, 90},
};

int main(int argc, char** argv) {
  int rank = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  ritzlp_problem* problem = ritzlp_create();
  if ((rank == 0 && ritzlp_set_model(problem, &kWorkshop) != RITZLP_OK) ||
      ritzlp_solve(problem, NULL, MPI_COMM_WORLD, NULL) != RITZLP_OK) {
    fprintf(stderr, "%s\n", ritzlp_error(problem));
    MPI_Abort(MPI_COMM_WORLD, 1);
  }

  const ritzlp_result result = ritzlp_get_result(problem);
  if (rank == 0 && result.status == RITZLP_OPTIMAL) {
    const double* value = ritzlp_get_vector(problem, RITZLP_VALUE);
    printf("profit %.2f at x = %.2f, y = %.2f\n", result.objective, value[0], value[1]);
  }
  ritzlp_destroy(problem);
  MPI_Finalize();
  return result.status == RITZLP_OPTIMAL ? 0 : 1;
}
