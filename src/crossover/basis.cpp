#include "crossover/basis.hpp"

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "triangular/nucleus.hpp"

namespace ritzlp::crossover {

Basis::Basis(const LogicalForm& form, Watch& watch)
    : form_(form), slot_(form.variables(), kNoSlot) {
  factors_.watch = [&watch](double entries) { watch.hold(entries); };
}

bool Basis::choose(std::span<const Index> wanted) {
  std::vector<char> takes_logical(form_.rows(), 0);
  std::vector<Index> structural;
  SparseMatrix columns;
  columns.rows = form_.rows();
  for (const Index j : wanted) {
    if (j >= form_.columns) {
      takes_logical[j - form_.columns] = 1;
    } else {
      structural.push_back(j);
      copy_column(form_.a, j, columns);
    }
  }
  eliminate_rows(columns, 0, form_.rows(), takes_logical, factors_);

  factors_.watch(static_cast<double>(factors_.l.nonzeros() + factors_.u.nonzeros()));
  for (const Index j : variable_) slot_[j] = kNoSlot;
  variable_.resize(form_.rows());
  for (Index k = 0; k < form_.rows(); ++k) {
    const Index chosen = factors_.pivot_column[k];
    variable_[k] =
        chosen == kUnitColumn ? form_.logical(factors_.pivot_row[k]) : structural[chosen];
    slot_[variable_[k]] = k;
  }
  lu_.assign(factors_);
  spike_of_ = eta_of_ = kNone;
  return std::ssize(wanted) == form_.rows() &&
         std::ranges::all_of(structural, [&](Index j) { return contains(j); });
}

std::vector<Index> Basis::members() const {
  std::vector<Index> basic;
  basic.reserve(form_.rows());
  for (Index j = 0; j < form_.variables(); ++j) {
    if (contains(j)) basic.push_back(j);
  }
  return basic;
}

std::vector<Index> Basis::members_with_pivots(double least) const {
  std::vector<Index> basic = variable_;
  for (Index k = 0; k < form_.rows(); ++k) {
    if (std::abs(factors_.pivot[k]) < least) basic[k] = form_.logical(factors_.pivot_row[k]);
  }
  return basic;
}

void Basis::find_spike(Index variable) {
  if (std::exchange(spike_of_, variable) == variable) return;
  const SparseMatrix& a = form_.a;
  spike_.clear();
  for (Offset p = a.start[variable]; p < a.start[variable + 1]; ++p) {
    spike_.push_back({a.index[p], a.value[p]});
  }
  lu_.solve_l(spike_, kCancelled);
}

void Basis::find_eta(Index variable) {
  if (std::exchange(eta_of_, variable) == variable) return;
  eta_.assign(1, {slot_[variable], 1.0});
  lu_.solve_ut(eta_, kCancelled);
}

const Terms& Basis::column(Index variable) {
  find_spike(variable);
  column_ = spike_;
  lu_.solve_u(column_, kCancelled);
  for (Term& term : column_) term.index = variable_[term.index];
  return column_;
}

const Terms& Basis::inverse_row(Index variable) {
  find_eta(variable);
  row_ = eta_;
  lu_.solve_lt(row_, kCancelled);
  return row_;
}

void Basis::solve(Terms& terms) {
  lu_.solve_l(terms, 0);
  lu_.solve_u(terms, 0);
  for (Term& term : terms) term.index = variable_[term.index];
}

void Basis::solve_transposed(Terms& terms) {
  for (Term& term : terms) term.index = slot_[term.index];
  lu_.solve_ut(terms, 0);
  lu_.solve_lt(terms, 0);
}

bool Basis::exchange(Index leaving, Index entering, double pivot) {
  // Two ways to the pivot that differ by more than this share show that the factors have decayed.
  constexpr double kAgreement = 1e-8;
  find_spike(entering);
  find_eta(leaving);
  const double own_pivot = lu_.replace(slot_[leaving], spike_, eta_);
  slot_[leaving] = kNoSlot;
  slot_[entering] = lu_.slots() - 1;
  variable_.push_back(entering);
  spike_of_ = eta_of_ = kNone;
  return std::abs(own_pivot - pivot) <= kAgreement * std::abs(pivot) && !lu_.is_worn();
}

}  // namespace ritzlp::crossover
