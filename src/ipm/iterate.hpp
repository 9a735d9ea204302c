// A point of the primal-dual method, or a direction, on one rank:
//
//   A x = b,  x + w = upper,  A' y + z - v = c + Q x,  x, w, z, v >= 0.
//
// Boxed columns have w and v; free ones have no z. The storage is primal = [w x] and dual = [v z],
// so that entry k of each, for k < pairs(), is a complementary pair.
#pragma once

#include <span>
#include <vector>

#include "tree/distributed_lp.hpp"

namespace ritzlp {

struct Iterate {
  explicit Iterate(const DistributedLp& lp)
      : is_coupled(lp.objective.is_quadratic),
        boxed(lp.boxed()),
        primal(boxed + lp.columns(), 0.0),
        dual(boxed + lp.free_begin, 0.0),
        y(lp.tree.size(), 0.0) {}

  Index pairs() const { return static_cast<Index>(dual.size()); }
  std::span<double> w() { return std::span(primal).first(boxed); }
  std::span<double> x() { return std::span(primal).subspan(boxed); }
  std::span<double> v() { return std::span(dual).first(boxed); }
  std::span<double> z() { return std::span(dual).subspan(boxed); }
  std::span<const double> w() const { return std::span(primal).first(boxed); }
  std::span<const double> x() const { return std::span(primal).subspan(boxed); }
  std::span<const double> v() const { return std::span(dual).first(boxed); }
  std::span<const double> z() const { return std::span(dual).subspan(boxed); }

  // x is in the dual equations too, so the two sides must take one and the same step.
  bool is_coupled;
  Index boxed;
  std::vector<double> primal, dual;
  std::vector<double> y;  // a row vector with valid ghosts
};

// The same on every rank, in the units of the scaled form.
struct Measures {
  double primal_objective = 0, dual_objective = 0;
  double complementarity = 0, mu = 0;             // the sum over the pairs, and the mean
  double primal_residual = 0, dual_residual = 0;  // largest magnitudes
};

// The complementarity in the user's units, over the size of the objective.
double relative_gap(const ObjectiveMap& objective, const Measures& measures);

struct Residuals {
  explicit Residuals(const DistributedLp& lp)
      : primal(lp.tree.size()), upper(lp.boxed()), dual(lp.columns()) {}

  // Collective.
  Measures evaluate(const DistributedLp& lp, const Iterate& point);

  std::vector<double> primal;  // b - A x, in the owned rows
  std::vector<double> upper;   // upper - x - w
  std::vector<double> dual;    // c + Q x - A' y - z + v
  std::vector<double> bend;    // Q x; empty in a linear program
};

}  // namespace ritzlp
