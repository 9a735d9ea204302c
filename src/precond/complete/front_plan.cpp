#include "precond/complete/front_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "precond/parameters.hpp"

namespace ritzlp {
namespace {

double work_of(double products) { return FactorSize{0, products}.factor_work(); }

// Cuts `count` columns evenly. With a `height` they are one panel, and else each block is its own.
void cut(Index first, Index count, Index order, Index height, Index width,
         std::vector<FrontBlock>& blocks) {
  const Offset pieces = (count + width - 1) / width;
  for (Offset k = 0; k < pieces; ++k) {
    const auto begin = static_cast<Index>(first + count * k / pieces),
               end = static_cast<Index>(first + count * (k + 1) / pieces);
    blocks.push_back({begin, end - begin, height > 0 ? height : order - begin});
  }
}

// The ring takes as long as its busiest rank, or as the chain of finishing and passing on blocks.
FrontDuty price(const std::vector<FrontBlock>& blocks, Index pivots, RankRange ranks) {
  std::vector<double> busy(ranks.size);
  std::vector<Offset> held(ranks.size);
  double chain = 0, passed = 0, at_owner = 0;
  Offset largest = 0;
  for (std::size_t k = 0; k < blocks.size(); ++k) {
    const FrontBlock& block = blocks[k];
    const double moving = tuning::kMoveWork * static_cast<double>(block.size());
    const double column = work_of((block.width + tuning::kCopiedColumns) * block.height);
    busy[k % ranks.size] += column * std::min(block.first + block.width, pivots);
    held[k % ranks.size] += block.size();
    largest = std::max(largest, block.size());
    if (k % ranks.size != 0) at_owner += moving;
    if (block.first < pivots) {
      chain += 2 * column * block.width + 2 * moving;
      passed += moving;
    } else {
      at_owner += moving;  // for adding it to the later panels
    }
  }
  return {ranks, std::ranges::max(held) + 2 * largest,
          at_owner + std::max(std::ranges::max(busy) + passed, chain)};
}

// Whether panel s has just the rows below the one before it.
bool continues(const Panels& panels, Index s) {
  const auto below = panels.rows(s - 1).subspan(panels.width(s - 1));
  return std::ssize(below) == panels.height(s) && below.front() == panels.first[s];
}

FrontPlan best_deal(const Panels& panels, Index from, Index to, RankRange ranks) {
  FrontPlan best;
  for (const Index width : {kWidestPanel, kWidestPanel / 2, kWidestPanel / 4}) {
    FrontPlan plan = deal_front(panels, from, to, ranks, width);
    if (plan.saving > best.saving) best = std::move(plan);
  }
  return best;
}

}  // namespace

FrontPlan deal_front(const Panels& panels, Index from, Index to, RankRange ranks, Index width) {
  const Index order = panels.height(from), pivots = panels.first[to] - panels.first[from];
  FrontPlan plan{from, to, {}, {}, 0};
  for (Index s = from; s < to; ++s) {
    cut(order - panels.height(s), panels.width(s), order, panels.height(s), width, plan.blocks);
  }
  cut(pivots, order - pivots, order, 0, width, plan.blocks);
  ranks.size = std::min(ranks.size, static_cast<int>(plan.blocks.size()));
  plan.duty = price(plan.blocks, pivots, ranks);
  const double products = (std::pow(order, 3) - std::pow(order - pivots, 3)) / 6;
  plan.saving = work_of(products) + panels.scatter_work(from, to) - plan.duty.work;
  return plan;
}

std::vector<FrontPlan> fronts_worth_sharing(const Panels& panels, Index from, Index to,
                                            RankRange ranks) {
  std::vector<FrontPlan> fronts;
  for (Index begin = from, end = from; begin < to && ranks.size > 1; begin = end) {
    for (end = begin + 1; end < to && continues(panels, end);) ++end;
    const double pivots = panels.first[end] - panels.first[begin];
    if (work_of(pivots * std::pow(panels.height(begin), 2)) < tuning::kLeastFrontSaving) continue;
    FrontPlan plan = best_deal(panels, begin, end, ranks);
    if (plan.saving > std::max(tuning::kLeastFrontSaving,
                               tuning::kLeastFrontSavingShare * (plan.saving + plan.duty.work))) {
      fronts.push_back(std::move(plan));
    }
  }
  return fronts;
}

}  // namespace ritzlp
