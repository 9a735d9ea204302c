#include "ipm/warm_start.hpp"

#include <algorithm>
#include <cmath>

#include "ipm/parameters.hpp"

namespace ritzlp {
namespace {

// The geometric means of the values and of the reduced costs that are not on their way to zero.
struct Sizes {
  double primal, dual;
};

Sizes measure_sizes(Team& team, const Iterate& point) {
  std::array<double, 4> sums{};
  for (Index k = point.boxed; k < point.pairs(); ++k) {
    const double larger = std::max(point.primal[k], point.dual[k]);
    if (larger <= tuning::kVanishingPair) continue;
    const int side = point.primal[k] > point.dual[k] ? 0 : 2;
    sums[side] += std::log(larger);
    sums[side + 1] += 1;
  }
  sums = team.reduced(sums, MPI_SUM);
  // The scale of the data, which is one, counts as one more entry.
  return {std::exp(sums[0] / (sums[1] + 1)), std::exp(sums[2] / (sums[3] + 1))};
}

// The change in the objectives that removing the residuals may bring. They are priced at the usual
// sizes, since a point's own multipliers may be huge where the model has penalties or no interior.
double price_residuals(const DistributedLp& lp, const Residuals& residuals, const Sizes& sizes) {
  double sum = 0;
  for (const double residual : residuals.dual) sum += std::abs(residual) * sizes.primal;
  for (Index i = 0; i < lp.tree.owned(); ++i) sum += std::abs(residuals.primal[i]) * sizes.dual;
  return tuning::kResidualPriceMargin * lp.team().sum(sum);
}

void centre(Iterate& point, double mu, const Sizes& sizes) {
  const double unit = tuning::kWarmPrimalLead * std::sqrt(sizes.primal / sizes.dual);
  const double shift = tuning::kWarmShift * std::sqrt(mu);
  const double cap = std::max(tuning::kMostWarmProduct * mu, sizes.primal * sizes.dual);
  for (Index k = 0; k < point.pairs(); ++k) {
    double &primal = point.primal[k], &dual = point.dual[k];
    primal += shift * unit;
    dual += shift / unit;
    const double excess = std::max(1.0, primal * dual / cap);
    (primal / unit > dual * unit ? dual : primal) /= excess;
  }
}

}  // namespace

std::optional<Iterate> warm_start(const DistributedLp& lp, std::span<const double> x,
                                  std::span<const double> y, double cold_mu) {
  Iterate point(lp);
  const double pairs = lp.team().sum(point.pairs());
  if (pairs == 0) return std::nullopt;
  std::ranges::copy(x, point.x().begin());
  std::ranges::copy(y, point.y.begin());
  Residuals residuals(lp);
  residuals.evaluate(lp, point);
  for (Index j = 0; j < lp.free_begin; ++j) point.z()[j] = std::max(0.0, residuals.dual[j]);
  for (Index k = 0, j = lp.boxed_begin; k < lp.boxed(); ++k, ++j) {
    point.w()[k] = lp.upper[k] - x[j];
    point.v()[k] = std::max(0.0, -residuals.dual[j]);
  }

  const double gap = residuals.evaluate(lp, point).mu;
  const Sizes sizes = measure_sizes(lp.team(), point);
  const double usual_product = sizes.primal * sizes.dual;
  const double infeasibility = price_residuals(lp, residuals, sizes) / pairs;
  // Residuals that outweigh the point itself leave nothing of it that is worth keeping.
  if (!(infeasibility <= std::max(usual_product, tuning::kSmallBesideColdMu * cold_mu)))
    return std::nullopt;
  const double mu = std::max(tuning::kWarmMuOverError * (gap + infeasibility),
                             tuning::kLeastWarmMu * usual_product);
  if (!(mu < cold_mu)) return std::nullopt;

  // A reduced cost of the wrong sign is likely to move by as much again, so it gets that room.
  for (Index j = 0; j < lp.free_begin; ++j) point.z()[j] += std::abs(residuals.dual[j]);
  centre(point, mu, sizes);
  return point;
}

}  // namespace ritzlp
