#include "precond/complete/shared_front.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "sparse/lapack.hpp"

namespace ritzlp {
namespace {

// One rank's view of a front.
class Front {
 public:
  // `sign` and `magnitude` are those of the supernode's columns. Only the owner has `panels`, their
  // values.
  Front(RankRange ranks, std::vector<FrontBlock> blocks, std::vector<Sign> sign,
        std::vector<double> magnitude, double* panels, const FrontTools& tools)
      : ranks_(ranks),
        blocks_(std::move(blocks)),
        sign_(std::move(sign)),
        magnitude_(std::move(magnitude)),
        tools_(tools) {
    const Offset largest = std::ranges::max(blocks_, {}, &FrontBlock::size).size();
    double* own = tools.room.data() + 2 * largest;
    for (int k = 0, visitors = 0; k < count(); ++k) {
      if (has_pivots(k) && panels != nullptr) {
        values_.push_back(std::exchange(panels, panels + blocks_[k].size()));
      } else if (is_mine(k)) {
        values_.push_back(std::exchange(own, own + blocks_[k].size()));
      } else {
        values_.push_back(tools.room.data() + visitors++ % 2 * largest);
      }
    }
  }

  int count() const { return static_cast<int>(blocks_.size()); }
  int holder(int k) const { return ranks_.first + k % ranks_.size; }
  bool is_mine(int k) const { return holder(k) == tools_.team.rank(); }
  bool has_pivots(int k) const { return k < count() && blocks_[k].first < std::ssize(sign_); }
  std::span<double> values(int k) const {
    return {values_[k], static_cast<std::size_t>(blocks_[k].size())};
  }

  // An empty message in the place of a block tells the ring to stop.
  bool eliminate() {
    Ring ring(tools_.team, ranks_);
    if (is_mine(0) && !finish(0, ring)) return false;
    for (int k = 0; has_pivots(k); ++k) {
      if (!is_mine(k)) {
        const bool goes_on = ring.take(values(k));
        if (!is_mine(k + ranks_.size - 1)) ring.pass_on(goes_on ? values(k) : std::span<double>());
        if (!goes_on) return false;
      }
      for (int target = k + 1; target < count(); ++target) {
        if (!is_mine(target)) continue;
        subtract(k, target);
        if (target == k + 1 && has_pivots(target) && !finish(target, ring)) return false;
        ring.advance();
      }
    }
    return true;
  }

 private:
  // Where the first column of block k has that row of the front.
  double* at(int k, Index row) const {
    return values_[k] + (row - (blocks_[0].height - blocks_[k].height));
  }
  Index rows_from(Index row) const { return blocks_[0].height - row; }

  bool finish(int k, Ring& ring) {
    if (tools_.stop()) {
      ring.pass_on({});
      return false;
    }
    const auto [first, width, height] = blocks_[k];
    factorize_supernode({at(k, first), rows_from(first), height, &sign_[first]}, width,
                        &magnitude_[first], tools_.floor);
    ring.pass_on(values(k));
    return true;
  }

  void subtract(int k, int target) {
    const FrontBlock &from = blocks_[k], &to = blocks_[target];
    bool replaces = k == 0 && !has_pivots(target);
    for_each_sign_run(&sign_[from.first], from.width, [&](Index begin, Index end, double sign) {
      const double* part = at(k, to.first) + Offset{begin} * from.height;
      lapack::add_outer(rows_from(to.first), to.width, end - begin, -sign, part, part, from.height,
                        std::exchange(replaces, false) ? 0 : 1, at(target, to.first), to.height);
      for (Index r = 0; r < to.width && sign < 0 && has_pivots(target); ++r) {
        for (Offset c = 0; c < end - begin; ++c) {
          magnitude_[to.first + r] += part[c * from.height + r] * part[c * from.height + r];
        }
      }
    });
  }

  RankRange ranks_;
  std::vector<FrontBlock> blocks_;
  std::vector<Sign> sign_;
  std::vector<double> magnitude_;
  const FrontTools& tools_;
  std::vector<double*> values_;  // of each block, while it is on this rank
};

}  // namespace

bool lead_front(const FrontPlan& plan, SupernodalFactor& factor, double* magnitude,
                const FrontTools& tools) {
  Team& team = tools.team;
  const RankRange ranks = plan.duty.ranks;
  const Panels& panels = factor.panels();
  const Index first = panels.first[plan.from], last = panels.first[plan.to];
  const std::vector<Sign> sign(factor.signs(plan.from), factor.signs(plan.from) + (last - first));
  const std::vector<double> own_magnitude(magnitude + first, magnitude + last);
  for (int helper = ranks.first + 1; ranks.contains(helper); ++helper) {
    team.send(plan.blocks, helper);
    team.send(sign, helper);
    team.send(own_magnitude, helper);
  }
  Front front(ranks, plan.blocks, sign, own_magnitude, factor.panel(plan.from), tools);
  int k = 0;
  for (; front.has_pivots(k); ++k) {
    const std::span<double> values = front.values(k);
    if (!front.is_mine(k)) team.send_bytes(values.data(), values.size_bytes(), front.holder(k));
  }
  if (!front.eliminate()) return false;
  for (; k < front.count(); ++k) {
    const std::span<double> values = front.values(k);
    if (!front.is_mine(k)) team.receive_bytes(values.data(), values.size_bytes(), front.holder(k));
    factor.add(panels.rows(plan.from).subspan(plan.blocks[k].first), plan.blocks[k].width,
               values.data());
  }
  for (Index s = plan.from; s < plan.to; ++s) factor.add_magnitudes(s, magnitude);
  return true;
}

bool help_with_front(const FrontDuty& duty, const FrontTools& tools) {
  Team& team = tools.team;
  const int owner = duty.ranks.first;
  std::vector<FrontBlock> blocks;
  std::vector<Sign> sign;
  std::vector<double> magnitude;
  team.receive(blocks, owner);
  team.receive(sign, owner);
  team.receive(magnitude, owner);
  Front front(duty.ranks, std::move(blocks), std::move(sign), std::move(magnitude), nullptr, tools);
  int k = 0;
  for (; front.has_pivots(k); ++k) {
    const std::span<double> values = front.values(k);
    if (front.is_mine(k)) team.receive_bytes(values.data(), values.size_bytes(), owner);
  }
  if (!front.eliminate()) return false;
  for (; k < front.count(); ++k) {
    const std::span<double> values = front.values(k);
    if (front.is_mine(k)) team.send_bytes(values.data(), values.size_bytes(), owner);
  }
  return true;
}

}  // namespace ritzlp
