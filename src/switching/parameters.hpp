// The tuning values of the ritz-cost rule. Work is in counted operations.
#pragma once

#include <array>
#include <cstddef>

namespace ritzlp::tuning {

// ---- Predictions ----
// The two sets of weights predict CG's count, from terms that scripts/fit-rule names. The factor's
// entries grow as a power of the drop tolerance. These four are fitted to models of all families:
//   scripts/bench MODELS -n 1 -p none -t 20 --options='--eta 999' --results fit.jsonl
//   scripts/fit-rule fit.jsonl
inline constexpr std::array kWithRitzValues{0.166, -0.100, 0.013, 0.118, -0.035, 0.029, 0.106};
inline constexpr std::array kWithoutRitzValues{0.060, -0.108, 0.421, 0.067};
inline constexpr double kEntriesExponent = -0.50;
inline constexpr double kUsualWorkPerNonzero = 200;
// An entry costs more to find in a fuller factor, so the set-up grows faster than the entries.
inline constexpr double kSetupExponent = 1.2 * kEntriesExponent;
// Assembling M and visiting each row cost this much at any drop tolerance.
inline constexpr double kSetupPerRow = 160, kSetupPerNonzero = 15;
// Even a good factor needs a few CG steps an iteration, and linking columns multiply CCF's work.
inline constexpr double kFewestPredictedSteps = 5, kLinkingPenalty = 15;
// The steps that this product stands for.
inline constexpr double kStepsWithLinking = 300;
// Beside the complete factor, an iteration assembles M and takes about one CG step a solve.
inline constexpr double kCompleteSteps = 6, kAssemblyPerNonzero = 8, kStepPerNonzero = 1.5;
inline constexpr double kStepPerRow = 3;
// A basis takes rounds of exchanges, most of them when it is first built.
inline constexpr double kBasisRounds = 2, kFirstBasisRounds = 25;
// A round and a CG iteration have so many reductions and passes along the tree, which cost alike.
inline constexpr double kWaitsARound = 40, kWaitsAnIteration = 8;
// The owners of the border follow the columns that reach it, and solve with its rows, while the
// other ranks wait.
inline constexpr double kBasisPerBorderRow = 3e4, kIterationPerBorderRow = 15;
// A basis is no safer than more fill where the border is more than this share of its price.
inline constexpr double kThinBorder = 0.1;
// As the iterates converge, splitting gets cheaper and CCF dearer, so old prices are adjusted.
inline constexpr double kSplittingPriceDecay = 0.9, kCcfPriceRise = 1.15;
// A first basis is spread over at most so many iterations, of which each divides the gap by
// kGapFall. Far from the end some tens are left to repay an expense, but the saving is not certain.
inline constexpr double kIterationsAhead = 6, kGapFall = 5, kIterationsToRepay = 16;
// Had they not been cut off, CG would have taken twice as long and a first basis many times.
inline constexpr double kCutOffSolveFactor = 2, kCutOffBasisFactor = 8 / kIterationsAhead;

// ---- Decisions ----
// Predictions are rough, so a new plan must cost under this share of the old. A basis that is only
// guessed at must promise more, and most of all against the complete factor's known price.
inline constexpr double kWorthwhile = 0.93, kWorthAGuess = 0.7, kWorthLeavingComplete = 0.2;
// There is no way back from the complete factor, while CCF often gets cheaper again after a hard
// stretch. So with many iterations to go, it must win clearly.
inline constexpr double kWorthCompleting = 0.55;
// Work varies by this factor under one plan, so only a larger miss shows that a change of fill has
// failed. That change is then not tried again for some iterations.
inline constexpr double kWorkNoise = 1.4;
inline constexpr std::size_t kFailureMemory = 5;
// Past this kappa, CG sees the rounding of the factor, and more fill cannot help.
inline constexpr double kKappaBeyondPrecision = 1e7;
// A plan is judged again after several times its price, unless that is too little to matter.
inline constexpr double kBudgetOverPrice = 5, kSmallestBudget = 2e6;
// Until the rule has seen an iteration, it waits for about a thousand CG iterations.
inline constexpr double kPatiencePerNonzero = 800, kLeastPatience = 2e7;

// ---- Fill ----
// A coarser factor is little better than the diagonal, and a finer one drops less than single
// precision loses. Recovery crosses that range in a few large steps.
inline constexpr double kCoarsestDrop = 0.2, kFinestDrop = 1e-7, kLargeDropStep = 0.1;
// Eta grows by a factor, so it needs a positive value to grow from.
inline constexpr int kLeastGrowingEta = 5;

}  // namespace ritzlp::tuning
