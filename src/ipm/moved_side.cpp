#include "ipm/moved_side.hpp"

#include <algorithm>
#include <cmath>

#include "ipm/parameters.hpp"

namespace ritzlp {

std::optional<MovedSide> MovedSide::of(DistributedLp& lp, Iterate& point,
                                       std::span<const double> marks) {
  Team& team = lp.team();
  const SparseMatrix& a = lp.a;
  if (lp.objective.dual_form || lp.objective.is_quadratic) return std::nullopt;
  const auto marked =
      std::ranges::count_if(marks.first(lp.tree.owned()), [](double mark) { return mark != 0; });
  const std::optional<Index> found = find_first(
      lp.free_begin, [&](Index j) { return a.length(j) == 1 && marks[a.index[a.start[j]]] != 0; });
  const auto holder = static_cast<int>(team.max(found ? team.rank() : -1));
  if (team.sum(static_cast<double>(marked)) != 1 || holder < 0) return std::nullopt;

  const Measures measures = Residuals(lp).evaluate(lp, point);
  std::ranges::fill(lp.c, 0.0);
  std::vector<double> change_of_b(lp.tree.size(), 0.0), change_of_y = change_of_b;
  MovedSide moved;
  double offset = 0;
  if (found && team.rank() == holder) {
    const Index j = moved.column_ = *found, k = j - lp.boxed_begin, row = a.index[a.start[j]];
    const double entry = a.value[a.start[j]];
    if (k >= 0) moved.upper_ = lp.upper[k];
    const bool is_upper = k >= 0 && point.v()[k] > point.z()[j];
    double& distance = is_upper ? point.w()[k] : point.x()[j];
    double& multiplier = is_upper ? point.v()[k] : point.z()[j];
    // At the bound's present price, the gap is about as much as the move can still be in doubt.
    const double room = tuning::kRoomToMove * (1 + measures.complementarity / multiplier);
    const double price = (is_upper ? 1 : -1) * multiplier;
    distance += room;
    multiplier = measures.mu / distance;
    if (k >= 0) lp.upper[k] += room;
    if (!is_upper) change_of_b[row] = entry * (moved.shift_ = room);
    lp.c[j] = price;
    offset = -price * (is_upper ? moved.upper_ : room);
    const double reduced_cost = point.z()[j] - (k >= 0 ? point.v()[k] : 0);
    change_of_y[row] = (price - reduced_cost) / entry - point.y[row];
  }
  lp.tree.sum_up(change_of_b.data());
  lp.tree.sum_up(change_of_y.data());
  for (Index i = 0; i < lp.tree.owned(); ++i) {
    lp.b[i] += change_of_b[i];
    point.y[i] += change_of_y[i];
  }
  lp.tree.share_down(point.y.data());
  lp.objective = {.offset = team.sum(offset),
                  .unit = tuning::kNegligibleMove * measures.complementarity};
  return moved;
}

std::vector<double> MovedSide::values(std::span<const double> x) const {
  std::vector<double> before(x.begin(), x.end());
  if (column_ >= 0) before[column_] = std::clamp(x[column_] - shift_, 0.0, upper_);
  return before;
}

}  // namespace ritzlp
