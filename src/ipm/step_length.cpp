#include "ipm/step_length.hpp"

#include <algorithm>

#include "ipm/parameters.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

// The pair that first reaches the boundary, within a step of two.
struct Blocker {
  double step = 2;
  double value = 0, change = -1;
  double partner = 0, partner_change = 0;
};

constexpr Index kGroup = 64;

// The first group of pairs from `k` on that may leave the bounds within `step`. Few do, so whole
// groups are passed over with vector instructions.
RITZLP_VECTORIZED Index skip_clear_groups(Index k, Index pairs, double step, const double* value,
                                          const double* change) {
  for (; k <= pairs - kGroup; k += kGroup) {
    double least = 0;
#pragma omp simd reduction(min : least)
    for (Index i = k; i < k + kGroup; ++i) least = std::min(least, value[i] + step * change[i]);
    if (least < 0) break;
  }
  return k;
}

Blocker find_block(Team& team, Index pairs, const double* value, const double* change,
                   const double* partner, const double* partner_change) {
  double step = 2;
  Index at = -1;
  for (Index k = 0; k < pairs;) {
    k = skip_clear_groups(k, pairs, step, value, change);
    for (const Index end = k + std::min(kGroup, pairs - k); k < end; ++k) {
      if (value[k] + step * change[k] < 0) {
        step = -value[k] / change[k];
        at = k;
      }
    }
  }
  team.count_work(0.5 * pairs);
  return at < 0 ? Blocker{} : Blocker{step, value[at], change[at], partner[at], partner_change[at]};
}

// The primal and the dual one, over all ranks.
std::array<Blocker, 2> find_blocks(Team& team, const Iterate& point, const Iterate& direction) {
  const std::array own{find_block(team, point.pairs(), point.primal.data(), direction.primal.data(),
                                  point.dual.data(), direction.dual.data()),
                       find_block(team, point.pairs(), point.dual.data(), direction.dual.data(),
                                  point.primal.data(), direction.primal.data())};
  std::array<Blocker, 2> first;
  for (const std::array<Blocker, 2>& blocks : team.gather_all(own)) {
    for (std::size_t k = 0; k < first.size(); ++k) {
      if (blocks[k].step < first[k].step) first[k] = blocks[k];
    }
  }
  return first;
}

StepLengths allowed(const Iterate& point, const StepLengths& step) {
  const double shorter = std::min(step.primal, step.dual);
  return point.is_coupled ? StepLengths{shorter, shorter} : step;
}

constexpr int kWeights = 8;
using ByWeight = std::array<double, kWeights>;

// For each weight, the inverse of the longest step of at most one. The pairs that shorten a step
// are few, so whole groups are passed over: a pair that is clear at both ends of the range of
// weights, with the longest step that is still possible, is clear in between.
RITZLP_VECTORIZED ByWeight inverse_steps(const ByWeight& weights, Index pairs, const double* value,
                                         const double* change, const double* correction) {
  constexpr Index kShortGroup = 16;
  ByWeight inverse;
  inverse.fill(1);
  const double least = weights.front(), most = weights.back();
  double bound = 1;
  for (Index k = 0; k < pairs; k += kShortGroup) {
    if (pairs - k >= kShortGroup) {
      long blocked = 0;
#pragma omp simd reduction(| : blocked)
      for (Index i = k; i < k + kShortGroup; ++i) {
        const double worst = change[i] + std::min(least * correction[i], most * correction[i]);
        blocked |= bound * value[i] + worst < 0 ? 1 : 0;
      }
      if (blocked == 0) continue;
    }
    for (Index i = k; i < k + std::min(kShortGroup, pairs - k); ++i) {
      const double scale = -1 / value[i], own = scale * change[i], slope = scale * correction[i];
#pragma omp simd
      for (int w = 0; w < kWeights; ++w)
        inverse[w] = std::max(inverse[w], own + weights[w] * slope);
    }
    bound = std::ranges::min(inverse);
  }
  return inverse;
}

}  // namespace

Blend best_blend(Team& team, const Iterate& point, const Iterate& direction,
                 const Iterate& correction, double least, double most) {
  ByWeight weights;
  for (int w = 0; w < kWeights; ++w) weights[w] = least + (most - least) * w / (kWeights - 1);
  std::array<double, std::size_t{2} * kWeights> inverse;
  const auto search = [&](std::vector<double> Iterate::*side, auto out) {
    std::ranges::copy(inverse_steps(weights, point.pairs(), (point.*side).data(),
                                    (direction.*side).data(), (correction.*side).data()),
                      out);
  };
  search(&Iterate::primal, inverse.begin());
  search(&Iterate::dual, inverse.begin() + kWeights);
  team.reduce(inverse, MPI_MAX);
  team.count_work(2.0 * point.pairs());
  for (int w = 0; w < kWeights && point.is_coupled; ++w) {
    inverse[w] = inverse[kWeights + w] = std::max(inverse[w], inverse[kWeights + w]);
  }
  const auto best = [&](auto last) { return std::min_element(last, last + kWeights); };
  const auto dual = best(inverse.rbegin()), primal = best(inverse.rbegin() + kWeights);
  return {{weights[inverse.rend() - primal - 1], weights[inverse.rend() - dual - 1 - kWeights]},
          {1 / *primal, 1 / *dual}};
}

StepLengths longest_steps(Team& team, const Iterate& point, const Iterate& direction) {
  const auto [primal, dual] = find_blocks(team, point, direction);
  return allowed(point, {std::min(1.0, primal.step), std::min(1.0, dual.step)});
}

double complementarity_after(Team& team, const Iterate& point, const Iterate& direction,
                             const StepLengths& step) {
  team.count_work(point.pairs());
  return team.sum(sum_at_once(point.pairs(),
                              [step, x = point.primal.data(), z = point.dual.data(),
                               dx = direction.primal.data(), dz = direction.dual.data()](Index k) {
                                return (x[k] + step.primal * dx[k]) * (z[k] + step.dual * dz[k]);
                              }));
}

bool hold_inside(Team& team, const Iterate& point, Iterate& direction, double most_change) {
  double change = 0;
  for (Index k = 0; k < point.pairs(); ++k) {
    change = std::max(change, -tuning::kMostHeldShare * point.primal[k] - direction.primal[k]);
  }
  team.count_work(point.pairs());
  if (!(team.max(change) < most_change)) return false;
  for (Index k = 0; k < point.pairs(); ++k) {
    direction.primal[k] = std::max(direction.primal[k], -tuning::kMostHeldShare * point.primal[k]);
  }
  return true;
}

StepLengths safe_steps(Team& team, const Iterate& point, const Iterate& direction, double pairs) {
  const auto [primal, dual] = find_blocks(team, point, direction);
  const StepLengths longest =
      allowed(point, {std::min(1.0, primal.step), std::min(1.0, dual.step)});
  const double product = tuning::kBlockerOverMeanProduct *
                         complementarity_after(team, point, direction, longest) /
                         std::max(1.0, pairs);
  const auto shorten = [&](const Blocker& block, double partner_step) {
    const double partner = block.partner + partner_step * block.partner_change;
    const double step = partner > 0 ? (product / partner - block.value) / block.change : 0;
    return std::min(1.0, std::clamp(step, tuning::kLeastStepShare * block.step,
                                    tuning::kMostStepShare * block.step));
  };
  return allowed(point, {shorten(primal, longest.dual), shorten(dual, longest.primal)});
}

}  // namespace ritzlp
