// The tuning values of presolve.
#pragma once

#include <cstddef>

#include "ritzlp/model.hpp"

namespace ritzlp::tuning {

// ---- Accuracy ----
// Numbers this close, relative to the terms behind them, differ by rounding alone. Reductions
// assume nothing looser, so they do not depend on the model's units.
inline constexpr double kPresolveRounding = 1e-13;
// A relative violation above this means infeasible. One below it stays in the restored point, and
// is a tenth of what the final check allows. Like the check, it grows with a row only up to a size.
inline constexpr double kPresolveViolation = 1e-9, kLargestViolationScale = 1e3;
// Dividing by an entry below this share of its line's largest would magnify a residual too much.
inline constexpr double kSmallestDivisor = 1e-3;
// A pivot is at least this share of the largest entry of its row or column, as in sparse LU.
inline constexpr double kSubstitutionPivotShare = 1e-2;
// Chains of substitutions may raise entries and costs only this far above the model's largest,
// since rounding grows with them.
inline constexpr double kMostSubstitutionGrowth = 1e3;
// Where zero would not do, as in a proof that there is no optimum, the sign of a dual or of a
// difference in price must hold by this relative margin.
inline constexpr double kStrictSignMargin = 1e-7;
// Bounds on duals this far above the cost that gave them prove nothing that rounding leaves intact.
inline constexpr double kLargestDualBound = 1e12;
// Each sweep for those bounds lengthens the chains of inference, and with them the residual that a
// bound inherits.
inline constexpr int kDualBoundSweeps = 2;
// Along a chain of forcing rows the duals can grow until their rounding is no longer small. This
// margin keeps that rounding on the right side of zero.
inline constexpr double kForcingDualMargin = 1e-13;

// ---- Effort ----
// A round costs a pass over the model. It is repeated once the rows or the nonzeros have fallen by
// this share, or in a small model, where a pass costs next to nothing, by any.
inline constexpr double kShrinkingForAnotherRound = 0.05;
inline constexpr Offset kSmallModelNonzeros = 50'000;
inline constexpr int kMostPresolveRounds = 10;
// A long line is dear to visit. It is queued at once only after one change for so many entries, and
// a settling returns only so often to those that changed less.
inline constexpr Index kEntriesPerChange = 16;
inline constexpr int kMostReturnsToLongLines = 20;
// Substitutions may touch each nonzero this often on average, beyond a free allowance, which bounds
// their time and the stack.
inline constexpr Offset kSubstitutionWorkPerNonzero = 50, kFreeSubstitutionWork = 1'000'000;
// Searching this many entries takes about as long as updating one.
inline constexpr Offset kSearchedPerUpdate = 8;
// Above this many updates, counting those that land on existing entries is not worth its time.
inline constexpr Offset kLargestCountedUpdate = 400;
// A column asks at most this many rows for a bound, which keeps dense columns cheap.
inline constexpr std::size_t kMostRowsAskedForBound = 40;
// Asking this many rows again takes about as long as looking up what they said.
inline constexpr Index kLongestUnkeptLoan = 8;
// The search for rows that an equation sparsifies may pass over each nonzero this often. A multiple
// further from one than the second number would drown one row in the other's residual.
inline constexpr Offset kSparsifyingPasses = 4;
inline constexpr double kLargestSparsifyingMultiple = 1e2;
// Lines that share a hash and yet differ are rare, so only this many classes are sought in one.
inline constexpr int kClassesPerHash = 4;

// ---- Symmetry ----
// Folding must leave at most this share of the rows and columns. Presolve finds most of a smaller
// gain itself, and the search can stop as soon as it has more classes.
inline constexpr double kMostFoldedShare = 0.8;
// The search gives up after this many passes over the model, which take about as long as presolve.
inline constexpr double kMostSymmetryPasses = 20;
// Plain passes go on while each adds classes for this share of the lines. After that it is cheaper
// to follow the few lines that change.
inline constexpr double kLeastPlainRefinement = 0.02;

}  // namespace ritzlp::tuning
