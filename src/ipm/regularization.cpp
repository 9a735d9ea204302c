#include "ipm/regularization.hpp"

#include <utility>

namespace ritzlp {
namespace {

// A weight that has proved wrong changes by this factor.
constexpr double kChange = 100;
// Beyond this, delta and sigma would leave more in the residual than the default tolerance.
constexpr double kHeaviest = 1e-9;

}  // namespace

double Regularization::rho() const {
  constexpr double kMost = 1e-10;
  return heaviness_ * lightness_ * std::min(kMost, mu_ / kLarge);
}

double Regularization::free_weight(double value) const {
  return lightness_ * std::min(mu_, 1 / kLarge) / (kLarge * (1 + value * value));
}

bool Regularization::weigh_rounding(bool defeated) {
  constexpr double kFading = 0.3;
  if (defeated) lightness_ = std::min(1.0, kChange * lightness_);
  const double next = defeated ? kChange : std::max(1.0, kFading * heaviness_);
  return next > std::exchange(heaviness_, next);
}

void Regularization::lighten() {
  if (std::exchange(heaviness_, 1) > 1) return;
  lightness_ = std::max(lightness_ / kChange, std::pow(kChange, -3));
}

bool Regularization::raise_delta(double factor) {
  return std::exchange(delta_, std::min(kHeaviest, factor * delta_)) < kHeaviest;
}

bool Regularization::raise_sigma() {
  if (2 * sigma_ > kHeaviest) return false;
  sigma_ *= kChange;
  return true;
}

bool Regularization::shares_sigma(double drop) const {
  // Theta spans 1 / mu^2, so above this mu nothing is that soft. A coarser factor is far stiffer,
  // and the null vectors of dependent rows would turn into tiny eigenvalues.
  constexpr double kLargestMu = 1e-6, kCoarsestDrop = 3e-3;
  return shares_sigma_ && mu_ < kLargestMu && drop > 0 && drop <= kCoarsestDrop;
}

double Regularization::floor(double light_theta, bool is_bare) {
  return (is_bare ? 1e-3 : 1e-6) * light_theta;
}

}  // namespace ritzlp
