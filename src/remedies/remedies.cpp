#include "remedies/remedies.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "model/infinities.hpp"
#include "remedies/correction.hpp"
#include "remedies/rescaling.hpp"
#include "remedies/rounded_equations.hpp"

namespace ritzlp {
namespace {

// Each remedy first tests whether it applies, and returns false if it does not. It takes at most
// one solve.
class Remedies {
 public:
  explicit Remedies(Search& search) : search_(search), team_(search.spread().team()) {}

  bool take_one() {
    struct Remedy {
      bool (Remedies::*take)();
      int most;  // times, for one working model
    };
    static constexpr std::array<Remedy, kCount> kList{{
        {&Remedies::bring_back_the_cause, 1},
        {&Remedies::leave_out_rounded_equations, 1},
        {&Remedies::keep_rounded_equations_exactly, 1},
        {&Remedies::correct_near_point, 6},
        {&Remedies::find_feasible_point, 1},
        {&Remedies::rescale, 3},
        {&Remedies::solve_without_presolve, 1},
        {&Remedies::correct_rough_point, 6},
        {&Remedies::bring_back_any, 1},
    }};
    for (std::size_t k = 0; k < kCount; ++k) {
      if (so_far_.taken[k] == kList[k].most) continue;
      ++so_far_.taken[k];
      if ((this->*kList[k].take)()) return true;
      --so_far_.taken[k];
    }
    return false;
  }

 private:
  using Kind = Outliers::Kind;
  static constexpr std::size_t kCount = 9;

  const Incumbent& found() const { return search_.found(); }
  const Model& model() const { return search_.working().local().model; }
  bool may_have_optimum() const { return !search_.is_settled(); }

  Model make(const std::function<Model()>& maker) const {
    Model made;
    team_.together([&] { made = maker(); });
    return made;
  }

  // The working model has an answer that does not hold for the user's.
  bool bring_back_the_cause() {
    const Incumbent& users = search_.users_found();
    const bool ray_is_blocked = found().has_clear_column_ray() && !users.has_clear_column_ray();
    if (!found().status() && !ray_is_blocked) return false;
    const bool is_limit =
        found().verdict().accepted
            ? !users.checker().feasible(found().best().value_or(PrimalDual{}).x).accepted
            : found().status() != Status::kInfeasible;
    return bring_back(is_limit ? Kind::kLimits : Kind::kCosts) || bring_back(Kind::kNoise) ||
           bring_back_any();
  }

  bool bring_back_any() {
    return bring_back(Kind::kCosts) || bring_back(Kind::kLimits) || bring_back(Kind::kNoise);
  }

  bool bring_back(Kind kind) {
    if (!search_.outliers().any(kind)) return false;
    team_.say(fmt::format("Solving again, since {} may matter", kind == Kind::kLimits ? "far limits"
                                                                : kind == Kind::kCosts
                                                                    ? "outsized costs"
                                                                    : "the tiniest entries"));
    so_far_ = {};
    search_.bring_back(kind);
    search_.solve_working();
    return true;
  }

  // Only rank 0 can find them, in a model that it holds whole.
  bool leave_out_rounded_equations() {
    if (!may_have_optimum() || !search_.spread().is_whole() || so_far_.equations) return false;
    so_far_.has_rounded = team_.ask_root([&] {
      const Profile::Scope scope(team_.profile(), Phase::kCheck);
      const std::vector<Index> rows = so_far_.equations.emplace(model()).rows();
      if (rows.empty()) return false;
      team_.say(fmt::format(
          "Solving without the equations that are redundant but for rounding ({}), such as {}",
          rows.size(), search_.spread().row_name(rows.front())));
      return true;
    });
    const RoundedEquations& equations =
        so_far_.equations ? *so_far_.equations : so_far_.equations.emplace(model());
    if (!so_far_.has_rounded) return false;
    // Leaving an equation out can move the optimum far. That is preferred only if the equation then
    // holds to what simplex codes ask, which is 1e-7 in the model's units at the default tolerance.
    const double most_violation = 10 * search_.options().tolerance;
    search_.solve_auxiliary(
        make([&] { return equations.redundant_reading(); }), [&](const PrimalDual& point) {
          const Verdict verdict = search_.working().optimal(clip(model(), point.x), point.y);
          if (verdict.accepted) so_far_.loose_point = point;
          return verdict.accepted && verdict.largest_violation <= most_violation &&
                 search_.offer_optimum(point).accepted;
        });
    return true;
  }

  bool keep_rounded_equations_exactly() {
    if (!may_have_optimum() || !so_far_.has_rounded || !so_far_.equations) return false;
    const RoundedEquations& equations = *so_far_.equations;
    team_.say("Solving with those equations as they are written");
    search_.solve_equivalent(make([&] { return equations.exact_reading(); }),
                             [&](PrimalDual point) {
                               point.y = equations.restore(point.y);
                               return point;
                             });
    if (so_far_.loose_point) search_.offer_optimum(*so_far_.loose_point);
    return true;
  }

  // The best point is nearly optimal.
  bool correct_near_point() { return correct(1e-4); }
  // Nothing else is left to try.
  bool correct_rough_point() { return correct(10); }

  // It goes on while it gains. Once it has not, it has one more try, in which it may move further.
  bool correct(double most_error) {
    constexpr double kLeastGain = 10;
    const std::optional<PrimalDual>& best = found().best();
    if (!may_have_optimum() || !best) return false;
    std::optional<Correction> correction(std::in_place, search_.working(), *best);
    if (so_far_.corrected) {
      Correction further(search_.working(), *so_far_.corrected);
      if (further.error() < correction->error()) correction.emplace(std::move(further));
    }
    const double error = correction->error();
    const bool has_gained = kLeastGain * error < so_far_.least_error;
    if (!(error > 0 && error < most_error) || (!has_gained && so_far_.reaches_far)) return false;
    so_far_.reaches_far = so_far_.reaches_far || !has_gained;
    so_far_.least_error = std::min(so_far_.least_error, error);
    team_.say(fmt::format("Correcting an error of {:.1e}", error));
    search_.solve_auxiliary(
        make([&] { return correction->make_model(so_far_.reaches_far); }),
        [&](const PrimalDual& step) {
          search_.offer_optimum(so_far_.corrected.emplace(correction->apply(step)));
          return search_.is_settled();
        });
    return true;
  }

  // It is not known whether the model has a feasible point, which an improving ray needs too. Costs
  // that draw each column to a bound leave no such ray, and keep the values from drifting.
  bool find_feasible_point() {
    if (found().status() || found().feasible_point()) return false;
    team_.say("Looking for a feasible point");
    Model drawn = make([&] { return without_names(model()); });
    drawn.sense = Sense::kMinimize;
    drawn.offset = 0;
    drawn.hessian = {};
    for (Index j = 0; j < drawn.columns(); ++j) {
      const double below = std::abs(drawn.column_lower[j]), above = std::abs(drawn.column_upper[j]);
      const double size = search_.working().scale().column_entry(drawn.matrix, j);
      drawn.cost[j] = below < above ? size : above < below ? -size : 0;
    }
    search_.solve_auxiliary(
        drawn, [&](const PrimalDual& point) { return search_.offer_feasible(point.x); });
    return true;
  }

  // The last iterate lies far from the model's own units, as under compound growth.
  bool rescale() {
    constexpr double kLeastSpread = 1e6;
    const PrimalDual& last = search_.last_iterate();
    if (!may_have_optimum() || search_.spread().all(last.x.empty())) return false;
    const Rescaling rescaling(search_.working().local(), last);
    if (rescaling.spread() < kLeastSpread) return false;
    team_.say("Solving again, in units that suit the last point");
    search_.solve_equivalent(make([&] { return rescaling.make_model(); }),
                             [&](PrimalDual point) { return rescaling.restore(std::move(point)); });
    return true;
  }

  bool solve_without_presolve() {
    if (found().status() || !search_.options().presolve) return false;
    team_.say("Solving again, without presolve");
    search_.solve_equivalent(model(), std::identity(), false);
    return true;
  }

  // What the remedies have done with the present working model.
  struct SoFar {
    std::array<int, kCount> taken{};
    std::optional<RoundedEquations> equations;
    std::optional<PrimalDual> loose_point, corrected;
    double least_error = kInfinity;  // before a correction
    bool has_rounded = false, reaches_far = false;
  };

  Search& search_;
  Team& team_;
  SoFar so_far_;
};

}  // namespace

void apply_remedies(Search& search) {
  Remedies remedies(search);
  while (!search.users_found().status() && search.has_solves_left() && remedies.take_one()) {
  }
}

}  // namespace ritzlp
