// A basis with values x and reduced costs z, and the two moves that pushes and simplex steps share.
//
// A move keeps its own side feasible: x within the bounds, or each z of the sign that the place of
// its variable allows. It does so by clipping, as if the right-hand side or the costs had changed a
// little. compute_values() and compute_reduced_costs() return to the true data.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "crossover/basis.hpp"
#include "model/sum.hpp"

namespace ritzlp::crossover {

// A reduced cost of this share of its terms is still zero, but has a sure sign.
inline constexpr double kLeaningShare = 200 * Sum::kEpsilon;

// kBetween is nonbasic and at no bound. At a vertex, only a variable without bounds is there.
enum class Place : std::uint8_t { kBasic, kFixed, kLower, kUpper, kBetween };

struct RatioRule {
  double least_pivot;  // smaller entries do not block
  double slack;        // how far a value may overshoot, to let a larger pivot block instead
};

// The end of a move.
struct Block {
  Index variable;
  double entry;  // of the tableau
  double step;
};

class Tableau {
 public:
  // Both must outlive this object.
  Tableau(const LogicalForm& its_form, Watch& its_watch);

  // As Basis::choose(). The variables that it leaves out stay where they are.
  void choose_basis(std::span<const Index> wanted);
  void refactorize();
  // Gives each variable the place that the basis and its value call for.
  void update_places();

  // The row of B^-1 [-A I] of a basic variable, over the nonbasic ones that are not fixed. Valid
  // until the next call.
  const Terms& row(Index basic);

  // What first stops a nonbasic variable with this column from moving in `direction`, which is 1
  // or -1, by less than `most`.
  std::optional<Block> primal_block(const Terms& column, double direction, double most,
                                    const RatioRule& rule) const;
  // What first stops the reduced cost of a basic variable with this row from moving so.
  std::optional<Block> dual_block(const Terms& its_row, double direction, double most,
                                  const RatioRule& rule) const;

  // Adds `change` to a nonbasic variable, and lets the basic ones follow within their bounds.
  void move_value(Index nonbasic, const Terms& column, double change);
  // The same for the reduced cost of a basic variable, and the nonbasic ones.
  void move_reduced_cost(Index basic, const Terms& its_row, double change);

  // The leaving variable stays at its value. Returns true if the basis was factorized afresh.
  bool exchange(Index leaving, Index entering, double pivot);
  // Gives a nonbasic variable a value, and the place that goes with it.
  void put(Index nonbasic, double value);

  // Puts each nonbasic variable at its nearest bound, or at zero without one, and solves for x.
  void compute_values();
  void compute_reduced_costs();
  // Where duals are huge, rounding leaves a basic variable at a bound a reduced cost of either
  // sign. This moves the duals by their last digits, so that it has the sign of that bound.
  void lean_reduced_costs(double noise);

  // The nearest reduced cost to `value` that the place of a nonbasic variable allows.
  double allowed_reduced_cost(Index j, double value) const {
    if (place[j] == Place::kLower) return std::max(value, 0.0);
    if (place[j] == Place::kUpper) return std::min(value, 0.0);
    return place[j] == Place::kFixed ? value : 0;
  }
  double allowed_value(Index j, double value) const {
    return std::min(std::max(value, form.lower[j]), form.upper[j]);
  }
  // The bound nearest to x[j]; zero if there is none.
  double nearest_bound(Index j) const;

  const LogicalForm& form;
  Watch& watch;
  Basis basis;
  std::vector<double> x, z;
  std::vector<Place> place;
  std::int64_t pivots = 0;

 private:
  // For basic reduced costs of `target`, which is empty or goes by variable.
  void solve_for_duals(std::span<const double> target);

  SparseMatrix by_rows_;
  std::vector<double> y_;    // the multipliers of the last compute_reduced_costs()
  std::vector<double> sum_;  // by variable; all zero between calls
  Terms row_;
};

}  // namespace ritzlp::crossover
