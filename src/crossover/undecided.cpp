#include "crossover/undecided.hpp"

#include <algorithm>
#include <cmath>

#include "crossover/push.hpp"
#include "model/matrix.hpp"
#include "model/random.hpp"

namespace ritzlp::crossover {
namespace {

double random_weight(Index j) { return 1 + 0x1p-53 * static_cast<double>(random_bits(1, j) >> 11); }

// The entries of a solve's result that are no mere rounding. A multiple of the right side has
// other rounding, so they are those that it confirms. No threshold on their size would do, since
// it would cut through a chain along which they fade.
Terms true_entries(Tableau& tableau, void (Basis::*solve)(Terms&), Terms side) {
  constexpr double kMultiple = 0.7236067977, kAgreement = 1e-3;
  Terms other = side;
  for (Term& term : other) term.value *= kMultiple;
  (tableau.basis.*solve)(side);
  (tableau.basis.*solve)(other);
  std::vector<double> expected(tableau.form.variables(), 0.0);
  for (const auto [k, value] : other) expected[k] = value / kMultiple;
  std::erase_if(side, [&](const Term& term) {
    return !(std::abs(term.value - expected[term.index]) < kAgreement * std::abs(term.value));
  });
  return side;
}

// Some variables and rows of a tableau, as one of its own. Its logicals are no part of the model.
class Part {
 public:
  Part(Tableau& whole, std::vector<Index> variables, std::span<const char> has_row)
      : whole_(whole),
        variables_(std::move(variables)),
        form_(whole.form, variables_, has_row),
        tableau_(form_, whole.watch) {
    std::vector<Index> basic;
    for (Index k = 0; k < form_.columns; ++k) {
      tableau_.x[k] = whole.x[variables_[k]];
      tableau_.z[k] = whole.z[variables_[k]];
      if (whole.basis.contains(variables_[k])) basic.push_back(k);
    }
    tableau_.choose_basis(basic);
    // A member that the others imply within these rows stays as it is.
    for (const Index k : basic) {
      if (!tableau_.basis.contains(k)) tableau_.place[k] = Place::kFixed;
    }
    // A logical in the basis stands for a row that the others imply, and so blocks no push.
    for (Index k = form_.columns; k < form_.variables(); ++k) {
      if (!tableau_.basis.contains(k)) continue;
      form_.lower[k] = -kInfinity;
      form_.upper[k] = kInfinity;
    }
    was_basic_.assign(form_.columns, 0);
    for (const Index k : basic) was_basic_[k] = tableau_.basis.contains(k) ? 1 : 0;
  }

  Tableau& tableau() { return tableau_; }

  // Gives the whole this part's x or z, and its exchanges.
  void hand_back(std::vector<double> Tableau::*vector) const {
    std::vector<char> is_basic(whole_.form.variables(), 0);
    for (const Index j : whole_.basis.members()) is_basic[j] = 1;
    for (Index k = 0; k < form_.columns; ++k) {
      (whole_.*vector)[variables_[k]] = (tableau_.*vector)[k];
      const char now = tableau_.basis.contains(k) ? 1 : 0;
      if (now != was_basic_[k]) is_basic[variables_[k]] = now;
    }
    std::vector<Index> basic;
    for (Index j = 0; j < whole_.form.variables(); ++j) {
      if (is_basic[j] != 0) basic.push_back(j);
    }
    whole_.pivots += tableau_.pivots;
    tableau_.pivots > 0 ? whole_.choose_basis(basic) : whole_.update_places();
  }

 private:
  Tableau& whole_;
  std::vector<Index> variables_;
  LogicalForm form_;
  Tableau tableau_;
  std::vector<char> was_basic_;
};

}  // namespace

// The part has the rows whose duals move with the reduced costs of the basic variables.
Index push_undecided_duals(Tableau& whole, const Units& units) {
  const SparseMatrix& a = whole.form.a;
  Terms probe;
  for (const Index j : whole.basis.members()) {
    if (whole.z[j] != 0) probe.push_back({j, random_weight(j)});
  }
  if (probe.empty()) return 0;
  std::vector<char> has_row(a.rows, 0);
  for (const Term& term : true_entries(whole, &Basis::solve_transposed, probe)) {
    has_row[term.index] = 1;
  }
  std::vector<Index> variables;
  for (Index j = 0; j < a.columns(); ++j) {
    // Neither of these can block a push, since the basis implies the second.
    if (whole.place[j] == Place::kFixed || whole.place[j] == Place::kBetween) continue;
    const auto rows = std::span(a.index).subspan(a.start[j], a.length(j));
    if (std::ranges::any_of(rows, [&](Index i) { return has_row[i] != 0; })) variables.push_back(j);
  }
  Part part(whole, std::move(variables), has_row);
  const Index pushes = push_duals(part.tableau(), units);
  part.hand_back(&Tableau::z);
  return pushes + push_duals(whole, units);
}

// The part has the variables that move with the nonbasic ones which are at no bound.
Index push_undecided_values(Tableau& whole, const Units& units) {
  const SparseMatrix& a = whole.form.a;
  std::vector<Index> variables;
  std::vector<double> sum(a.rows, 0.0);
  for (Index j = 0; j < a.columns(); ++j) {
    if (whole.place[j] != Place::kBetween) continue;
    variables.push_back(j);
    add_column_to(a, j, random_weight(j), sum.data());
  }
  if (variables.empty()) return 0;
  Terms probe;
  for (Index i = 0; i < a.rows; ++i) {
    if (sum[i] != 0) probe.push_back({i, sum[i]});
  }
  for (const Term& term : true_entries(whole, &Basis::solve, probe))
    variables.push_back(term.index);
  std::ranges::sort(variables);
  std::vector<char> has_row(a.rows, 0);
  for (const Index j : variables) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) has_row[a.index[p]] = 1;
  }
  Part part(whole, std::move(variables), has_row);
  const Index pushes = push_primals(part.tableau(), units);
  part.hand_back(&Tableau::x);
  return pushes + push_primals(whole, units);
}

}  // namespace ritzlp::crossover
