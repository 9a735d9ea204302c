// What the interior-point iteration needs solved, several times for each Theta:
//
//   dx = Theta (A' dy - g),   A dx + delta dy = r.
//
// Theta is diagonal, but for the entries of Q that couple linking columns, which its inverse has.
// The solution is inexact. Its error e lands either in the first equation or, as A e, in the
// second.
#pragma once

#include <span>
#include <vector>

#include "ipm/regularization.hpp"
#include "ritzlp/result.hpp"

namespace ritzlp {

struct Accuracy {
  // Bounds e' Theta^-1 e. At mu, e is about as large as the distance to the boundary.
  double energy = 0;
  // Bounds the entries of A e, where that is left in the second equation.
  double residual = kInfinity;
  // Or else the energy may fall to the square of this share of its first value.
  double relative = 0;
  // The share of an iteration's usual allowance of work that this solve deserves.
  double effort = 1;
  // After a step with a complete factor, an A e with no entry above this needs no further test.
  double enough = 0;
  // Bounds the rounding in at_dy, which would end up in the dual residual.
  double dual = kInfinity;
};

// dy is a row vector with valid ghosts; the others go by local column.
struct LinearSolution {
  std::span<double> dx, dy, at_dy;  // at_dy = A' dy
};

// Every call is collective.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  // A change holds from the next update() on.
  virtual Regularization& regularization() = 0;

  // `theta` stays valid and unchanged until the next call. mu is the mean complementarity.
  virtual void update(std::span<const double> theta, double mu) = 0;

  // Reads the owned part of r.
  virtual void solve(std::span<const double> r, std::span<const double> g, const Accuracy& accuracy,
                     const LinearSolution& solution) = 0;

  // The same for r = 0, without a test of its accuracy, if the solves with this Theta have shown
  // that to be good enough. Otherwise it does nothing, and returns false.
  virtual bool estimate(std::span<const double> /*g*/, const LinearSolution& /*solution*/) {
    return false;
  }

  // Whether the last solve met the second equation to rounding, whatever accuracy was asked.
  virtual bool is_exact_in_rows() const = 0;
  // The largest entry of A e if rounding kept the last solve from its accuracy, and else zero.
  virtual double rounding_left() const { return 0; }
};

}  // namespace ritzlp
