#include "comm/petsc.hpp"

#include <cstdlib>
#include <new>
#include <string>

#include "ritzlp/error.hpp"
#include "runtime/held_sigterm.hpp"

namespace ritzlp {
namespace {

thread_local std::exception_ptr deferred;

bool mpi_is_finalized() {
  int finalized = 0;
  MPI_Finalized(&finalized);
  return finalized != 0;
}

void finalize_petsc() {
  PetscBool finalized = PETSC_FALSE;
  static_cast<void>(PetscFinalized(&finalized));
  if (finalized == PETSC_FALSE && !mpi_is_finalized()) static_cast<void>(PetscFinalize());
}

// MPI_Finalize first deletes the attributes of MPI_COMM_SELF, while MPI still works.
int finalize_with_mpi(MPI_Comm /*comm*/, int /*key*/, void* /*value*/, void* /*state*/) {
  static bool running = false;
  if (!std::exchange(running, true)) finalize_petsc();
  return MPI_SUCCESS;
}

// The type of the detail is const char* in newer releases of PETSc, and char* in older ones.
template <class Detail>
const char* describe(PetscErrorCode code,
                     PetscErrorCode (*get_message)(PetscErrorCode, const char**, Detail*)) {
  const char* text = nullptr;
  Detail detail = nullptr;
  static_cast<void>(get_message(code, &text, &detail));
  if (detail != nullptr && *detail != '\0') return detail;
  return text != nullptr ? text : "unknown error";
}

}  // namespace

void ensure_petsc() {
  if (mpi_is_finalized()) throw RuntimeError("MPI has already been finalized");
  PetscBool ready = PETSC_FALSE;
  check(PetscInitialized(&ready));
  if (ready == PETSC_TRUE) return;
  int host_has_mpi = 0;
  MPI_Initialized(&host_has_mpi);
  // Not every rank of the host's world need call us, so PETSc's own world is this process alone.
  if (host_has_mpi != 0) PETSC_COMM_WORLD = MPI_COMM_SELF;
  check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  const HeldSigterm held;  // for the threads that MPI starts
  check(PetscInitializeNoArguments());
  if (host_has_mpi == 0) {
    static_cast<void>(std::atexit(finalize_petsc));
    return;
  }
  int key = 0;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, finalize_with_mpi, &key, nullptr);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, nullptr);
}

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (deferred) std::rethrow_exception(std::exchange(deferred, nullptr));
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  throw RuntimeError(std::string("PETSc: ") + describe(code, PetscErrorMessage));
}

PetscErrorCode defer_exception() noexcept {
  deferred = std::current_exception();
  return PETSC_ERR_LIB;
}

VecHandle plain_vec(MPI_Comm comm, PetscInt entries) {
  VecHandle vec;
  check(VecCreate(comm, vec.out()));
  check(VecSetSizes(vec, entries, PETSC_DETERMINE));
  check(VecSetType(vec, VECSTANDARD));
  return vec;
}

}  // namespace ritzlp
