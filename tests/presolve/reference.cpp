// Path following on A x - s = 0, with bounds on v = (x, s), in extended precision.
#include "reference.hpp"

#include <algorithm>
#include <cmath>

#include "check/check.hpp"

namespace ritzlp::testing {
namespace {

using Real = long double;
using Vector = std::vector<Real>;

constexpr int kIterations = 200;
constexpr Real kCentering = 0.15, kStepShare = 0.95, kStart = 10;
// Residuals fall no faster than the gap, which keeps the iterates bounded.
constexpr Real kGain = 1 - kCentering;
// Proximal terms, for free columns and dependent rows.
constexpr Real kRegularization = 1e-7;

// sign * (v - limit) = slack >= 0.
struct Bound {
  std::size_t variable;
  Real sign, limit;
  Real slack = kStart, dual = kStart;
  Real slack_step = 0, dual_step = 0;
};

struct Variable {
  std::vector<Entry> entries;
  Real cost = 0, value = 0;
  bool fixed = false;
};

// Gaussian elimination on a positive definite matrix whose last column is the right-hand side.
Vector solve(std::vector<Vector> rows) {
  const std::size_t size = rows.size();
  for (std::size_t k = 0; k < size; ++k) {
    rows[k][k] = std::max(rows[k][k], kRegularization);
    for (std::size_t i = k + 1; i < size; ++i) {
      const Real factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j <= size && factor != 0; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  Vector solution(size);
  for (std::size_t k = size; k-- > 0;) {
    Real sum = rows[k][size];
    for (std::size_t j = k + 1; j < size; ++j) sum -= rows[k][j] * solution[j];
    solution[k] = sum / rows[k][k];
  }
  return solution;
}

class PathFollower {
 public:
  explicit PathFollower(const Model& model) : columns_(model.columns()), y_(model.rows()) {
    const SparseMatrix& a = model.matrix;
    for (Index j = 0; j < model.columns(); ++j) {
      std::vector<Entry> entries;
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p)
        entries.push_back({a.index[p], a.value[p]});
      add(std::move(entries), model.cost[j], model.column_lower[j], model.column_upper[j]);
    }
    for (Index i = 0; i < model.rows(); ++i)
      add({{i, -1}}, 0, model.row_lower[i], model.row_upper[i]);
  }

  PrimalDual point() const {
    PrimalDual point{{}, {y_.begin(), y_.end()}};
    for (Index j = 0; j < columns_; ++j)
      point.x.push_back(static_cast<double>(variables_[j].value));
    return point;
  }

  void iterate() {
    Real target = 0;
    for (const Bound& b : bounds_) target += kCentering * b.slack * b.dual / bounds_.size();
    // The step solves  weight * dv = A' dy - gradient.
    Vector weight(variables_.size(), kRegularization), gradient;
    for (const Variable& v : variables_) gradient.push_back(kGain * (v.cost - dot(v, y_)));
    for (const Bound& b : bounds_) {
      weight[b.variable] += b.dual / b.slack;
      gradient[b.variable] -=
          b.sign * ((target - b.dual * residual(b)) / b.slack - kCentering * b.dual);
    }
    const Vector dy = solve(normal_equations(weight, gradient));
    Vector dv(variables_.size());
    for (std::size_t k = 0; k < dv.size(); ++k) {
      if (!variables_[k].fixed) dv[k] = (dot(variables_[k], dy) - gradient[k]) / weight[k];
    }
    Real step = 1;
    for (Bound& b : bounds_) {
      b.slack_step = b.sign * dv[b.variable] + residual(b);
      b.dual_step = (target - b.dual * b.slack_step) / b.slack - b.dual;
      if (b.slack_step < 0) step = std::min(step, -kStepShare * b.slack / b.slack_step);
      if (b.dual_step < 0) step = std::min(step, -kStepShare * b.dual / b.dual_step);
    }
    for (Bound& b : bounds_) {
      b.slack += step * b.slack_step;
      b.dual += step * b.dual_step;
    }
    for (std::size_t k = 0; k < dv.size(); ++k) variables_[k].value += step * dv[k];
    for (std::size_t i = 0; i < dy.size(); ++i) y_[i] += step * dy[i];
  }

 private:
  void add(std::vector<Entry> entries, double cost, double lower, double upper) {
    const bool fixed = lower == upper;
    if (!fixed && std::isfinite(lower)) bounds_.push_back({variables_.size(), 1, lower});
    if (!fixed && std::isfinite(upper)) bounds_.push_back({variables_.size(), -1, upper});
    variables_.push_back({std::move(entries), cost, fixed ? lower : 0, fixed});
  }

  Real residual(const Bound& b) const {
    return kGain * (b.sign * (variables_[b.variable].value - b.limit) - b.slack);
  }

  static Real dot(const Variable& v, const Vector& by_row) {
    Real sum = 0;
    for (const Entry& entry : v.entries) sum += entry.value * by_row[entry.row];
    return sum;
  }

  std::vector<Vector> normal_equations(const Vector& weight, const Vector& gradient) const {
    std::vector<Vector> rows;
    for (std::size_t i = 0; i < y_.size(); ++i)
      rows.emplace_back(y_.size() + 1)[i] = kRegularization;
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      const Variable& v = variables_[k];
      const Real theta = v.fixed ? 0 : 1 / weight[k];
      for (const Entry& p : v.entries) {
        rows[p.row].back() += p.value * (theta * gradient[k] - kGain * v.value);
        for (const Entry& q : v.entries) rows[p.row][q.row] += theta * p.value * q.value;
      }
    }
    return rows;
  }

  Index columns_;
  std::vector<Variable> variables_;
  std::vector<Bound> bounds_;
  Vector y_;
};

}  // namespace

std::optional<PrimalDual> solve_densely(const Model& model, double tolerance) {
  PathFollower method(model);
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    PrimalDual point = method.point();
    if (Checker(model, tolerance).optimal(point.x, point.y).accepted) return point;
    method.iterate();
  }
  return std::nullopt;
}

}  // namespace ritzlp::testing
