// Like a redundant row, but with the tighter column bounds that other rows imply. Those bounds are
// only borrowed, and the rows that lend them stay.
//
// No inverse is needed: the dual of a removed row is zero.
#include "presolve/rules.hpp"

namespace ritzlp::reduction {
namespace {

constexpr Index kOwnBound = -1;

class BorrowedBounds {
 public:
  explicit BorrowedBounds(const Problem& problem) : problem_(problem) {
    columns_.reserve(problem.columns());
    for (Index j = 0; j < problem.columns(); ++j) columns_.push_back({problem.column(j).bounds});
    for (Index i = 0; i < problem.rows(); ++i) {
      if (!implies_bounds(problem.row(i))) continue;
      for (const Link& link : problem.matrix().row(i)) {
        const Interval implied = problem.implied_interval(i, link.index, link.value);
        Borrowed& column = columns_[link.index];
        if (implied.lower > column.bounds.lower) {
          column.bounds.lower = implied.lower;
          column.lower_lender = i;
        }
        if (implied.upper < column.bounds.upper) {
          column.bounds.upper = implied.upper;
          column.upper_lender = i;
        }
      }
    }
    lends_.assign(problem.rows(), false);
    changed_.assign(problem.rows(), false);
  }

  // Whether sign * activity <= sign * side holds without row i. If so, the row is taken to lose
  // that side, and the lenders to keep theirs.
  bool excuse(Index i, double sign, double side) {
    if (std::isinf(side) || lends_[i]) return false;
    const std::span<const Link> row = problem_.matrix().row(i);
    double greatest = 0, size = 0;
    for (const Link& link : row) {
      const bool upper = sign * link.value > 0;
      const Borrowed& column = columns_[link.index];
      const Interval bounds =
          lender(link, upper, i) == kOwnBound ? problem_.column(link.index).bounds : column.bounds;
      const double term = sign * link.value * (upper ? bounds.upper : bounds.lower);
      if (std::isinf(term)) return false;
      greatest += term;
      size += std::abs(term);
    }
    if (greatest - sign * side > std::min(kRounding * size, kViolation)) return false;
    changed_[i] = true;
    for (const Link& link : row) {
      const Index source = lender(link, sign * link.value > 0, i);
      if (source != kOwnBound) lends_[source] = true;
    }
    return true;
  }

 private:
  struct Borrowed {
    Interval bounds;
    Index lower_lender = kOwnBound, upper_lender = kOwnBound;
  };

  Index lender(const Link& link, bool upper, Index borrower) const {
    const Borrowed& column = columns_[link.index];
    const Index source = upper ? column.upper_lender : column.lower_lender;
    return source == kOwnBound || source == borrower || changed_[source] ? kOwnBound : source;
  }

  const Problem& problem_;
  LargeArray<Borrowed> columns_;
  std::vector<bool> lends_, changed_;
};

}  // namespace

void remove_implied_rows(Problem& problem) {
  BorrowedBounds borrowed(problem);
  for (Index i = 0; i < problem.rows(); ++i) {
    Interval sides = problem.row(i).sides;
    if (problem.row_removed(i) || sides.is_point()) continue;
    if (borrowed.excuse(i, -1, sides.lower)) sides.lower = -kInfinity;
    if (borrowed.excuse(i, 1, sides.upper)) sides.upper = kInfinity;
    if (sides != problem.row(i).sides) problem.set_sides(i, sides);
  }
}

}  // namespace ritzlp::reduction
