#include "switching/prediction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "switching/fill.hpp"

namespace ritzlp {
namespace {

// These four are fitted to runs on all families by scripts/fit-rule, which also names the terms
// that the weights multiply. docs/performance.md has the command. The factor's entries grow as a
// power of the drop tolerance.
constexpr std::array kWithRitzValues{0.166, -0.100, 0.013, 0.118, -0.035, 0.029, 0.106};
constexpr std::array kWithoutRitzValues{0.060, -0.108, 0.421, 0.067};
constexpr double kEntriesExponent = -0.50;
constexpr double kUsualWorkPerNonzero = 200;
// An entry costs more to find in a fuller factor.
constexpr double kSetupExponent = 1.2 * kEntriesExponent;

// The most iterations over which the cost of a first basis is spread.
constexpr double kIterationsAhead = 6;

// Near the end an iteration divides the gap by about five, and a clean-up step may follow.
double iterations_ahead(double gap_excess) {
  constexpr double kGapFall = 5;
  const double to_close = std::log(std::max(1.0, gap_excess)) / std::log(kGapFall);
  return std::min(kIterationsAhead, 1 + to_close);
}

// What a step under CCF is taken to cost, in iterations. Where CG has stalled, more fill may stall
// too, and once it has, yet more fill seldom helps.
double tries_under_ccf(std::span<const Statistics> history) {
  if (!history.back().stalled) return 1;
  return history.size() > 1 && history[history.size() - 2].stalled ? kIterationsAhead : 2;
}

template <std::size_t kCount>
double weighted_sum(const std::array<double, kCount>& weights, std::span<const double> terms) {
  return std::inner_product(weights.begin(), weights.end(), terms.begin(), 0.0);
}

// What a basis costs on network-like models, with its share of the first one.
double guess_splitting_work(std::span<const Statistics> history, const ProblemSize& size) {
  const Statistics& last = history.back();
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
  // A pass along the tree takes as long as a reduction. A round has some forty of the two, and a CG
  // iteration eight.
  constexpr double kWaitsARound = 40, kWaitsAnIteration = 8;
  // The owners of the separators follow the columns that reach them, and solve with their rows,
  // while the other ranks wait. Both figures are read off pds models on 16 ranks.
  constexpr double kBasisPerBorderRow = 3e4, kIterationPerBorderRow = 15;
  const double shared = (round + kWaitsARound * size.reduction_cost) * kRoundsOfFirstBasis;
  const double serial = kBasisPerBorderRow * size.border_rows, first_basis = shared + serial;
  // A basis is no safer than more fill where the border is a noticeable part of its price.
  constexpr double kThinBorder = 0.1;
  const double ahead = std::max(iterations_ahead(last.gap_excess),
                                serial <= kThinBorder * shared ? tries_under_ccf(history) : 1);
  return round * kRoundsAnIteration + first_basis / ahead +
         iterations *
             (nonzeros + 2 * lu + 4.0 * size.local_rows + kWaitsAnIteration * size.reduction_cost +
              kIterationPerBorderRow * size.border_rows);
}

}  // namespace

bool is_near_the_end(const Statistics& last) {
  return iterations_ahead(last.gap_excess) < kIterationsAhead;
}

double iterations_to_repay(double gap_excess) {
  // Some tens are usually left, but the saving is not certain.
  constexpr double kFarFromTheEnd = 16;
  const double ahead = iterations_ahead(gap_excess);
  return ahead < kIterationsAhead ? ahead : kFarFromTheEnd;
}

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
  const std::array terms{1.0,         count(last) - count(*before), step,
                         last_step,   kappa - kappa_before,         kappa - 2 * count(last),
                         step * kappa};
  const double change = use_ritz_values && last.ritz ? weighted_sum(kWithRitzValues, terms)
                                                     : weighted_sum(kWithoutRitzValues, terms);
  // An iteration has several solves, and each takes a step or two however good the factor is.
  constexpr double kFewest = 5;
  return std::max(std::min(kFewest, std::exp(count(last))), std::exp(count(last) + change));
}

// The counts are those of the busiest rank, which owns a separator at every level. The others wait
// for it, so more fill costs what it costs there, however little it adds to the mean.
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
  return last.setup_work + (last.setup_work - fixed) * (std::pow(factor, kSetupExponent) - 1) +
         predict_cg_iterations(history, factor, size, use_ritz_values) *
             (per_iteration + (std::pow(factor, kEntriesExponent) - 1) * sweeps);
}

// With linking columns, CG needs hundreds of steps from the start.
double guess_ccf_work(const ProblemSize& size) {
  constexpr double kLinkingPenalty = 15;
  return kUsualWorkPerNonzero * static_cast<double>(size.local_nonzeros) *
         (size.linking_columns > 0 ? kLinkingPenalty : 1);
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
    // CG that was cut off would have gone on for as long again. A first basis would have taken
    // many times as long, but over several iterations.
    constexpr double kOverrun = 8 / kIterationsAhead;
    if (past->stalled && past->cg_work > 0) return decay * 2 * total_work(*past);
    if (past->stalled) return decay * kOverrun * past->setup_work;
    const bool first = past + 1 == history.rend() || !splits(past[1]) || past[1].stalled;
    return decay * (past->cg_work + past->setup_work / (first ? kIterationsAhead : 1));
  }
  return guess_splitting_work(history, size);
}

}  // namespace ritzlp
