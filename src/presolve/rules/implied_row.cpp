// Like a redundant row, but with the tighter column bounds that other rows imply. Those bounds are
// only borrowed: the model never holds them. Sides go one at a time, so none can excuse another
// that has excused it.
//
// No inverse is needed: the dual of a removed row is zero.
#include "presolve/rules.hpp"

#include <unordered_map>

#include "presolve/parameters.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp::reduction {
namespace {

// The tightest bounds that a column's rows imply, and the rows that do.
struct Loan {
  Interval bounds;
  Index lower_from = -1, upper_from = -1;
  bool is_from(Index i) const { return lower_from == i || upper_from == i; }
};

Loan ask_rows(const Problem& problem, Index j, Index borrower) {
  Loan loan{problem.column(j).bounds};
  const std::span<const Link> column = problem.matrix().column(j);
  for (const Link& link : column.first(std::min(column.size(), tuning::kMostRowsAskedForBound))) {
    if (link.index == borrower) continue;
    const Interval implied = problem.implied_interval(link.index, j, link.value);
    if (implied.lower > loan.bounds.lower) {
      loan.bounds.lower = implied.lower;
      loan.lower_from = link.index;
    }
    if (implied.upper < loan.bounds.upper) {
      loan.bounds.upper = implied.upper;
      loan.upper_from = link.index;
    }
  }
  return loan;
}

// Every row of a long column would ask the same others, so their answer is kept.
class Lender {
 public:
  explicit Lender(const Problem& problem) : problem_(problem) {}

  Interval bounds(Index j, Index borrower) {
    if (problem_.matrix().column_length(j) <= tuning::kLongestUnkeptLoan) {
      return ask_rows(problem_, j, borrower).bounds;
    }
    auto kept = loans_.find(j);
    if (kept == loans_.end()) kept = loans_.emplace(j, ask_rows(problem_, j, -1)).first;
    const Loan& loan = kept->second;
    return loan.is_from(borrower) ? ask_rows(problem_, j, borrower).bounds : loan.bounds;
  }

  // Due before row i loses a side.
  void recall(Index i) {
    for (const Link& link : problem_.matrix().row(i)) {
      const auto kept = loans_.find(link.index);
      if (kept != loans_.end() && kept->second.is_from(i)) loans_.erase(kept);
    }
  }

 private:
  const Problem& problem_;
  std::unordered_map<Index, Loan> loans_;
};

// Whether sign * activity <= sign * side holds without row i. `far` is the activity's other
// extreme.
bool is_implied(const Problem& problem, Lender& lender, Index i, double sign, double side,
                const Extreme& far) {
  if (std::isinf(side)) return false;
  double greatest = 0, size = 0;
  // Most rows fail within a few terms, once those rise further than the side is from `far`.
  double room = far.finite() ? sign * (side - far.value()) + tuning::kPresolveViolation : kInfinity;
  for (const Link& link : problem.matrix().row(i)) {
    const double value = sign * link.value;
    const Interval bounds = lender.bounds(link.index, i);
    const double term = value * (value > 0 ? bounds.upper : bounds.lower);
    if (far.finite()) room -= term - problem.column(link.index).counted.times(value).lower;
    if (std::isinf(term) || room < 0) return false;
    greatest += term;
    size += std::abs(term);
  }
  return greatest - sign * side <=
         std::min(tuning::kPresolveRounding * size, tuning::kPresolveViolation);
}

// The sides of row i that the others leave it to enforce.
Interval needed_sides(const Problem& problem, Lender& lender, Index i) {
  const Row& row = problem.row(i);
  Interval sides = row.sides;
  if (problem.row_frozen(i) || sides.is_point()) return sides;
  if (is_implied(problem, lender, i, -1, sides.lower, row.greatest)) sides.lower = -kInfinity;
  if (is_implied(problem, lender, i, 1, sides.upper, row.least)) sides.upper = kInfinity;
  return sides;
}

}  // namespace

// A side that goes makes no other implied, so all rows can be screened before any changes.
void remove_implied_rows(Problem& problem) {
  std::vector<char> is_candidate(problem.rows());
  in_halves(problem.rows(), [&](Index begin, Index end) {
    Lender lender(problem);
    for (Index i = begin; i < end; ++i) {
      if (problem.row_removed(i)) continue;
      is_candidate[i] = needed_sides(problem, lender, i) == problem.row(i).sides ? 0 : 1;
    }
  });
  Lender lender(problem);
  for (Index i = 0; i < problem.rows(); ++i) {
    if (is_candidate[i] == 0) continue;
    const Interval sides = needed_sides(problem, lender, i);
    if (sides == problem.row(i).sides) continue;
    lender.recall(i);
    problem.set_sides(i, sides);
  }
}

}  // namespace ritzlp::reduction
