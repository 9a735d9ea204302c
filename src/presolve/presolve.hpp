// Reductions of a model, and their inverse.
//
// A primal-dual pair that is optimal for the reduced model, to some accuracy, is restored to one
// that is optimal for the original to about the same. The pair need not be basic. The reductions
// depend on the model alone, so they repeat exactly.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/point.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

class Postsolve {
 public:
  virtual ~Postsolve() = default;
  // From the reduced model's point to the original's, with duals in the original's sense. May be
  // called many times, and on points that are not optimal.
  virtual PrimalDual restore(std::span<const double> x, std::span<const double> y) const = 0;
  // The other way, from any point of the original. What a removed row or column held is lost.
  virtual PrimalDual reduce(const PrimalDual& original) const = 0;
};

struct Presolved {
  // False if bounds are crossed or a number has overflowed; the other members are then unset. An
  // infeasible or unbounded model is reduced like any other, and its rays are restored as points
  // that lie far out.
  bool solvable = true;
  // A minimization without names. Its objective is the original's, negated if that maximizes.
  Model model;
  std::unique_ptr<Postsolve> postsolve;
};

// The first rows and columns of a model that is one block of a larger one. They have entries in
// other blocks too, so they stay in their places and keep their limits. Their entries may change,
// and what is added to their sides and costs is this block's contribution.
struct Frozen {
  Index rows = 0, columns = 0;
};

// `stop` is polled now and then; once it is true, the reductions made so far are returned.
Presolved presolve(const Model& model, const std::function<bool()>& stop = {}, Frozen frozen = {});

}  // namespace ritzlp
