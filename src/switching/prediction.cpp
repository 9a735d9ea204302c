#include "switching/prediction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "switching/fill.hpp"

namespace ritzlp {
namespace {

// These four are fitted by least squares to runs on all families. scripts/fit-rule refits them, and
// lists the terms that the weights multiply, as predict_cg_iterations() does.
constexpr std::array kWithRitzValues{0.0, 0.6, 0.4, 0.3, 0.15, 0.15, -0.15, 0.02};
constexpr std::array kWithoutRitzValues{0.0, 0.6, 0.4, 0.4, 0.15};
// The factor's entries, and the work to find them, grow as these powers of the drop tolerance.
constexpr double kEntriesExponent = -0.5;
constexpr double kSetupExponent = -0.6;

// The iterations over which the cost of a first basis is spread.
constexpr double kIterationsAhead = 6;

bool splits(const Statistics& seen) {
  return seen.plan.preconditioner == Preconditioner::kSplitting;
}

template <std::size_t kCount>
double weighted_sum(const std::array<double, kCount>& weights, std::span<const double> terms) {
  return std::inner_product(weights.begin(), weights.end(), terms.begin(), 0.0);
}

// What a basis costs on network-like models, with its share of the first one.
double guess_splitting_work(const Statistics& last, const ProblemSize& size) {
  constexpr double kRoundsAnIteration = 2, kRoundsOfFirstBasis = 25;
  // W grows with the nonbasic columns for each basic one, and shrinks as the iterates converge.
  const double nonbasic = (1.0 + size.local_columns) / (1.0 + size.local_rows) - 1;
  const double digits_to_go = std::clamp(9 + std::log10(last.gap_ratio), 0.0, 9.0);
  const double iterations = std::clamp(2 * std::sqrt(size.rows), 20.0, 250.0) *
                            std::clamp(std::pow(std::max(0.0, nonbasic) / 4, 2), 0.15, 1.0) *
                            (1 + digits_to_go / 2);
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  const double lu = 2.0 * size.local_rows + 0.3 * static_cast<double>(last.factor_nonzeros);
  const double round = 10 * nonzeros + 60 * lu;
  // A column that reaches the border enters the basis with a reduction of its own. A pass along the
  // tree takes as long as one, and a CG iteration has six of those and two reductions.
  constexpr double kColumnsPerBorderRow = 30, kWaitsAnIteration = 8;
  const double shared = std::min(1.0 * size.rows, kColumnsPerBorderRow * size.border_rows);
  return round * kRoundsAnIteration +
         (round * kRoundsOfFirstBasis + shared * size.reduction_cost) / kIterationsAhead +
         iterations *
             (nonzeros + 2 * lu + 4.0 * size.local_rows + kWaitsAnIteration * size.reduction_cost);
}

}  // namespace

double predict_cg_iterations(std::span<const Statistics> history, double factor,
                             const ProblemSize& size, bool use_ritz_values) {
  const Statistics& last = history.back();
  const Statistics* before = history.size() > 1 ? &history[history.size() - 2] : &last;
  if (last.stalled || before->stalled || splits(*before) || is_complete(before->plan, size)) {
    before = &last;
  }
  // A solve that was cut off would have gone on for as long again.
  const auto count = [](const Statistics& seen) {
    return std::log(std::max(1, seen.cg_iterations) * (seen.stalled ? 2.0 : 1.0));
  };
  const double kappa = std::log(last.ritz.value_or(Spectrum{1, 1}).kappa());
  const double kappa_before = before->ritz ? std::log(before->ritz->kappa()) : kappa;
  const double step = std::log(factor);
  const double last_step = last.plan.drop > 0 ? std::log(last.plan.drop / before->plan.drop) : 0;
  const std::array terms{1.0,       count(last), count(*before), step,
                         last_step, kappa,       kappa_before,   step * kappa};
  return std::exp(use_ritz_values && last.ritz ? weighted_sum(kWithRitzValues, terms)
                                               : weighted_sum(kWithoutRitzValues, terms));
}

// A change of fill is priced by its mean over the ranks. Priced on the busiest, the separators
// would make the factor ever coarser, and CG ever longer, as ranks are added.
double predict_ccf_work(std::span<const Statistics> history, double factor, const ProblemSize& size,
                        bool use_ritz_values) {
  const Statistics& last = history.back();
  const double per_iteration = last.cg_work / std::max(1, last.cg_iterations);
  const double sweeps = std::min(per_iteration, 2.0 * static_cast<double>(last.factor_nonzeros));
  // Assembling M and visiting each row cost the same at any tolerance.
  constexpr double kFixedPerRow = 160, kFixedPerNonzero = 15;
  const double fixed =
      std::min(last.setup_work, kFixedPerRow * size.local_rows +
                                    kFixedPerNonzero * static_cast<double>(size.local_nonzeros));
  return last.setup_work +
         (last.setup_work - fixed) * last.setup_balance * (std::pow(factor, kSetupExponent) - 1) +
         predict_cg_iterations(history, factor, size, use_ritz_values) *
             (per_iteration +
              (std::pow(factor, kEntriesExponent) - 1) * sweeps * last.factor_balance);
}

double predict_complete_work(const ProblemSize& size) {
  if (!size.complete) return kInfinity;
  // An iteration has about five solves, and most take one step of CG.
  constexpr double kSteps = 6, kAssemblyPerNonzero = 8, kStepPerNonzero = 1.5, kStepPerRow = 3;
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  return size.complete->factor_work + kAssemblyPerNonzero * nonzeros +
         kSteps * (size.complete->solve_work + kStepPerNonzero * nonzeros +
                   kStepPerRow * size.local_rows);
}

double predict_splitting_work(std::span<const Statistics> history, const ProblemSize& size) {
  // Splitting gets cheaper as the iterates converge, so its last measured cost is discounted.
  constexpr double kDecay = 0.9;
  double decay = 1;
  for (auto past = history.rbegin(); past != history.rend(); ++past, decay *= kDecay) {
    if (!splits(*past)) continue;
    // What was cut off would have gone on for as long again, or much longer if it was the basis.
    if (past->stalled && past->cg_work > 0) return decay * 2 * total_work(*past);
    if (past->stalled) return decay * past->setup_work / 2;
    const bool first = past + 1 == history.rend() || !splits(past[1]) || past[1].stalled;
    return decay * (past->cg_work + past->setup_work / (first ? kIterationsAhead : 1));
  }
  return guess_splitting_work(history.back(), size);
}

}  // namespace ritzlp
