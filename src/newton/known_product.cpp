#include "newton/known_product.hpp"

// VecSetOperation() has no name for the inner products, so this sets the table of operations.
#include <petsc/private/vecimpl.h>

#include <utility>

#include "parallel/petsc.hpp"

namespace ritzlp {
namespace {

using Product = PetscErrorCode (*)(Vec, Vec, PetscScalar*);

// PETSc gives no two objects the same id, and raises an object's state whenever it changes.
using Version = std::pair<PetscObjectId, PetscObjectState>;

Version version_of(Vec vec) {
  Version version;
  check(PetscObjectGetId(reinterpret_cast<PetscObject>(vec), &version.first));
  check(PetscObjectStateGet(reinterpret_cast<PetscObject>(vec), &version.second));
  return version;
}

struct Known {
  Version x, y;
  double value = 0;
  Product usual = nullptr;  // our Vecs are all of one type, so they share it
};
thread_local Known known;

PetscErrorCode known_or_usual(Vec x, Vec y, PetscScalar* product) {
  return callback([&] {
    x->ops->tdot = known.usual;
    if (version_of(x) == known.x && version_of(y) == known.y) {
      *product = known.value;
    } else {
      check(known.usual(x, y, product));
    }
  });
}

}  // namespace

void know_next_product(Vec x, Vec y, double value) {
  const Product before = std::exchange(x->ops->tdot, known_or_usual);
  known = {version_of(x), version_of(y), value, before == known_or_usual ? known.usual : before};
}

}  // namespace ritzlp
