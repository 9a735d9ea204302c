#include "ipm/starting_point.hpp"

#include <algorithm>
#include <cmath>

#include "ipm/parameters.hpp"

namespace ritzlp {
namespace {

void move_inside(Team& team, Iterate& point) {
  double primal_shift = 0, dual_shift = 0;
  for (Index k = 0; k < point.pairs(); ++k) {
    primal_shift = std::max(primal_shift, -1.5 * point.primal[k]);
    dual_shift = std::max(dual_shift, -1.5 * point.dual[k]);
  }
  primal_shift = std::max(tuning::kLeastPrimalShift, team.max(primal_shift));
  dual_shift = std::max(tuning::kLeastDualShift, team.max(dual_shift));
  double largest = 1;
  for (const double value : point.x()) largest = std::max(largest, std::abs(value));
  largest = team.max(largest);
  std::array<double, 3> sums{};
  for (Index k = 0; k < point.pairs(); ++k) {
    if (point.primal[k] > tuning::kFarBound * largest) continue;
    const double primal = point.primal[k] + primal_shift, dual = point.dual[k] + dual_shift;
    sums = {sums[0] + primal * dual, sums[1] + primal, sums[2] + dual};
  }
  const auto [products, primal_sum, dual_sum] = team.reduced(sums, MPI_SUM);
  for (Index k = 0; k < point.pairs(); ++k) {
    point.primal[k] += primal_shift + 0.5 * products / dual_sum;
    point.dual[k] += dual_shift + 0.5 * products / primal_sum;
  }
}

}  // namespace

Iterate starting_point(const DistributedLp& lp, LinearSolver& solver) {
  // The shift that follows is far larger than this error.
  const Accuracy rough{0, kInfinity, 1e-2};
  Iterate point(lp);
  std::vector<double> theta(lp.columns(), 1.0);
  lp.add_coupled_diagonal(theta);
  std::vector<double> zeros(std::max(lp.columns(), lp.tree.size()), 0.0);
  std::vector<double> at_y(lp.columns(), 0.0), negated_cost(lp.columns());
  solver.update(theta, 1);

  solver.solve(lp.b, zeros, rough, {point.x(), point.y, at_y});
  std::vector<double> slope = lp.c;
  lp.add_curvature(1, point.x(), slope);
  solver.solve(zeros, slope, rough, {negated_cost, point.y, at_y});

  for (Index j = 0; j < lp.free_begin; ++j) point.z()[j] = slope[j] - at_y[j];
  for (Index k = 0; k < lp.boxed(); ++k) {
    const Index j = lp.boxed_begin + k;
    point.w()[k] = lp.upper[k] - point.x()[j];
    point.v()[k] = std::max(0.0, -point.z()[j]);
    point.z()[j] += point.v()[k];
  }
  move_inside(lp.team(), point);
  double usual = 0, count = 0;
  for (Index j = 0; j < lp.free_begin; ++j, ++count) usual += point.x()[j] * point.z()[j];
  usual = lp.team().sum(usual) / std::max(1.0, lp.team().sum(count));
  for (Index k = 0; k < lp.boxed(); ++k) {
    point.v()[k] = std::min(point.v()[k], tuning::kMostStartProductOverMean * usual / point.w()[k]);
  }
  return point;
}

}  // namespace ritzlp
