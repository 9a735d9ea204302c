// The tuning values of the interior-point method, for data that are scaled to one.
#pragma once

namespace ritzlp::tuning {

// ---- The step ----
// Sigma stays in this range: an inexact step cannot use less, and more would only mark time.
inline constexpr double kLeastSigma = 1e-3, kMostSigma = 0.1;
// After an affine step shorter than this, the full second-order term would swamp the direction.
inline constexpr double kStepForFullSecondOrder = 0.1;
// Centrality correctors pull the products into this range, in multiples of mu.
inline constexpr double kLowProduct = 0.2, kHighProduct = 10;
// A corrector aims at a step that is longer by this factor and this stretch, and may be added with
// up to this weight.
inline constexpr double kCorrectorFactor = 1.5, kCorrectorStretch = 0.3, kMostCorrectorWeight = 2;
// A longer step also leaves a better centred point, so a corrector pays if it lengthens the step by
// this much of its share in the iteration's cost.
inline constexpr double kLeastCorrectorReturn = 0.5, kLongEnoughStep = 0.9;
inline constexpr int kMostCorrectors = 8;
// A step goes this share of the way to the boundary. Within the range, Mehrotra's rule leaves the
// blocking product at a share of the mean, so that the next step is not blocked at once.
inline constexpr double kLeastStepShare = 0.9, kMostStepShare = 0.9999;
inline constexpr double kBlockerOverMeanProduct = 0.1;
// A direction that is held inside takes at most this share of a variable, which so stays positive.
inline constexpr double kMostHeldShare = 0.9;
// A primal cleanup may use any positive weights, so it takes a range that double precision holds.
inline constexpr double kCleanupThetaRange = 1e11;

// ---- The accuracy of a direction ----
// The error's energy must stay inside the distance to the boundary. The predictor only steers the
// corrector, so it may be rougher.
inline constexpr double kEnergyOverMu = 0.5, kPredictorSlack = 4;
// The error in the rows must fall in step with mu and with the residual: where the model has no
// interior, a residual that lags sends the duals off to infinity.
inline constexpr double kResidualOverMu = 3, kResidualOverNextMu = 100, kDualResidualOverMu = 1e-3;
inline constexpr double kErrorOverResidual = 0.1;
// An error under this share of its bound is not worth more work.
inline constexpr double kEnoughErrorShare = 0.1;
// The rows that the check finds worst need not be the worst here, so a cleanup aims at a share of
// the tolerance. Without a verdict from the check, it aims at a fixed reduction.
inline constexpr double kCleanupMargin = 0.1, kUsualCleanupReduction = 2e-4;
// A cleanup is one solve where other iterations have several, so it gets this share of the effort.
inline constexpr double kCleanupEffort = 0.4;

// ---- Before a crossover ----

// At the usual gap, some variables are still on the wrong side of the line between basic and not,
// and each costs many simplex steps. A few more iterations are cheaper under a complete factor.
inline constexpr double kSharperGap = 1e-3;
inline constexpr int kMostSharpeningSteps = 3;

// ---- The cold start ----
// A point that is much nearer to its bounds than the scale of the data starts badly. The duals
// need the size of a cost even where few columns have one, or they take many short steps to grow.
inline constexpr double kLeastPrimalShift = 1e-2, kLeastDualShift = 1;
// A bound this many times beyond all values says nothing of how large they will be.
inline constexpr double kFarBound = 1e4;
// A far upper bound's product is capped at this multiple of the mean, lest it outweigh the rest.
inline constexpr double kMostStartProductOverMean = 10;

// ---- The warm start ----
// Fitted to the energy set and to Netlib; scripts/check-starts measures them.
// A pair with both members under this says nothing of the solution's usual sizes.
inline constexpr double kVanishingPair = 1e-5;
// Residuals are priced at the usual sizes, with this margin for the multipliers that are larger.
inline constexpr double kResidualPriceMargin = 2;
// Mu starts at this share of the gap and the residuals' price, to leave room for removing them, and
// at no less than a share of the usual product, to keep the point inside.
inline constexpr double kWarmMuOverError = 0.5, kLeastWarmMu = 1e-9;
// Both members of a pair grow by this many times the root of mu. The primal one is favoured by the
// second factor, since a dual residual slows the steps for longer than a primal one.
inline constexpr double kWarmShift = 9.5, kWarmPrimalLead = 5;
// A product is then cut to this multiple of mu, though never to under the usual product.
inline constexpr double kMostWarmProduct = 1000;
// Residuals that are priced under this share of the cold start's mu still leave a better start.
inline constexpr double kSmallBesideColdMu = 1e-4;

// ---- The move of a side ----
// The side may move this many times as far as the gap suggests. A larger range costs only digits.
inline constexpr double kRoomToMove = 1e3;
// A move that is priced under this share of that gap need not be known to its leading digits.
inline constexpr double kNegligibleMove = 1e-7;

// ---- The search for a ray ----
// A member that a projection leaves with less than this share of itself is taken to zero. So is a
// reduced cost within the second factor of the leak, from which it cannot be told.
inline constexpr double kRayUsedUpShare = 0.5, kRayNearLeak = 100;
// Each projection costs a solve. So a search is repeated only once the iterate has grown by this
// factor, and a projection only if the leak fell by it.
inline constexpr double kRayProgress = 3;
inline constexpr int kMostRayProjections = 10;
// A direction that leaks more than this is too far from a ray to be worth checking.
inline constexpr double kMostRayLeak = 1e-10;
// One that leaks less than this is near enough to be worth a preconditioner of its own.
inline constexpr double kNearRayLeak = 1e-5;

}  // namespace ritzlp::tuning
