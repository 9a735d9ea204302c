// Owning handles for PETSc objects, and the one place where its error codes become exceptions.
#pragma once

#include <petscksp.h>

#include <exception>
#include <span>
#include <type_traits>
#include <utility>

static_assert(std::is_same_v<PetscScalar, double>, "ritzlp needs a real, double-precision PETSc");

namespace ritzlp {

// Initializes MPI and PETSc unless the host has, and then finalizes them at exit.
void ensure_petsc();

// Throws what a callback of ours threw, or else RuntimeError, if `code` is not zero.
void check(PetscErrorCode code);

// Keeps the exception being handled for the next check(), and returns an error code.
PetscErrorCode defer_exception() noexcept;

// Runs the body of a PETSc callback, which no exception may leave.
template <class Body>
PetscErrorCode callback(const Body& body) noexcept {
  try {
    body();
    return static_cast<PetscErrorCode>(0);
  } catch (...) {
    return defer_exception();
  }
}

// Destruction is collective.
template <class Object, PetscErrorCode (*kDestroy)(Object*)>
class Handle {
 public:
  Handle() = default;
  Handle(Handle&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Handle() { static_cast<void>(kDestroy(&object_)); }

  operator Object() const { return object_; }

  // For the call that creates the object.
  Object* out() {
    check(kDestroy(&object_));
    return &object_;
  }

 private:
  Object object_ = nullptr;
};

using VecHandle = Handle<Vec, VecDestroy>;
using MatHandle = Handle<Mat, MatDestroy>;
using KspHandle = Handle<KSP, KSPDestroy>;
using PcHandle = Handle<PC, PCDestroy>;

// Collective. A Vec with this many entries on this rank.
VecHandle plain_vec(MPI_Comm comm, PetscInt entries);

// The local part of a Vec, borrowed for a scope. VecArray<const double> only reads.
template <class Scalar>
class VecArray {
 public:
  explicit VecArray(Vec vec) : vec_(vec) {
    check(VecGetLocalSize(vec, &size_));
    if constexpr (std::is_const_v<Scalar>) {
      check(VecGetArrayRead(vec, &data_));
    } else {
      check(VecGetArray(vec, &data_));
    }
  }
  VecArray(const VecArray&) = delete;
  VecArray& operator=(const VecArray&) = delete;
  ~VecArray() {
    if constexpr (std::is_const_v<Scalar>) {
      static_cast<void>(VecRestoreArrayRead(vec_, &data_));
    } else {
      static_cast<void>(VecRestoreArray(vec_, &data_));
    }
  }

  std::span<Scalar> span() const { return {data_, static_cast<std::size_t>(size_)}; }

 private:
  Vec vec_;
  Scalar* data_ = nullptr;
  PetscInt size_ = 0;
};

}  // namespace ritzlp
