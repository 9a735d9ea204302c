// The tuning values of the KKT methods, and of the Newton solver that runs them.
#pragma once

#include <cstddef>

namespace ritzlp::tuning {

// ---- All methods ----
// Unless the user sets it, a rank's memory for a factor grows with its part of the model, from a
// floor that any machine can spare.
inline constexpr double kLeastFactorBytes = 1024e6, kFactorBytesPerNonzero = 2000;
// Theta spans 1 / mu^2, so below this an assembled M has lost its small weights to rounding.
inline constexpr double kLeastAssembledMu = 1e-7;
// A solve may take what is left of its plan's budget, within this range of CG iterations. Fewer
// would say nothing of the preconditioner, and after more another one is the better hope.
inline constexpr double kFewestCgIterations = 20, kMostCgIterations = 5000;
// Refinement gains little after a few passes, and a solve that many remedies do not mend is lost.
inline constexpr int kMostRefinements = 3, kMostSolveRemedies = 8;
// The true residual may be this much worse than CG's own before another pass is worth it.
inline constexpr double kTrueResidualSlack = 3;

// ---- The incomplete CCF ----
// The first systems are well conditioned, so the drop tolerance starts coarse.
inline constexpr double kFirstDrop = 2e-2;
// A resumed run learns where M is soft from factors with this share of the drop tolerance, which
// show more of it. It stops once the estimate moves by less than so many decades.
inline constexpr double kLearningDropShare = 0.1, kSettledDecades = 0.3;
inline constexpr int kMostLearningFactorizations = 8;

// ---- The complete factor ----
// A column counts as light if this share of the columns weigh less. A sample of this size finds
// such a quantile well enough.
inline constexpr double kLightColumnShare = 0.1;
inline constexpr std::size_t kThetaSample = 1000;
// Nested dissection seldom divides the work of a minimum-degree order by more.
inline constexpr double kMostDissectionGain = 3;
// What this many CG steps leave of the factor's rounding, more steps seldom remove.
inline constexpr int kMostStepsUnderCompleteFactor = 16;

// ---- Splitting ----
// A column of W is a candidate for the basis from this squared norm on, or from the second where
// the solve asks for care. Trying smaller ones costs more than it saves CG.
inline constexpr double kLargeLeverage = 20, kStrictlyLargeLeverage = 4;
// A column of W under this squared norm is negligible beside the identity in I + W W'.
inline constexpr double kNegligibleLeverage = 1e-3;
// Ritz values cost the square of the iterations, and no rule needs them after the switch, so a
// longer solve goes without them.
inline constexpr int kLongestSolveForRitz = 1000;

}  // namespace ritzlp::tuning
