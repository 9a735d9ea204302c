// Presolve's tolerances, and sums that survive cancellation.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "presolve/parameters.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp::reduction {

// What may be neglected beside terms of this size. Where those are huge, as in M - p, a far smaller
// share of them is data, so it is no more than a tolerated violation or their last digit.
inline double rounding_of(double size) {
  constexpr double kLastDigit = std::numeric_limits<double>::epsilon();
  return std::min(tuning::kPresolveRounding * size,
                  std::max(tuning::kPresolveViolation, kLastDigit * size));
}

// The violation that may stay in a row of this size. Like the check, it does not grow for ever.
inline double tolerated_beside(double size) {
  return tuning::kPresolveViolation * std::min(size, tuning::kLargestViolationScale) +
         rounding_of(size);
}

// a + b, or zero if only rounding would be left of it. `a` may be infinite.
inline double cancel(double a, double b) {
  const double sum = a + b;
  return std::abs(sum) <= rounding_of(std::abs(b)) ? 0 : sum;
}

// For finite numbers.
inline bool same(double a, double b) { return std::abs(a - b) <= rounding_of(std::abs(b)); }

struct Interval {
  double lower, upper;

  static Interval spanning(double a, double b) { return {std::min(a, b), std::max(a, b)}; }

  bool is_point() const { return lower == upper; }
  bool is_free() const { return lower == -kInfinity && upper == kInfinity; }
  double nearest(double value) const { return std::min(std::max(value, lower), upper); }
  // The factor is not zero. Signs are hard to predict, so these do not branch on them.
  Interval times(double factor) const { return spanning(lower * factor, upper * factor); }
  Interval over(double divisor) const { return spanning(lower / divisor, upper / divisor); }
  Interval plus(double shift) const { return {cancel(lower, shift), cancel(upper, shift)}; }
  bool operator==(const Interval&) const = default;
};

// The duals that a row with these sides may have.
inline Interval dual_range(Interval sides) {
  return {std::isinf(sides.upper) ? 0 : -kInfinity, std::isinf(sides.lower) ? 0 : kInfinity};
}

// The least or the greatest value of a row over the column bounds, kept up to date term by term.
// The sum is compensated, so a term that is taken out again leaves no trace.
class Extreme {
 public:
  void add(double term) { change(term, 1); }
  void remove(double term) { change(-term, -1); }

  Index unbounded_terms() const { return unbounded_; }
  bool finite() const { return unbounded_ == 0; }
  double value() const { return high_ + low_; }

  // The same without one of the terms.
  bool finite_without(double term) const { return unbounded_ == (is_unbounded(term) ? 1 : 0); }
  double value_without(double term) const {
    return (high_ - (is_unbounded(term) ? 0 : term)) + low_;
  }

 private:
  // Larger terms would outrun the compensation. Counting them as infinite only forgoes reductions.
  static constexpr double kLargestTerm = 1e15;
  static bool is_unbounded(double term) { return !(std::abs(term) <= kLargestTerm); }

  void change(double term, Index count) {
    const bool unbounded = is_unbounded(term);
    unbounded_ += unbounded ? count : 0;
    term = unbounded ? 0 : term;
    const double sum = high_ + term;
    const double absorbed = sum - high_;
    low_ += (high_ - (sum - absorbed)) + (term - absorbed);
    high_ = sum;
  }

  double high_ = 0, low_ = 0;
  Index unbounded_ = 0;
};

}  // namespace ritzlp::reduction
