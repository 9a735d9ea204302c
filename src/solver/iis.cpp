#include "solver/iis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "explain/certificate_problem.hpp"
#include "model/basis_status.hpp"
#include "model/infinities.hpp"

namespace ritzlp {
namespace {

std::int64_t count(const std::vector<Sides>& sides) {
  return std::ssize(sides) - std::ranges::count(sides, Sides::kNone);
}

}  // namespace

void find_iis(Team& team, const Model& model, double tolerance, const SolveToVertex& solve,
              Result& result) {
  Solution& solution = result.solution;
  std::optional<Model> meant;
  std::optional<Checker> checker;
  Subset subset;
  result.is_irreducible = team.ask_root([&] {
    meant = spell_out_infinities(model);
    const Model& limits = checker.emplace(meant ? *meant : model, tolerance).local().model;
    const std::optional<Subset> crossing = crossed_subset(limits);
    subset = crossing ? *crossing : subset_of_ray(*checker, solution.row_ray);
    return crossing.has_value();
  });
  // The ray may have lost a tiny multiplier that an exact proof needs.
  for (const bool offers_all : {false, true}) {
    if (result.is_irreducible || team.agreed_stop()) break;
    team.say(offers_all
                 ? "Subset: solving for a proof among all limits"
                 : "Subset: solving for a proof with the fewest of the certificate's limits");
    std::optional<CertificateProblem> problem;
    team.on_root([&] {
      const std::span<const double> ray = solution.row_ray;
      problem.emplace(checker.value(), offers_all ? ray.first(0) : ray);
    });
    const Model nothing;
    const Solution proof = solve(problem ? problem->model() : nothing);
    result.is_irreducible = team.ask_root([&] {
      std::optional<Subset> found = problem.value().subset_at(proof.value);
      if (found && (has_basis(proof) || count(found->rows) < count(subset.rows))) {
        subset = std::move(*found);
      }
      return found && has_basis(proof);
    });
  }
  team.say(fmt::format("Subset: {} rows and {} columns' bounds are infeasible together, {}",
                       count(subset.rows), count(subset.columns),
                       result.is_irreducible ? "and feasible without any one of them"
                                             : "but the subset may not be irreducible"));
  solution.column_iis = std::move(subset.columns);
  solution.row_iis = std::move(subset.rows);
}

}  // namespace ritzlp
