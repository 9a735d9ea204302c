// What presolve returns: a reduced model, and the way back from it.
#pragma once

#include <memory>
#include <span>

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

}  // namespace ritzlp
