#include "ipm/newton_equations.hpp"

#include <algorithm>
#include <cmath>

#include "sparse/magnitude.hpp"

namespace ritzlp {
namespace {

void add_multiple(double weight, const std::vector<double>& part, std::vector<double>& sum) {
  if (weight == 0) return;
  for_each_at_once(
      0, static_cast<Index>(sum.size()),
      [=, from = part.data(), to = sum.data()](Index k) { to[k] += weight * from[k]; });
}

}  // namespace

NewtonEquations::NewtonEquations(const DistributedLp& lp, LinearSolver& solver,
                                 const Iterate& point, const Residuals& residuals)
    : lp_(lp),
      solver_(solver),
      point_(point),
      residuals_(residuals),
      theta_(lp.columns()),
      g_(lp.columns()),
      at_dy_(lp.columns()),
      proximal_(lp.columns()),
      lower_pull_(lp.boxed()),
      upper_pull_(lp.boxed()),
      linking_at_dy_(lp.linking.owned()),
      primal_left_(lp.tree.size()) {}

void NewtonEquations::update(double mu, double rho, double cap) {
  const auto x = point_.x(), z = point_.z(), w = point_.w(), v = point_.v();
  const auto set = [=, theta = theta_.data(), proximal = proximal_.data()](Index j,
                                                                           double inverse) {
    proximal[j] = static_cast<float>(rho * Regularization::share_of_rho(x[j]));
    theta[j] = 1 / (inverse + cap + proximal[j]);
  };
  const Index first = lp_.boxed_begin;
  for_each_at_once(0, first, [=](Index j) { set(j, z[j] / x[j]); });
  for_each_at_once(0, lp_.boxed(),
                   [=](Index k) { set(first + k, z[first + k] / x[first + k] + v[k] / w[k]); });
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) {
    set(j, solver_.regularization().free_weight(x[j]));
  }
  for (std::size_t j = 0; j < lp_.q.size(); ++j) theta_[j] /= 1 + lp_.q[j] * theta_[j];
  solver_.update(theta_, mu);
}

void NewtonEquations::solve(const Accuracy& accuracy, Iterate& direction) {
  const auto w = point_.w(), v = point_.v();
  add_multiple(1, residuals_.dual, g_);
  for_each_at_once(0, lp_.boxed(),
                   [=, g = g_.data() + lp_.boxed_begin, upper = residuals_.upper.data()](Index k) {
                     g[k] -= v[k] * upper[k] / w[k];
                   });
  solver_.solve(residuals_.primal, g_, accuracy, {direction.x(), direction.y, at_dy_});
  for (Index k = 0; k < lp_.linking.owned(); ++k) linking_at_dy_[k] = at_dy_[lp_.linking.column[k]];
  add_multiple(-1, residuals_.dual, at_dy_);
  complete(true, direction);
  has_estimates_ = false;
}

void NewtonEquations::solve_primal(const Accuracy& accuracy, Iterate& direction) {
  const auto dx = direction.x(), dw = direction.w();
  std::ranges::fill(g_, 0.0);
  solver_.solve(residuals_.primal, g_, accuracy, {dx, direction.y, at_dy_});
  for (Index k = 0; k < lp_.boxed(); ++k) dw[k] = residuals_.upper[k] - dx[lp_.boxed_begin + k];
  std::ranges::fill(direction.dual, 0.0);
  std::ranges::fill(direction.y, 0.0);
}

// An iterative solve also takes up the error of the earlier ones, so that their errors do not add.
void NewtonEquations::correct(const Iterate& direction, const Accuracy& accuracy,
                              Iterate& correction) {
  const LinearSolution solution{correction.x(), correction.y, at_dy_};
  if (solver_.estimate(g_, solution)) {
    has_estimates_ = true;
  } else {
    find_primal_left(direction);
    solver_.solve(primal_left_, g_, accuracy, solution);
  }
  complete(false, correction);
}

void NewtonEquations::add(const Iterate& correction, const StepLengths& weights,
                          Iterate& direction) {
  add_multiple(weights.primal, correction.primal, direction.primal);
  add_multiple(weights.dual, correction.dual, direction.dual);
  add_multiple(weights.dual, correction.y, direction.y);
  for (Index k = 0; k < lp_.linking.owned(); ++k) {
    linking_at_dy_[k] += weights.dual * at_dy_[lp_.linking.column[k]];
  }
  lp_.team().count_work(point_.pairs());
}

// In a linking column, at_dy is what the column's equation asks of A' dy. What the true product
// lacks of it is the dual residual that the direction leaves.
void NewtonEquations::refine(const Accuracy& accuracy, Iterate& direction, Iterate& scratch) {
  if (solver_.is_exact_in_rows()) return;
  const LinkingColumns& linking = lp_.linking;
  find_primal_left(direction);
  const std::span<const double> products = linking.transposed_product(lp_.tree, direction.y.data());
  std::vector<double> dual_left = linking_at_dy_;
  for (Index k = 0; k < linking.owned(); ++k) dual_left[k] -= products[linking.vertex[k]];
  const auto [primal, dual] = lp_.team().reduced(
      std::array{largest_magnitude(std::span(primal_left_).first(lp_.tree.owned())),
                 largest_magnitude(dual_left)},
      MPI_MAX);
  if (primal <= (has_estimates_ ? accuracy.enough : accuracy.residual) && dual <= accuracy.dual) {
    return;
  }
  set_targets([](Index) { return 0.0; });
  for (Index k = 0; k < linking.owned(); ++k) g_[linking.column[k]] = dual_left[k];
  solver_.solve(primal_left_, g_, accuracy, {scratch.x(), scratch.y, at_dy_});
  for (Index k = 0; k < linking.owned(); ++k) at_dy_[linking.column[k]] -= dual_left[k];
  complete(false, scratch);
  add(scratch, {1, 1}, direction);
}

double NewtonEquations::held_back(const Iterate& direction) const {
  const auto dx = direction.x();
  double most = 0;
#pragma omp simd reduction(max : most)
  for (Index j = 0; j < lp_.free_begin; ++j) most = std::max(most, proximal_[j] * std::abs(dx[j]));
  for (Index j = lp_.free_begin; j < lp_.columns(); ++j) {
    const double q = lp_.q.empty() ? 0 : lp_.q[j];
    most = std::max(most, std::abs(dx[j]) / theta_[j] - q * std::abs(dx[j]));
  }
  return lp_.team().max(most);
}

void NewtonEquations::find_primal_left(const Iterate& direction) {
  lp_.subtract_product(residuals_.primal, direction.x(), primal_left_);
  for_each_at_once(0, lp_.tree.owned(),
                   [delta = solver_.regularization().delta(), left = primal_left_.data(),
                    dy = direction.y.data()](Index i) { left[i] -= delta * dy[i]; });
}

// Finds dw, dz and dv from dx, and from A' dy less the dual residual that is to be removed.
void NewtonEquations::complete(bool is_direction, Iterate& direction) {
  const auto x = point_.x(), z = point_.z(), w = point_.w(), v = point_.v();
  const auto dx = direction.x(), dz = direction.z(), dw = direction.w(), dv = direction.v();
  const double *upper_residual = residuals_.upper.data(), upper_share = is_direction ? 1 : 0;
  const double *lower_pull = lower_pull_.data(), *upper_pull = upper_pull_.data();
  const Index first = lp_.boxed_begin;
  if (lp_.objective.is_quadratic) lp_.add_curvature(-1, dx, bent_ = at_dy_);
  const auto dz_less_dv = [=, at_dy = (bent_.empty() ? at_dy_ : bent_).data(),
                           proximal = proximal_.data()](Index j) {
    return proximal[j] * dx[j] - at_dy[j];
  };
  for_each_at_once(0, first, [=](Index j) { dz[j] = dz_less_dv(j); });
  // The multiplier of the nearer bound is the larger, and takes up the dual equation.
  for_each_at_once(0, lp_.boxed(), [=](Index k) {
    const Index j = first + k;
    dw[k] = upper_share * upper_residual[k] - dx[j];
    const double difference = dz_less_dv(j);
    const double own_dv = -upper_pull[k] - v[k] * dw[k] / w[k];
    const double own_dz = -lower_pull[k] - z[j] * dx[j] / x[j];
    const bool nearer_lower = z[j] * w[k] >= v[k] * x[j];
    dz[j] = nearer_lower ? difference + own_dv : own_dz;
    dv[k] = nearer_lower ? own_dv : own_dz - difference;
  });
  lp_.team().count_work(2.0 * lp_.columns() + 4.0 * lp_.boxed());
}

}  // namespace ritzlp
