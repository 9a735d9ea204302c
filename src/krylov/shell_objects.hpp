// PETSc's shell matrix and shell preconditioner, made from a member function of ours.
#pragma once

#include "comm/petsc.hpp"

namespace ritzlp {

// Collective. A symmetric positive definite matrix with `rows` rows on this rank, whose product is
// (owner->*kMultiply)(x, y).
template <auto kMultiply, class Owner>
MatHandle shell_mat(MPI_Comm comm, PetscInt rows, Owner* owner, const char* name) {
  PetscErrorCode (*product)(Mat, Vec, Vec) = [](Mat mat, Vec x, Vec y) {
    return callback([&] {
      Owner* self = nullptr;
      check(MatShellGetContext(mat, &self));
      (self->*kMultiply)(x, y);
    });
  };
  MatHandle mat;
  check(MatCreateShell(comm, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, owner, mat.out()));
  check(MatShellSetOperation(mat, MATOP_MULT, reinterpret_cast<void (*)()>(product)));
  check(MatSetOption(mat, MAT_SPD, PETSC_TRUE));
  check(PetscObjectSetName(reinterpret_cast<PetscObject>(static_cast<Mat>(mat)), name));
  return mat;
}

// Collective. A preconditioner for `mat`, which (owner->*kApply)(x, y) applies.
template <auto kApply, class Owner>
PcHandle shell_pc(MPI_Comm comm, Mat mat, Owner* owner, const char* name) {
  PcHandle pc;
  check(PCCreate(comm, pc.out()));
  check(PCSetType(pc, PCSHELL));
  check(PCSetOperators(pc, mat, mat));
  check(PCShellSetName(pc, name));
  check(PCShellSetContext(pc, owner));
  check(PCShellSetApply(pc, [](PC shell, Vec x, Vec y) {
    return callback([&] {
      Owner* self = nullptr;
      check(PCShellGetContext(shell, &self));
      (self->*kApply)(x, y);
    });
  }));
  return pc;
}

}  // namespace ritzlp
