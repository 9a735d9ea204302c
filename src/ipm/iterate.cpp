#include "ipm/iterate.hpp"

#include <cmath>

#include "sparse/magnitude.hpp"

namespace ritzlp {
namespace {

// The branch is rarely taken, which makes this faster than a chain of maxima.
void raise(double& largest, double value) {
  if (std::abs(value) > largest) [[unlikely]] {
    largest = std::abs(value);
  }
}

double dot(std::span<const double> a, std::span<const double> b) {
  return sum_at_once(static_cast<Index>(a.size()), [=](Index k) { return a[k] * b[k]; });
}

}  // namespace

double relative_gap(const ObjectiveMap& objective, const Measures& measures) {
  return objective.relative(measures.complementarity, measures.primal_objective);
}

Measures Residuals::evaluate(const DistributedLp& lp, const Iterate& point) {
  const auto x = point.x(), z = point.z(), w = point.w(), v = point.v();
  Measures m;
  lp.subtract_product(lp.b, x, primal);
  m.primal_residual = largest_magnitude(std::span(primal).first(lp.tree.owned()));
  lp.transposed_product(point.y.data(), dual);
  for_each_at_once(0, lp.columns(),
                   [c = lp.c.data(), r = dual.data()](Index j) { r[j] = c[j] - r[j]; });
  double squares = 0;
  if (lp.objective.is_quadratic) {
    bend.assign(lp.columns(), 0.0);
    lp.add_curvature(1, x, bend);
    for (Index j = 0; j < lp.columns(); ++j) dual[j] += bend[j];
    squares = dot(bend, x) / 2;
  }
  for (Index k = 0; k < lp.boxed(); ++k) {
    const Index j = lp.boxed_begin + k;
    upper[k] = lp.upper[k] - x[j] - w[k];
    dual[j] += v[k];
    raise(m.primal_residual, upper[k] / (1 + lp.upper[k]));
  }
  for_each_at_once(0, lp.free_begin, [z, r = dual.data()](Index j) { r[j] -= z[j]; });
  m.dual_residual = largest_magnitude(dual);

  Team& team = lp.team();
  const auto sums = team.reduced(
      std::array{dot(lp.c, x) + squares, dot(lp.b, point.y) - dot(lp.upper, v) - squares,
                 dot(point.dual, point.primal), 1.0 * point.pairs()},
      MPI_SUM);
  const auto largest = team.reduced(std::array{m.primal_residual, m.dual_residual}, MPI_MAX);
  team.count_work(4.0 * lp.columns());
  return {sums[0], sums[1], sums[2], sums[3] > 0 ? sums[2] / sums[3] : 0, largest[0], largest[1]};
}

}  // namespace ritzlp
