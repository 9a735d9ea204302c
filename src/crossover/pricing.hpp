// Harris's Devex rule, over a list of the variables that may be violated. The list makes a choice
// cost in proportion to the violations, which after the pushes are few.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "crossover/growing_lists.hpp"

namespace ritzlp::crossover {

// violation(j) is the signed violation of variable j, or zero if that is within the tolerance.
template <class Violation>
class Pricing {
 public:
  Pricing(Index variables, Violation violation)
      : violation_(violation), state_(variables, State::kUnlisted), weight_(variables, 1.0F) {
    review_all();
  }

  // To be called for each variable whose violation may have grown.
  void review(Index j) {
    if (state_[j] != State::kUnlisted || violation_(j) == 0) return;
    state_[j] = State::kListed;
    list_.push_back(j);
  }
  void review_all() {
    for (Index j = 0; j < std::ssize(state_); ++j) review(j);
  }
  // The variable is never chosen again.
  void bar(Index j) { state_[j] = State::kBarred; }

  // The variable with the largest violation for its weight, and that violation.
  std::optional<Term> choose() {
    std::optional<Term> best;
    double best_merit = -1;
    std::erase_if(list_, [&](Index j) {
      if (state_[j] == State::kBarred) return true;
      const double violation = violation_(j), merit = violation * violation / weight_[j];
      if (violation == 0) {
        state_[j] = State::kUnlisted;
        return true;
      }
      if (merit > best_merit) {
        best_merit = merit;
        best = Term{j, violation};
      }
      return false;
    });
    return best;
  }

  // `chosen` has changed places with `partner`. `line` holds the pivot, and has changed the others.
  void update(Index chosen, Index partner, const Terms& line, double pivot) {
    constexpr double kStaleWeight = 1e8;
    const double scale = weight_[chosen] / (pivot * pivot);
    const auto raise = [&](Index j, double weight) {
      weight_[j] = std::max(weight_[j], static_cast<float>(std::min(weight, kStaleWeight)));
      review(j);
    };
    for (const auto [j, entry] : line) raise(j, entry * entry * scale);
    weight_[partner] = 1;
    raise(partner, scale);
    if (scale >= kStaleWeight) std::ranges::fill(weight_, 1.0F);
  }

 private:
  enum class State : std::uint8_t { kUnlisted, kListed, kBarred };

  Violation violation_;
  std::vector<State> state_;
  std::vector<float> weight_;
  std::vector<Index> list_;
};

}  // namespace ritzlp::crossover
