#include "switching/prediction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "ordering/elimination.hpp"
#include "switching/fill.hpp"
#include "switching/parameters.hpp"

namespace ritzlp {
namespace {

// Near the end an iteration divides the gap by about five, and a clean-up step may follow.
double iterations_ahead(double gap_excess) {
  const double to_close = std::log(std::max(1.0, gap_excess)) / std::log(tuning::kGapFall);
  return std::min(tuning::kIterationsAhead, 1 + to_close);
}

// What a step under CCF is taken to cost, in iterations. Where CG has stalled, more fill may stall
// too, and once it has, yet more fill seldom helps.
double tries_under_ccf(std::span<const Statistics> history) {
  if (!history.back().stalled) return 1;
  return history.size() > 1 && history[history.size() - 2].stalled ? tuning::kIterationsAhead : 2;
}

template <std::size_t kCount>
double weighted_sum(const std::array<double, kCount>& weights, std::span<const double> terms) {
  return std::inner_product(weights.begin(), weights.end(), terms.begin(), 0.0);
}

// What a basis costs on network-like models, with its share of the first one.
double guess_splitting_work(std::span<const Statistics> history, const ProblemSize& size) {
  const Statistics& last = history.back();
  // W grows with the nonbasic columns for each basic one, and shrinks as the iterates converge.
  const double nonbasic = (1.0 + size.local_columns) / (1.0 + size.local_rows) - 1;
  const double digits_to_go = std::clamp(9 + std::log10(last.gap_ratio), 0.0, 9.0);
  const double iterations = std::clamp(2 * std::sqrt(size.rows), 20.0, 250.0) *
                            std::clamp(std::pow(std::max(0.0, nonbasic) / 4, 2), 0.15, 1.0) *
                            (1 + digits_to_go / 2);
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  const double lu = 2.0 * size.local_rows + 0.3 * static_cast<double>(last.factor_nonzeros);
  const double round = 10 * nonzeros + 60 * lu;
  const double shared =
      (round + tuning::kWaitsARound * size.reduction_cost) * tuning::kFirstBasisRounds;
  const double serial = tuning::kBasisPerBorderRow * size.border_rows,
               first_basis = shared + serial;
  const double ahead =
      std::max(iterations_ahead(last.gap_excess),
               serial <= tuning::kThinBorder * shared ? tries_under_ccf(history) : 1);
  return round * tuning::kBasisRounds + first_basis / ahead +
         iterations * (nonzeros + 2 * lu + 4.0 * size.local_rows +
                       tuning::kWaitsAnIteration * size.reduction_cost +
                       tuning::kIterationPerBorderRow * size.border_rows);
}

}  // namespace

bool is_near_the_end(const Statistics& last) {
  return iterations_ahead(last.gap_excess) < tuning::kIterationsAhead;
}

double iterations_to_repay(double gap_excess) {
  const double ahead = iterations_ahead(gap_excess);
  return ahead < tuning::kIterationsAhead ? ahead : tuning::kIterationsToRepay;
}

double predict_cg_iterations(std::span<const Statistics> history, double factor,
                             const ProblemSize& size, bool use_ritz_values) {
  const Statistics& last = history.back();
  const Statistics* before = history.size() > 1 ? &history[history.size() - 2] : &last;
  if (last.stalled || before->stalled || splits(*before) || is_complete(before->plan, size)) {
    before = &last;
  }
  const auto count = [](const Statistics& seen) {
    return std::log(std::max(1, seen.cg_iterations) *
                    (seen.stalled ? tuning::kCutOffSolveFactor : 1.0));
  };
  const double kappa = std::log(last.ritz.value_or(Spectrum{1, 1}).kappa());
  const double kappa_before = before->ritz ? std::log(before->ritz->kappa()) : kappa;
  const double step = std::log(factor);
  const double last_step = last.plan.drop > 0 ? std::log(last.plan.drop / before->plan.drop) : 0;
  const std::array terms{1.0,         count(last) - count(*before), step,
                         last_step,   kappa - kappa_before,         kappa - 2 * count(last),
                         step * kappa};
  const double change = use_ritz_values && last.ritz
                            ? weighted_sum(tuning::kWithRitzValues, terms)
                            : weighted_sum(tuning::kWithoutRitzValues, terms);
  return std::max(std::min(tuning::kFewestPredictedSteps, std::exp(count(last))),
                  std::exp(count(last) + change));
}

// The counts are those of the busiest rank, which owns a separator at every level. The others wait
// for it, so more fill costs what it costs there, however little it adds to the mean.
double predict_ccf_work(std::span<const Statistics> history, double factor, const ProblemSize& size,
                        bool use_ritz_values) {
  const Statistics& last = history.back();
  const double per_iteration = last.cg_work / std::max(1, last.cg_iterations);
  const double sweeps = std::min(per_iteration, 2.0 * static_cast<double>(last.factor_nonzeros));
  const double fixed = std::min(
      last.setup_work, tuning::kSetupPerRow * size.local_rows +
                           tuning::kSetupPerNonzero * static_cast<double>(size.local_nonzeros));
  return last.setup_work +
         (last.setup_work - fixed) * (std::pow(factor, tuning::kSetupExponent) - 1) +
         predict_cg_iterations(history, factor, size, use_ritz_values) *
             (per_iteration + (std::pow(factor, tuning::kEntriesExponent) - 1) * sweeps);
}

// With linking columns, CG needs hundreds of steps from the start. The factor also drops none of
// their entries, so their block fills in, is factorized whole, and is solved with in each step.
double guess_ccf_work(const ProblemSize& size) {
  const double usual = tuning::kUsualWorkPerNonzero * static_cast<double>(size.local_nonzeros);
  if (size.linking_columns == 0) return usual;
  const FactorSize block = dense_factor_size(size.linking_columns);
  return tuning::kLinkingPenalty * usual + block.factor_work() +
         tuning::kStepsWithLinking * block.solve_work();
}

double predict_complete_work(const ProblemSize& size) {
  if (!size.complete) return kInfinity;
  const auto nonzeros = static_cast<double>(size.local_nonzeros);
  return size.complete->factor_work + tuning::kAssemblyPerNonzero * nonzeros +
         tuning::kCompleteSteps * (size.complete->solve_work + tuning::kStepPerNonzero * nonzeros +
                                   tuning::kStepPerRow * size.local_rows);
}

double predict_splitting_work(std::span<const Statistics> history, const ProblemSize& size) {
  double decay = 1;
  for (auto past = history.rbegin(); past != history.rend();
       ++past, decay *= tuning::kSplittingPriceDecay) {
    if (!splits(*past)) continue;
    if (past->stalled && past->cg_work > 0)
      return decay * tuning::kCutOffSolveFactor * total_work(*past);
    if (past->stalled) return decay * tuning::kCutOffBasisFactor * past->setup_work;
    const bool first = past + 1 == history.rend() || !splits(past[1]) || past[1].stalled;
    return decay * (past->cg_work + past->setup_work / (first ? tuning::kIterationsAhead : 1));
  }
  return guess_splitting_work(history, size);
}

}  // namespace ritzlp
