// Bounds on the duals decide the signs of some reduced costs.
//
// A row's sides bound its dual by zero. A column with an infinite bound has a reduced cost of known
// sign, which bounds the dual of each of its rows in terms of the others. A column whose reduced
// cost keeps one sign within these bounds is fixed, and a row whose dual cannot be zero is an
// equation.
//
// No inverse is needed: whatever proved a bound stays in the model, so every dual solution of the
// reduced model obeys that bound.
#include "presolve/rules.hpp"

#include "presolve/parameters.hpp"

namespace ritzlp::reduction {
namespace {

constexpr Index kOwnSign = -1;

// The range of a reduced cost, without its unbounded terms.
struct CostRange {
  Interval finite;
  double lower_size, upper_size;
  bool unbounded_below = false, unbounded_above = false;
};

class DualBounds {
 public:
  explicit DualBounds(const Problem& problem)
      : problem_(problem),
        bounds_(problem.rows()),
        sources_(problem.rows()),
        needed_column_(problem.columns(), false),
        needed_sign_(problem.rows(), false) {
    for (Index i = 0; i < problem.rows(); ++i) bounds_[i] = dual_range(problem.row(i).sides);
    // Singletons give bounds that rest on nothing else, so they go first.
    for (Index j = 0; j < problem.columns(); ++j) {
      if (problem.matrix().column_length(j) == 1) propagate(j);
    }
    for (int sweep = 0; sweep < tuning::kDualBoundSweeps; ++sweep) {
      bool tightened = false;
      for (Index j = 0; j < problem.columns(); ++j) {
        if (problem.matrix().column_length(j) > 1) tightened |= propagate(j);
      }
      if (!tightened) break;
    }
    for (const Sources& sources : sources_) {
      if (sources.lower != kOwnSign) needed_column_[sources.lower] = true;
      if (sources.upper != kOwnSign) needed_column_[sources.upper] = true;
    }
  }

  // False if nothing is known beyond the signs, which dual fixing has used already.
  bool tightened() const { return tightened_; }
  Interval dual(Index i) const { return bounds_[i]; }
  // Whether some bound rests on this column's reduced cost, or on the sign of this row's dual.
  bool needs_column(Index j) const { return needed_column_[j]; }
  bool needs_sign(Index i) const { return needed_sign_[i]; }

  CostRange reduced_cost(Index j) const {
    const double cost = problem_.column(j).cost;
    CostRange range{{cost, cost}, std::abs(cost), std::abs(cost)};
    for (const Link& link : problem_.matrix().column(j)) {
      const Interval term = bounds_[link.index].times(-link.value);
      if (std::isinf(term.lower)) {
        range.unbounded_below = true;
      } else {
        range.finite.lower += term.lower;
        range.lower_size += std::abs(term.lower);
      }
      if (std::isinf(term.upper)) {
        range.unbounded_above = true;
      } else {
        range.finite.upper += term.upper;
        range.upper_size += std::abs(term.upper);
      }
      if (range.unbounded_below && range.unbounded_above) break;
    }
    return range;
  }

 private:
  struct Sources {
    Index lower = kOwnSign, upper = kOwnSign;
  };

  bool propagate(Index j) {
    if (problem_.has_hidden_price(j)) return false;
    const Interval bounds = problem_.column(j).bounds;
    const bool from_above = bounds.upper == kInfinity && propagate(j, 1);
    const bool from_below = bounds.lower == -kInfinity && propagate(j, -1);
    return from_above || from_below;
  }

  // The least that sign * entry * dual can be.
  double least_term(const Link& link, double sign) const {
    return bounds_[link.index].times(sign * link.value).lower;
  }

  // Uses sign * (cost - column' y) >= 0.
  bool propagate(Index j, double sign) {
    const std::span<const Link> column = problem_.matrix().column(j);
    double room = sign * problem_.column(j).cost, size = std::abs(room), largest = 0;
    Index unbounded = 0;
    for (const Link& link : column) {
      const double term = least_term(link, sign);
      largest = std::max(largest, std::abs(link.value));
      if (std::isfinite(term)) {
        room -= term;
        size += std::abs(term);
      } else if (++unbounded > 1) {
        return false;
      }
    }
    if (unbounded == 0 && room < -tuning::kStrictSignMargin * (1 + size)) throw NoOptimum{};
    if (unbounded == 0 && room < 0) return false;
    if (std::abs(room) <= rounding_of(size)) room = 0;

    bool tightened = false;
    for (const Link& link : column) {
      const double term = least_term(link, sign);
      if (unbounded > 0 && std::isfinite(term)) continue;
      if (std::abs(link.value) < tuning::kSmallestDivisor * largest) continue;
      const double limit = (unbounded > 0 ? room : cancel(room, term)) / (sign * link.value);
      tightened |= tighten(link.index, sign * link.value > 0, limit, j);
    }
    if (tightened && column.size() > 1) keep_premises(column, sign);
    return tightened;
  }

  bool tighten(Index i, bool upper, double limit, Index source) {
    double& bound = upper ? bounds_[i].upper : bounds_[i].lower;
    const double gain = upper ? bound - limit : limit - bound;
    if (gain <= tuning::kStrictSignMargin * std::abs(limit) ||
        !(std::abs(limit) <= tuning::kLargestDualBound))
      return false;
    bound = limit;
    tightened_ = true;
    (upper ? sources_[i].upper : sources_[i].lower) = source;
    return true;
  }

  void keep_premises(std::span<const Link> column, double sign) {
    for (const Link& link : column) {
      const Sources& sources = sources_[link.index];
      const Index source = sign * link.value > 0 ? sources.lower : sources.upper;
      if (source != kOwnSign) {
        needed_column_[source] = true;
      } else if (std::isfinite(least_term(link, sign))) {
        needed_sign_[link.index] = true;
      }
    }
  }

  const Problem& problem_;
  LargeArray<Interval> bounds_;
  LargeArray<Sources> sources_;
  std::vector<bool> needed_column_, needed_sign_;
  bool tightened_ = false;
};

// `least` is the least gain from moving the column towards `bound`, and `size` that of its terms.
bool fix_if_gaining(Problem& problem, Index j, double least, double size, double bound) {
  if (least < -rounding_of(size)) return false;
  if (std::isfinite(bound)) {
    fix_column(problem, j, bound);
    return true;
  }
  if (least > tuning::kStrictSignMargin * (1 + size)) throw NoOptimum{};
  return false;
}

}  // namespace

void fix_dominated_columns(Problem& problem) {
  const DualBounds duals(problem);
  if (!duals.tightened()) return;
  for (Index j = 0; j < problem.columns(); ++j) {
    if (problem.column(j).removed || problem.has_hidden_price(j) || duals.needs_column(j)) continue;
    const Interval bounds = problem.column(j).bounds;
    const CostRange z = duals.reduced_cost(j);
    if (!z.unbounded_below &&
        fix_if_gaining(problem, j, z.finite.lower, z.lower_size, bounds.lower)) {
      continue;
    }
    if (!z.unbounded_above) {
      fix_if_gaining(problem, j, -z.finite.upper, z.upper_size, bounds.upper);
    }
  }
  for (Index i = 0; i < problem.rows(); ++i) {
    const Interval sides = problem.row(i).sides;
    if (problem.row_removed(i) || problem.row_frozen(i) || sides.is_point() || duals.needs_sign(i))
      continue;
    if (duals.dual(i).lower > tuning::kStrictSignMargin && std::isfinite(sides.lower)) {
      problem.set_sides(i, {sides.lower, sides.lower});
    } else if (duals.dual(i).upper < -tuning::kStrictSignMargin && std::isfinite(sides.upper)) {
      problem.set_sides(i, {sides.upper, sides.upper});
    }
  }
}

}  // namespace ritzlp::reduction
