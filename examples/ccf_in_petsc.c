/* CCF in a plain PETSc program: CG on the five-point Laplacian of a square grid.
 *
 *   mpirun -n 2 ccf_in_petsc -pc_ritzlp_ccf_eta 20 -ksp_view
 *   mpirun -n 2 ccf_in_petsc -pc_type bjacobi
 */
#include <petscksp.h>
#include <ritzlp/petsc.h>

static PetscErrorCode create_laplacian(PetscInt side, Mat* m) {
  PetscInt first, last;

  PetscFunctionBeginUser;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, side * side, side * side, 5,
                         NULL, 4, NULL, m));
  PetscCall(MatGetOwnershipRange(*m, &first, &last));
  for (PetscInt i = first; i < last; ++i) {
    const PetscInt x = i % side, y = i / side;
    /* PETSc skips a negative column. */
    const PetscInt columns[] = {i, x > 0 ? i - 1 : -1, x < side - 1 ? i + 1 : -1,
                                y > 0 ? i - side : -1, y < side - 1 ? i + side : -1};
    const PetscScalar values[] = {4, -1, -1, -1, -1};
    PetscCall(MatSetValues(*m, 1, &i, 5, columns, values, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*m, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*m, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  Mat m;
  Vec x, b;
  KSP ksp;
  PC pc;
  PetscInt side = 100, iterations;
  KSPConvergedReason reason;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(ritzlp_register_pcs());
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-side", &side, NULL));
  PetscCall(create_laplacian(side, &m));
  PetscCall(MatCreateVecs(m, &x, &b));
  PetscCall(VecSet(b, 1));

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, m, m));
  PetscCall(KSPSetType(ksp, KSPCG));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCRITZLPCCF));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, b, x));

  PetscCall(KSPGetConvergedReason(ksp, &reason));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "CG %s after %" PetscInt_FMT " iterations\n",
                        reason > 0 ? "converged" : "failed", iterations));

  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&x));
  PetscCall(MatDestroy(&m));
  PetscCall(PetscFinalize());
  return reason > 0 ? 0 : 1;
}
