// The tuning values that order a model and divide it among ranks. Work is in counted operations.
#pragma once

#include <array>
#include <limits>

#include "ritzlp/model.hpp"

namespace ritzlp::tuning {

// ---- Whole or in blocks ----
// One presolve and dissection of the whole model do better than blocks, so blocks must save the
// ranks the wait for this many nonzeros in sum, and for more if they would split long columns.
inline constexpr double kLeastWait = 1e6, kLeastWaitWithLongColumns = 5e6;
// One rank handles the first number of nonzeros in under a second, and the second in about 3 GB.
inline constexpr double kLeastSpread = 5e5, kMostGathered = 2e7;
// With fewer nonzeros a rank, the border outgrows what the interiors lose. A few ranks never hurt.
inline constexpr double kLeastNonzerosARank = 1 << 16, kFewRanks = 8;
// Gathering the model for a thinner border costs rank 0 this much, and must be repaid early.
inline constexpr double kGatherWorkPerNonzero = 2000, kIterationsToRepayGather = 10;

// ---- Cuts ----
// A separator over this share brings more fill than sharing repays. A thin one needs no second try.
inline constexpr double kLargestSeparator = 0.3, kThinSeparator = 0.05;
// A cut may leave one side this far over its share of the weight.
inline constexpr double kCutImbalance = 0.03;
// What METIS spends on one separator, for each vertex and each end of an edge.
inline constexpr double kBisectionWorkPerVertex = 250, kBisectionWorkPerEdge = 30;
// The work of finding a thinner cut must be repaid within this many iterations.
inline constexpr double kIterationsToRepayCut = 50;
// A vertex of this degree is a hub, which hides thin cuts. A few hubs cost a separator nothing.
inline constexpr double kLeastHubDegree = 100, kHubOverMean = 10, kFewHubs = 256;
inline constexpr double kFewHubsShare = 0.01;
// Only a longer column may be split among blocks, since each split one thickens the border.
inline constexpr Index kLongestShortColumn = 20;
// METIS halves a graph of this size in some hundredths of a second, so coarsening ends there.
inline constexpr Offset kSmallGraph = 20'000, kLeastVerticesARank = 100;
// Clusters stay light enough to balance the ranks with, and a level must shrink the graph.
inline constexpr double kHeaviestCluster = 0.02, kLeastShrinking = 0.8;
// Clusters grow, and cuts are refined and straightened, for few rounds: later ones gain little.
inline constexpr int kClusterSteps = 2, kRefiningRounds = 6, kStraighteningRounds = 4;
inline constexpr double kLeastCutGain = 0.08;
// A round of straightening costs this much a nonzero.
inline constexpr double kStraighteningWorkPerNonzero = 200;
// A cut moves only within a band, whose depth, rows and share of a rank keep the search local.
inline constexpr int kBandDepth = 8;
inline constexpr Index kLongestBandRow = 30;
inline constexpr double kLargestBandShare = 0.6;

// ---- Balance ----
// A thinner cut is worth this excess in a rank's weight, or a move by this many equal slices.
inline constexpr double kImbalance = 0.05;
inline constexpr int kSlicesARank = 200, kSlackSlices = 8;
// A row costs an iteration about as much as so many nonzeros, and substituting it saves some. A
// longer row would make more fill than presolve allows.
inline constexpr double kNonzerosARow = 4, kNonzerosSaved = 2;
inline constexpr Index kLongestRemovedRow = 8;
// Blocks are cut again if the dearest is this far over the mean. A block takes memory before
// presolve too, so its weight is scaled by no less than the second factor.
inline constexpr double kUnevenBlocks = 1.07, kLeastBlockWeight = 0.5;

// ---- Orderings and linking columns ----
// Minimum degree sets aside vertices of this degree, which it would rescan at every step.
inline constexpr double kLeastDenseDegree = 150, kDenseOverMean = 10;
// A vertex with at most this many neighbours when minimum degree eliminates it is no part of the
// core.
inline constexpr Index kMostFringeNeighbors = 12;
// A factor's price counts its entries, its products in dense kernels, and an iteration's solves. A
// vertex is also an entry of CG's vectors and a panel's overhead, whatever its fill.
inline constexpr double kFactorEntryWork = 6, kProductsAnOperation = 16, kSolvesAnIteration = 7;
inline constexpr double kWorkOfAVertex = 100, kWorkOfAColumn = 50;
// The longest ordinary column of each choice of linking columns.
inline constexpr std::array<Index, 6> kLongestOrdinary{
    std::numeric_limits<Index>::max(), 100, 40, 20, 8, 4};
// Before it is priced, a choice is guessed at this much for each edge of its graph. One with more
// linking columns must be guessed under a share of the last, and any within a factor of the best.
inline constexpr double kUsualWorkPerEdge = 60, kLeastGuessedGain = 0.95, kMostRivalGuess = 6;
inline constexpr double kBoldGuessMargin = 1.5;
// The dual form is not looked at if it has over this many rows for each of the primal's.
inline constexpr double kMostDualRows = 2;
// Pricing a rival costs this much an edge. It is worth what the rival could at best save in a few
// iterations, or next to nothing.
inline constexpr double kOrderingWorkPerEdge = 300, kIterationsToSpendOrdering = 2.5;
inline constexpr double kNegligibleOrdering = 2e7;
// Linking columns make the pivots less safe, most of all in rows that have no other entry. The dual
// form has free columns, which the iteration handles less well. So each must save a share and an
// amount.
inline constexpr double kLinkingHandicap = 0.5, kBareRowHandicap = 3, kLeastLinkingSaving = 3e6;
inline constexpr double kDualHandicap = 0.2, kLeastDualSaving = 5e4;
// A complete factor takes about this much memory for each entry, with its padding and indices.
inline constexpr double kBytesAFactorEntry = 16;
// An iteration under an incomplete CCF seldom costs more than this for each entry of A, or of
// A A' if that has more. It usually costs a share of that.
inline constexpr double kDearWorkPerEntry = 1500, kUsualShareOfDear = 0.4;

}  // namespace ritzlp::tuning
