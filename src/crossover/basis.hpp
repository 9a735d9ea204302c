// A nonsingular set B of a logical form's columns, and the solves with it. Callers name a basic
// column by its variable, never by a position.
#pragma once

#include <span>
#include <vector>

#include "crossover/logical_form.hpp"
#include "crossover/updated_lu.hpp"
#include "crossover/watch.hpp"

namespace ritzlp::crossover {

class Basis {
 public:
  // Both must outlive this object. There is no basis until choose().
  Basis(const LogicalForm& form, Watch& watch);

  // Takes a largest independent subset of `wanted`, and completes it with logicals. Returns whether
  // the basis is exactly `wanted`.
  bool choose(std::span<const Index> wanted);
  // Factorizes afresh. Returns false if the basis was singular, and other members had to be chosen.
  bool refactorize() { return choose(members()); }

  bool contains(Index variable) const { return slot_[variable] != kNoSlot; }
  std::vector<Index> members() const;
  // The members, with the logical of the pivot's row in place of each whose pivot was under
  // `least`. No exchange may have followed choose().
  std::vector<Index> members_with_pivots(double least) const;

  // B^-1 times the column of `variable`, by basic variable. Valid until the next call.
  const Terms& column(Index variable);
  // The row of B^-1 that belongs to the basic `variable`, by row. Valid until the next call.
  const Terms& inverse_row(Index variable);

  // In place, dropping nothing: B^-1 from rows to basic variables, and B^-T the other way.
  void solve(Terms& terms);
  void solve_transposed(Terms& terms);

  // `pivot` is entry `leaving` of column(entering). Returns false if refactorize() must come next.
  bool exchange(Index leaving, Index entering, double pivot);
  bool is_fresh() const { return lu_.updates() == 0; }

 private:
  static constexpr Index kNoSlot = -1, kNone = -1;

  void find_spike(Index variable);
  void find_eta(Index variable);

  const LogicalForm& form_;
  LuFactors factors_;
  UpdatedLu lu_;
  std::vector<Index> slot_, variable_;  // by variable, and by slot
  // The first halves of the last two solves, which an exchange needs again, and their variables.
  Terms spike_, eta_;
  Index spike_of_ = kNone, eta_of_ = kNone;
  Terms column_, row_;
};

}  // namespace ritzlp::crossover
