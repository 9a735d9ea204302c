#include "crossover/tableau.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/matrix.hpp"
#include "triangular/nucleus.hpp"

namespace ritzlp::crossover {
namespace {

// Residuals are summed in long double, so two refinements leave little but the last rounding.
constexpr int kSolves = 3;

// Harris's two passes. Variable j changes at `direction` times its entry, and room(j, rate) is how
// far it may go at a rate of that sign.
template <class Room>
std::optional<Block> first_block(const Terms& entries, double direction, double most,
                                 const RatioRule& rule, Room room) {
  double reach = most;
  for (const auto [j, entry] : entries) {
    const double speed = std::abs(entry);
    if (speed < rule.least_pivot) continue;
    const double allowed = room(j, direction * entry) + rule.slack;
    if (allowed < reach * speed) reach = allowed / speed;
  }
  if (reach == most) return std::nullopt;
  std::optional<Block> block;
  double fastest = rule.least_pivot;
  for (const auto [j, entry] : entries) {
    const double speed = std::abs(entry);
    if (speed < fastest) continue;
    const double step = room(j, direction * entry) / speed;
    if (step > reach) continue;
    block = Block{j, entry, step};
    fastest = speed;
  }
  return block;
}

}  // namespace

Tableau::Tableau(const LogicalForm& its_form, Watch& its_watch)
    : form(its_form),
      watch(its_watch),
      basis(form, watch),
      x(form.variables(), 0.0),
      z(form.variables(), 0.0),
      place(form.variables(), Place::kBasic),
      y_(form.rows(), 0.0),
      sum_(form.variables(), 0.0) {}

void Tableau::choose_basis(std::span<const Index> wanted) {
  basis.choose(wanted);
  update_places();
}

void Tableau::refactorize() {
  if (!basis.refactorize()) update_places();
}

void Tableau::update_places() {
  for (Index j = 0; j < form.variables(); ++j) {
    if (basis.contains(j)) {
      place[j] = Place::kBasic;
    } else {
      put(j, allowed_value(j, x[j]));
    }
  }
}

void Tableau::put(Index nonbasic, double value) {
  const bool at_lower = value == form.lower[nonbasic], at_upper = value == form.upper[nonbasic];
  x[nonbasic] = value;
  place[nonbasic] = at_lower ? (at_upper ? Place::kFixed : Place::kLower)
                             : (at_upper ? Place::kUpper : Place::kBetween);
}

double Tableau::nearest_bound(Index j) const {
  const double bound = x[j] - form.lower[j] <= form.upper[j] - x[j] ? form.lower[j] : form.upper[j];
  return std::isinf(bound) ? 0 : bound;
}

const Terms& Tableau::row(Index basic) {
  if (by_rows_.columns() == 0) by_rows_ = transpose(form.a);
  row_.clear();
  for (const auto [i, weight] : basis.inverse_row(basic)) {
    for (Offset p = by_rows_.start[i]; p < by_rows_.start[i + 1]; ++p) {
      const Index j = by_rows_.index[p];
      if (place[j] <= Place::kFixed) continue;
      // After an exact cancellation j is listed twice. The second finds zero, and is dropped.
      if (sum_[j] == 0) row_.push_back({j, 0});
      sum_[j] += weight * by_rows_.value[p];
    }
  }
  std::size_t kept = 0;
  for (const Term& term : row_) {
    const double value = std::exchange(sum_[term.index], 0.0);
    if (std::abs(value) > kCancelled) row_[kept++] = {term.index, value};
  }
  row_.resize(kept);
  return row_;
}

std::optional<Block> Tableau::primal_block(const Terms& column, double direction, double most,
                                           const RatioRule& rule) const {
  return first_block(column, -direction, most, rule, [&](Index j, double rate) {
    return std::max(0.0, rate > 0 ? form.upper[j] - x[j] : x[j] - form.lower[j]);
  });
}

std::optional<Block> Tableau::dual_block(const Terms& its_row, double direction, double most,
                                         const RatioRule& rule) const {
  return first_block(its_row, direction, most, rule, [&](Index j, double rate) {
    if (place[j] == (rate > 0 ? Place::kLower : Place::kUpper)) return kInfinity;
    return std::abs(z[j]);
  });
}

void Tableau::move_value(Index nonbasic, const Terms& column, double change) {
  watch.count_step();
  if (change == 0) return;
  x[nonbasic] += change;
  for (const auto [j, entry] : column) x[j] = allowed_value(j, x[j] - change * entry);
}

void Tableau::move_reduced_cost(Index basic, const Terms& its_row, double change) {
  watch.count_step();
  if (change == 0) return;
  z[basic] += change;
  for (const auto [j, entry] : its_row) z[j] = allowed_reduced_cost(j, z[j] + change * entry);
}

bool Tableau::exchange(Index leaving, Index entering, double pivot) {
  ++pivots;
  place[entering] = Place::kBasic;
  z[entering] = 0;
  put(leaving, x[leaving]);
  if (basis.exchange(leaving, entering, pivot)) return false;
  refactorize();
  return true;
}

void Tableau::compute_values() {
  const SparseMatrix& a = form.a;
  std::vector<long double> nonbasic_part(form.rows(), 0.0L), residual;
  const auto subtract = [&](Index j, std::vector<long double>& from) {
    const long double value = x[j];
    if (value == 0) return;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) from[a.index[p]] -= value * a.value[p];
  };
  for (Index j = 0; j < form.variables(); ++j) {
    if (place[j] == Place::kBetween) put(j, nearest_bound(j));
    if (place[j] == Place::kBasic) x[j] = 0;
    subtract(j, nonbasic_part);
  }
  const std::vector<Index> members = basis.members();
  Terms terms;
  for (int solve = 0; solve < kSolves; ++solve) {
    residual = nonbasic_part;
    for (const Index j : members) subtract(j, residual);
    terms.clear();
    for (Index i = 0; i < form.rows(); ++i) {
      if (residual[i] != 0) terms.push_back({i, static_cast<double>(residual[i])});
    }
    if (terms.empty()) break;
    basis.solve(terms);
    for (const auto [j, change] : terms) x[j] += change;
  }
}

void Tableau::compute_reduced_costs() { solve_for_duals({}); }

void Tableau::lean_reduced_costs(double noise) {
  std::vector<double> target(form.variables(), 0.0);
  for (const Index j : basis.members()) {
    const double bound = nearest_bound(j);
    if (j >= form.columns || std::abs(x[j] - bound) > noise) continue;
    const double margin = kLeaningShare * column_sum(form.a, j, y_).size;
    target[j] = bound == form.lower[j] ? margin : bound == form.upper[j] ? -margin : 0;
  }
  solve_for_duals(target);
}

void Tableau::solve_for_duals(std::span<const double> target) {
  const SparseMatrix& a = form.a;
  double size = 0;  // of the terms of the last price
  const auto price = [&](Index j) {
    long double sum = form.cost[j];
    size = std::abs(form.cost[j]);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      sum -= static_cast<long double>(a.value[p]) * y_[a.index[p]];
      size += std::abs(a.value[p] * y_[a.index[p]]);
    }
    return static_cast<double>(sum);
  };
  std::ranges::fill(y_, 0.0);
  const std::vector<Index> members = basis.members();
  Terms terms;
  for (int solve = 0; solve < kSolves; ++solve) {
    terms.clear();
    for (const Index j : members) {
      const double residual = price(j) - (target.empty() ? 0 : target[j]);
      if (residual != 0) terms.push_back({j, residual});
    }
    if (terms.empty()) break;
    basis.solve_transposed(terms);
    for (const auto [i, change] : terms) y_[i] += change;
  }
  constexpr double kRounding = 2 * std::numeric_limits<double>::epsilon();
  for (Index j = 0; j < form.variables(); ++j) {
    z[j] = place[j] == Place::kBasic ? 0 : price(j);
    if (std::abs(z[j]) <= kRounding * size) z[j] = 0;
  }
}

}  // namespace ritzlp::crossover
