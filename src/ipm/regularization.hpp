// The one owner of all regularization. Each step is one of the proximal method of multipliers,
// centred at the present point, so it solves
//
//   [ -(Theta^-1 + R)  A'      ] [dx]   [g]
//   [  A               delta I ] [dy] = [r].
//
// R holds x back along directions without cost, and delta holds y back along dependent rows. They
// leave R dx and delta dy in the residuals, so each is as light as the last steps have allowed.
//
// A factor is that of the same system with a larger diagonal, M_ii (1 + sigma) + floor, which keeps
// its pivots above their own rounding. CG takes that difference out again.
//
// It sees only numbers that are the same on all ranks. The data are scaled to one.
#pragma once

#include <algorithm>
#include <cmath>

namespace ritzlp {

class Regularization {
 public:
  // Begins a step from a point with this mean complementarity.
  void set_mu(double mu) { mu_ = mu; }

  // R is rho() times this share. A large column gets less, so that it can move by its own size.
  double rho() const;
  static double share_of_rho(double value) { return kLarge / std::max(kLarge, std::abs(value)); }
  // A free column has no barrier term, so it gets that of a distant bound on top.
  double free_weight(double value) const;
  // Rounding grows with the largest Theta, so a solve that it has defeated calls for a heavier R,
  // which fades again. Returns whether R has grown.
  bool weigh_rounding(bool defeated);
  // After R has kept the dual residual from falling.
  void lighten();
  bool is_heavy() const { return heaviness_ > 1; }

  double delta() const { return delta_; }
  // With quadratic costs Theta stays below 1 / q, so M does not grow to drown the usual delta.
  void expect_curvature() { delta_ = std::min(delta_, 1e-17); }
  // After y has drifted. False if delta is at its largest.
  bool raise_delta(double factor);

  // Of a complete factor, which can replace a pivot that is lost all the same.
  double sigma() const { return sigma_; }
  // After rounding has destroyed that factor. False if sigma is at its largest.
  bool raise_sigma();
  // Of any other factor that has one.
  static constexpr double kSafeSigma = 1e-13;
  // Late in a degenerate model, M is softer in some directions than an incomplete factor can be. CG
  // would spend hundreds of steps on them, though their part of the residual is as small as the
  // vanishing x. So both the factor, if it has this drop tolerance, and CG's operator get a sigma.
  bool shares_sigma(double drop) const;
  // After that has kept a solve from its accuracy.
  void stop_sharing_sigma() { shares_sigma_ = false; }
  // Rows may be independent only through the linking columns. Their pivots would be rounding, and
  // swamp those of the linking columns. `light_theta` is one that few columns are under. A
  // *bare* row has no other entries at all.
  static double floor(double light_theta, bool is_bare);
  // Eliminating a row adds the inverse of its pivot to the block of its coupled columns. With at
  // least this floor, Q's entries there keep half of their digits.
  static constexpr double kCoupledFloor = 1e-9;

 private:
  static constexpr double kLarge = 100;

  double mu_ = 1, heaviness_ = 1, lightness_ = 1;  // the last two are factors on R
  double delta_ = 1e-14, sigma_ = 1e-15;           // both start barely above rounding
  bool shares_sigma_ = true;
};

}  // namespace ritzlp
