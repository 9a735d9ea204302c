#include <slepceps.h>

#include <algorithm>
#include <cmath>

#include "audit/eigenvalues.hpp"
#include "comm/petsc.hpp"
#include "model/random.hpp"

namespace ritzlp::audit {
namespace {

using EpsHandle = Handle<EPS, EPSDestroy>;

// SLEPc multiplies its starting vector by the operator, which unshifted would wipe out the null
// directions of dependent rows. A preconditioned spectrum is centred near one, so this costs no
// accuracy.
constexpr double kShift = 1;

// M P^-1 + kShift I and P^-1, as the matrices that SLEPc multiplies by.
class Products {
 public:
  Products(Mat mat, PC pc) : mat_(mat), pc_(pc) {
    check(MatCreateVecs(mat, work_.out(), nullptr));
    operator_ = shell<&Products::multiply>();
    inner_product_ = shell<&Products::precondition>();
  }
  Products(const Products&) = delete;
  Products& operator=(const Products&) = delete;

  Mat preconditioned() const { return operator_; }
  Mat inner_product() const { return inner_product_; }

  // Where P is badly scaled, a random vector g lies almost wholly in the directions in which P is
  // small, and M g in those in which it is large. Their sum reaches both.
  VecHandle start() const {
    VecHandle light, heavy;
    check(MatCreateVecs(mat_, light.out(), heavy.out()));
    PetscInt row = 0;
    check(VecGetOwnershipRange(light, &row, nullptr));
    {
      const VecArray<double> entries(light);
      for (double& entry : entries.span()) {
        entry = 0x1p-64 * static_cast<double>(random_bits(0, row++)) - 0.5;
      }
    }
    check(MatMult(mat_, light, heavy));
    check(VecAXPBY(light, inverse_norm(heavy), inverse_norm(light), heavy));
    return light;
  }

 private:
  void precondition(Vec x, Vec y) const { check(PCApply(pc_, x, y)); }
  void multiply(Vec x, Vec y) const {
    precondition(x, work_);
    check(MatMult(mat_, work_, y));
    check(VecAXPY(y, kShift, x));
  }

  double inverse_norm(Vec x) const {
    double square = 0;
    precondition(x, work_);
    check(VecDot(x, work_, &square));
    return square > 0 ? 1 / std::sqrt(square) : 0;
  }

  template <void (Products::*kProduct)(Vec, Vec) const>
  MatHandle shell() {
    PetscErrorCode (*product)(Mat, Vec, Vec) = [](Mat mat, Vec x, Vec y) {
      return callback([&] {
        Products* self = nullptr;
        check(MatShellGetContext(mat, &self));
        (self->*kProduct)(x, y);
      });
    };
    PetscInt owned = 0;
    check(MatGetLocalSize(mat_, &owned, nullptr));
    MatHandle result;
    check(MatCreateShell(PetscObjectComm(reinterpret_cast<PetscObject>(mat_)), owned, owned,
                         PETSC_DETERMINE, PETSC_DETERMINE, this, result.out()));
    check(MatShellSetOperation(result, MATOP_MULT, reinterpret_cast<void (*)()>(product)));
    return result;
  }

  Mat mat_;
  PC pc_;
  VecHandle work_;
  MatHandle operator_, inner_product_;
};

// For a symmetric pencil (A, B), SLEPc iterates on B^-1 A in B's inner product. Our B is
// P^-1, and A is given with that solve already done.
void skip_solves(EPS eps) {
  ST transformation = nullptr;
  KSP ksp = nullptr;
  PC pc = nullptr;
  check(EPSGetST(eps, &transformation));
  check(STGetKSP(transformation, &ksp));
  check(KSPSetType(ksp, KSPPREONLY));
  check(KSPGetPC(ksp, &pc));
  check(PCSetType(pc, PCNONE));
  check(EPSSetPurify(eps, PETSC_FALSE));
}

// Relative to the eigenvalue without its shift.
PetscErrorCode relative_residual(EPS, double shifted, double, double residual, double* relative,
                                 void*) {
  // A smaller eigenvalue has no six digits that rounding leaves alone.
  constexpr double kSmallest = 1e-10;
  return callback([&] { *relative = residual / std::max(std::abs(shifted - kShift), kSmallest); });
}

std::optional<double> eigenvalue_at(EPSWhich end, const Products& products, PetscInt vectors) {
  // The error of an eigenvalue is about the square of its residual.
  constexpr double kTolerance = 1e-6;
  // If this many do not reach it, the eigenvalue is usually lost in the rounding of the largest.
  constexpr PetscInt kMostRestarts = 40;
  const auto comm = PetscObjectComm(reinterpret_cast<PetscObject>(products.preconditioned()));
  const VecHandle start = products.start();
  Vec space = start;
  EpsHandle eps;
  check(EPSCreate(comm, eps.out()));
  check(EPSSetOperators(eps, products.preconditioned(), products.inner_product()));
  check(EPSSetProblemType(eps, EPS_GHEP));
  check(EPSSetType(eps, EPSKRYLOVSCHUR));
  check(EPSSetWhichEigenpairs(eps, end));
  check(EPSSetDimensions(eps, 1, vectors, vectors));
  check(EPSSetTolerances(eps, kTolerance, kMostRestarts));
  check(EPSSetConvergenceTestFunction(eps, relative_residual, nullptr, nullptr));
  check(EPSSetInitialSpace(eps, 1, &space));
  skip_solves(eps);
  check(EPSSetFromOptions(eps));
  check(EPSSetUp(eps));
  // SLEPc ends with an error, on all ranks, where rounding makes a squared norm negative.
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  const PetscErrorCode code = EPSSolve(eps);
  check(PetscPopErrorHandler());
  if (code == PETSC_ERR_USER_INPUT || code == PETSC_ERR_FP) return std::nullopt;
  check(code);

  PetscInt converged = 0;
  check(EPSGetConverged(eps, &converged));
  if (converged == 0) return std::nullopt;
  double value = 0;
  check(EPSGetEigenvalue(eps, 0, &value, nullptr));
  return value - kShift;
}

}  // namespace

Extremes extreme_eigenvalues(Mat mat, PC pc) {
  PetscInt rows = 0;
  check(MatGetSize(mat, &rows, nullptr));
  if (rows == 0) return {};
  const Products products(mat, pc);
  const PetscInt vectors = std::min<PetscInt>(rows, kKrylovVectors);
  return {eigenvalue_at(EPS_SMALLEST_REAL, products, vectors),
          eigenvalue_at(EPS_LARGEST_REAL, products, vectors)};
}

}  // namespace ritzlp::audit
