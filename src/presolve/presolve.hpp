// Reductions of a model, and their inverse.
//
// A primal-dual pair that is optimal for the reduced model, to some accuracy, is restored to one
// that is optimal for the original to about the same. The pair need not be basic. The reductions
// depend on the model alone, so they repeat exactly.
#pragma once

#include <functional>

#include "presolve/presolved.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

// The first rows and columns of a model that is one block of a larger one. They have entries in
// other blocks too, so they stay in their places and keep their limits. Their entries may change,
// and what is added to their sides and costs is this block's contribution.
struct Frozen {
  Index rows = 0, columns = 0;
};

// Q is diagonal. `stop` is polled now and then; once it is true, the reductions made so far are
// returned.
Presolved presolve(const Model& model, const std::function<bool()>& stop = {}, Frozen frozen = {});

}  // namespace ritzlp
