#include "crossover/crossover.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

#include "check/check.hpp"
#include "check/outliers.hpp"
#include "crossover/bound_rows.hpp"
#include "crossover/check_basis.hpp"
#include "crossover/forcing_rows.hpp"
#include "crossover/simplex.hpp"
#include "crossover/undecided.hpp"

namespace ritzlp::crossover {
namespace {

struct Approach {
  bool bounds_inverse;
  double least_pivot;      // of the first basis
  double first_tolerance;  // of the simplex method; the model's check keeps its own
};

// The first suits nearly every model. The second is for one whose optimal basis has a huge inverse,
// as under compound growth, and for one where a negligible violation takes a tiny pivot to remove.
// The third is for equations that follow from others but for their last digits.
constexpr std::array kApproaches = {Approach{true, 1e-6, 1e-9}, Approach{false, 1e-6, 1e-5},
                                    Approach{false, 0, 1e-5}};

// The reductions that map a basis exactly.
struct Reductions {
  explicit Reductions(const Model& model) : bounds(model), forcing(bounds.model()) {}

  BoundRows bounds;
  ForcingRows forcing;
};

BasisStatus status_of(const Tableau& tableau, Index j) {
  switch (tableau.place[j]) {
    case Place::kBasic:
      return BasisStatus::kBasic;
    case Place::kLower:
      return BasisStatus::kLower;
    case Place::kUpper:
      return BasisStatus::kUpper;
    case Place::kFixed:
      return tableau.z[j] < 0 ? BasisStatus::kUpper : BasisStatus::kLower;
    case Place::kBetween:
      break;
  }
  return BasisStatus::kFree;
}

// The basic solution in the model's terms. A value within `noise` of a bound is at that bound, and
// a dual within it is zero.
Solution read_vertex(const Model& model, const Reductions& reductions, const Tableau& tableau,
                     const Units& noise, double margin) {
  const LogicalForm& form = tableau.form;
  Solution vertex;
  vertex.status = Status::kOptimal;
  for (Index j = 0; j < form.columns; ++j) {
    const double value = tableau.allowed_value(j, tableau.x[j]), bound = tableau.nearest_bound(j);
    // Adding zero turns -0 into 0.
    vertex.value.push_back(
        form.unit[j] * (std::abs(value - bound) <= noise.primal ? bound : value) + 0.0);
    vertex.column_basis.push_back(status_of(tableau, j));
  }
  for (Index j = form.columns; j < form.variables(); ++j) {
    const double z = tableau.z[j];
    vertex.dual.push_back(std::abs(z) <= noise.dual ? 0 : form.sign * z / form.unit[j]);
    vertex.row_basis.push_back(status_of(tableau, j));
  }
  vertex = reductions.bounds.restore(reductions.forcing.restore(std::move(vertex), margin), margin);
  complete(model, vertex);
  for (Index j = 0; j < form.columns; ++j) {
    if (vertex.column_basis[j] == BasisStatus::kBasic) vertex.reduced_cost[j] = 0;
  }
  return vertex;
}

// What a vertex is held against.
struct Standard {
  const Checker& checker;
  const Solution& interior;
};

// Where an equation nearly follows from others, a violation within the tolerance can buy a much
// better objective. That would be a vertex of another model than the one just solved.
bool gains_by_violation(const Standard& standard, const Solution& vertex, double violation) {
  constexpr double kClearGain = 100;  // times the tolerance
  const auto& [checker, interior] = standard;
  const double sign = checker.local().model.sense == Sense::kMaximize ? -1 : 1;
  return sign * (interior.objective - vertex.objective) >
             kClearGain * checker.tolerance() * (1 + std::abs(interior.objective)) &&
         violation > checker.solution(interior).largest_violation;
}

bool accept(const Standard& standard, Solution vertex, Outcome& outcome) {
  outcome.verdict = standard.checker.solution(vertex);
  if (!outcome.verdict.accepted) {
    outcome.failure = outcome.verdict.reason;
  } else if (gains_by_violation(standard, vertex, outcome.verdict.largest_violation)) {
    outcome.failure = "a small violation changes the objective";
  } else {
    outcome.failure = find_fault_in_statuses(standard.checker, vertex);
  }
  if (outcome.failure.empty()) outcome.vertex = std::move(vertex);
  return outcome.vertex.has_value();
}

// Alternates the two simplex methods until neither has anything to do and the model accepts the
// result. The check is in the model's units and the simplex method in scaled ones, so a rejection
// tightens the simplex method's tolerance.
void clean_up(const Standard& standard, const Reductions& reductions, Tableau& tableau,
              const Units& units, double first_tolerance, Outcome& outcome) {
  const Checker& checker = standard.checker;
  const Model& model = checker.local().model;
  constexpr double kLastTolerance = 1e-13, kFirstPerturbation = 1e-7;
  constexpr double kTightening = 1e-2, kNoiseShare = 1e-4;
  // Rounds that only trade violations near the tolerance could go on for ever.
  constexpr int kRoundsPerCheck = 8;
  const std::int64_t most_steps = 10'000 + 5 * std::int64_t{tableau.form.variables()};
  const auto recompute = [&] {
    if (!tableau.basis.is_fresh()) tableau.refactorize();
    tableau.compute_values();
    tableau.compute_reduced_costs();
  };
  const auto run = [&](auto simplex, const SimplexSettings& settings) {
    const std::optional<std::int64_t> steps =
        simplex(tableau, settings, most_steps - outcome.simplex_steps);
    outcome.simplex_steps += steps.value_or(0);
    if (steps) recompute();
    return steps.value_or(0) > 0;
  };

  double perturbation = kFirstPerturbation;
  recompute();
  for (double share = first_tolerance; share >= kLastTolerance / 2; share *= kTightening) {
    const Units allowed{share * std::min(1.0, units.primal), share * std::min(1.0, units.dual)};
    bool moved = true;
    for (int round = 0; round < kRoundsPerCheck && moved; ++round) {
      moved = run(run_dual_simplex,
                  {allowed.primal, std::max(perturbation * units.dual, allowed.dual / 10)});
      moved |= run(run_primal_simplex,
                   {allowed.dual, std::max(perturbation * units.primal, allowed.primal / 10)});
      perturbation *= kTightening;
    }
    const Units noise{kNoiseShare * allowed.primal, kNoiseShare * allowed.dual};
    if (accept(standard, read_vertex(model, reductions, tableau, noise, 0), outcome)) return;
    if (std::max(outcome.verdict.dual_residual, outcome.verdict.gap) > checker.tolerance()) {
      tableau.lean_reduced_costs(noise.primal);
      if (accept(standard, read_vertex(model, reductions, tableau, noise, kLeaningShare), outcome))
        return;
      tableau.compute_reduced_costs();
    }
  }
  outcome.failure = "at the last basis " + outcome.failure;
}

// The model without those of its outliers that the optimum does not need. They would spoil the
// scaling, and a push would take a column all the way to a far bound.
std::optional<Model> without_outliers(const Checker& checker, const Solution& interior) {
  for (const Outliers& outliers : Outliers(checker.local(), checker.scale()).all_states()) {
    std::optional<Model> left = outliers.make_model();
    if (left && checker.with(*left).optimal(interior.value, interior.dual).accepted) return left;
  }
  return std::nullopt;
}

}  // namespace

Outcome find_vertex(const Model& model, const Solution& interior, double tolerance,
                    const Supervision& supervision) {
  Watch watch(supervision);
  Outcome outcome;
  std::optional<LogicalForm> form;
  std::optional<Tableau> tableau;
  try {
    const Checker checker(model, tolerance);
    const auto search = [&](const Model& working) {
      if (tableau) outcome.pivots += tableau->pivots;
      tableau.reset();
      const Reductions reductions(working);
      tableau.emplace(form.emplace(reductions.forcing.model()), watch);
      for (const Approach& approach : kApproaches) {
        const Units units = make_complementary(
            *tableau, reductions.forcing.reduce(reductions.bounds.reduce(interior)));
        watch.begin("Crossover: choosing a first basis");
        choose_first_basis(*tableau, approach.least_pivot);
        if (approach.bounds_inverse) bound_inverse(*tableau);
        watch.begin("Crossover: pushing duals");
        outcome.dual_pushes += push_undecided_duals(*tableau, units);
        watch.begin("Crossover: pushing values");
        outcome.primal_pushes += push_undecided_values(*tableau, units);
        watch.begin("Crossover: cleaning up by the simplex method");
        clean_up({checker, interior}, reductions, *tableau, units, approach.first_tolerance,
                 outcome);
        if (outcome.vertex) break;
      }
    };
    if (const std::optional<Model> left = without_outliers(checker, interior)) search(*left);
    if (!outcome.vertex) search(model);
  } catch (const Abandoned& end) {
    outcome.failure = end.reason;
  } catch (const std::bad_alloc&) {
    outcome.failure = "memory ran out";
  }
  if (tableau) outcome.pivots += tableau->pivots;
  return outcome;
}

}  // namespace ritzlp::crossover
