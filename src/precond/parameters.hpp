// The tuning values of the preconditioners. Work is in counted operations.
#pragma once

namespace ritzlp::tuning {

// ---- The incomplete CCF ----
// Restarts waste whole factorizations, so the shift and the compensation start a little under what
// last worked.
inline constexpr double kShiftDecay = 0.7, kCompensationDecay = 0.85, kLeastCompensation = 0.1;
// After a breakdown they grow fast, so that few restarts follow.
inline constexpr double kFirstShift = 1e-6, kShiftGrowth = 4, kCompensationGrowth = 2.5;
// This shift keeps the pivots of dependent rows above rounding.
inline constexpr double kLeastDiagonalShift = 1e-14;
// A softer row is taken for a dependent one, which no fill can help.
inline constexpr double kSoftestRow = 1e-12;
// A row with more neighbours than this counts as crowded, since its many small entries add up.
inline constexpr double kUsualDegree = 100;
// An entry of a Schur complement may be one of several terms of a sum, so it is dropped only under
// this share of the tolerance.
inline constexpr double kSchurShareOfDrop = 0.2;
// A level takes this share of the memory that is left, so that the next one has some too.
inline constexpr double kLowerLevelMemoryShare = 0.75;
// A sweep and its product spend this on passing one row of a vector along an edge of the tree.
inline constexpr double kWorkOfAPassedRow = 3;
// A root that the ranks share doubles the arithmetic, which fewer ranks do not make up for.
inline constexpr int kFewestRanksToShareRoot = 4;
// A root is applied about so often for each factorization. On one rank, both together cost this
// much for each entry.
inline constexpr double kRootApplications = 30, kSparseRootEntryWork = 90, kDenseRootEntryWork = 18;
// On whole panels BLAS does this many multiply-adds in the time of one operation.
inline constexpr double kDenseAdvantage = 25;

// ---- The complete factor ----
// Finding a graph's core takes about this long for each edge, and METIS for each edge of the core.
// A better order must repay both.
inline constexpr double kCoreWorkPerEdge = 150, kMetisWorkPerEdge = 1500;
// An iteration spends this on each panel, on each number that it stores and each of its rows, and
// on each entry of its update. Merging two panels trades stored zeros for the others.
inline constexpr double kSmallPanelWork = 10, kPanelWork = 200;
inline constexpr double kStoredEntryWork = 14, kPanelRowWork = 3, kScatterWork = 0.4;
// A shared front pays for each number that it sends or receives, and BLAS copies the operands of a
// block in the time of some more columns.
inline constexpr double kMoveWork = 1, kCopiedColumns = 12;
// That price takes a fast network for granted, so sharing a front must save a clear amount.
inline constexpr double kLeastFrontSavingShare = 0.2, kLeastFrontSaving = 5e5;

// ---- Splitting ----
// Fill can set in suddenly, so a batch of exchanges is cut short at several times the cost of the
// factorization and screening that follow it, unless it is cheap anyway.
inline constexpr double kBatchOverrun = 4, kLeastBatchWork = 1e6;
// The first pass only has to replace the artificial columns, so its bar is this much higher. After
// a round over all candidates, only a column far over the bar is worth another.
inline constexpr double kFirstPassSlack = 1000, kUrgentOverBar = 100;
// A longer row keeps its artificial column at first, since it would fill the tableau.
inline constexpr double kLongBasisRow = 100;
// In a dense tableau most large norms lead to no exchange. So the bar doubles, up to a limit, after
// a batch with a poor yield of exchanges, and halves after a rich one.
inline constexpr double kPoorYield = 0.05, kRichYield = 0.3, kHighestBar = 64;
// Exchanges seldom lift an entry under this share of the threshold over it.
inline constexpr double kPromisingShareOfThreshold = 0.75;
// A pivot this small, or this far under the rest of its column, leaves B nearly singular.
inline constexpr double kWeakestPivot = 1e-7, kWeakestPivotShare = 1e-9;
// From this share of nonzeros on, a tableau is cheaper to handle as dense.
inline constexpr double kDenseTableau = 0.1;
// A sparse solve spends this on queueing, visiting and storing an entry of its result.
inline constexpr double kSparseSolveEntryWork = 25;

}  // namespace ritzlp::tuning
