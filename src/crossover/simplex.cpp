#include "crossover/simplex.hpp"

#include <algorithm>
#include <cmath>

#include "crossover/pricing.hpp"
#include "model/random.hpp"

namespace ritzlp::crossover {
namespace {

RatioRule ratio_rule(const SimplexSettings& settings) {
  constexpr double kLeastPivot = 1e-7, kShareOfPerturbation = 0.1;
  return {kLeastPivot, kShareOfPerturbation * settings.perturbation};
}

// Between one and two times the perturbation.
double random_margin(const Tableau& tableau, Index j, const SimplexSettings& settings) {
  const auto bits = static_cast<double>(random_bits(tableau.pivots, j) >> 11);
  return settings.perturbation * (1 + 0x1p-53 * bits);
}

void perturb_reduced_cost(Tableau& tableau, Index j, const SimplexSettings& settings) {
  double& z = tableau.z[j];
  z = tableau.allowed_reduced_cost(j, z);
  if (std::abs(z) >= settings.perturbation) return;
  if (tableau.place[j] == Place::kLower) z = random_margin(tableau, j, settings);
  if (tableau.place[j] == Place::kUpper) z = -random_margin(tableau, j, settings);
}

void perturb_value(Tableau& tableau, Index j, const SimplexSettings& settings) {
  const double lower = tableau.form.lower[j], upper = tableau.form.upper[j];
  const double margin = std::min(random_margin(tableau, j, settings), (upper - lower) / 2);
  tableau.x[j] = std::min(std::max(tableau.x[j], lower + margin), upper - margin);
}

// The pivot is known from its row and from its column. If the two differ, the step is not taken:
// the basis is factorized afresh or, if it was fresh, the chosen variable is barred.
bool confirm_pivot(Tableau& tableau, const Block& block, Index chosen, const Terms& line,
                   auto& pricing) {
  constexpr double kAgreement = 1e-5;
  const auto found = std::ranges::find(line, chosen, &Term::index);
  if (found != line.end() &&
      std::abs(found->value - block.entry) <= kAgreement * std::abs(block.entry)) {
    return true;
  }
  if (tableau.basis.is_fresh()) {
    pricing.bar(chosen);
  } else {
    tableau.refactorize();
  }
  return false;
}

void count_step(std::int64_t& steps, std::int64_t most_steps) {
  if (++steps > most_steps) throw Abandoned{"the simplex method does not converge"};
}

}  // namespace

std::optional<std::int64_t> run_dual_simplex(Tableau& tableau, const SimplexSettings& settings,
                                             std::int64_t most_steps) {
  // A large value cannot be told from its bound more finely than this.
  constexpr double kRounding = 1e-14;
  std::vector<double>& x = tableau.x;
  Pricing pricing(tableau.form.variables(), [&](Index j) {
    const double excess = x[j] - tableau.allowed_value(j, x[j]);
    return std::abs(excess) > settings.tolerance + kRounding * std::abs(x[j]) ? excess : 0;
  });
  if (!pricing.choose()) return std::nullopt;
  for (Index j = 0; j < tableau.form.variables(); ++j) perturb_reduced_cost(tableau, j, settings);

  std::int64_t steps = 0;
  while (const std::optional<Term> chosen = pricing.choose()) {
    const auto [leaving, excess] = *chosen;
    const Terms& row = tableau.row(leaving);
    const double direction = excess < 0 ? 1 : -1;
    const auto block = tableau.dual_block(row, direction, kInfinity, ratio_rule(settings));
    if (!block) {
      pricing.bar(leaving);
      continue;
    }
    const Index entering = block->variable;
    const Terms& column = tableau.basis.column(entering);
    if (!confirm_pivot(tableau, *block, leaving, column, pricing)) continue;
    count_step(steps, most_steps);

    tableau.move_reduced_cost(leaving, row, direction * block->step);
    const double bound = tableau.allowed_value(leaving, x[leaving]), change = excess / block->entry;
    x[entering] += change;
    for (const auto [j, entry] : column) x[j] -= change * entry;
    x[leaving] = bound;
    pricing.update(leaving, entering, column, block->entry);
    if (tableau.exchange(leaving, entering, block->entry)) {
      tableau.compute_values();
      pricing.review_all();
    }
    perturb_reduced_cost(tableau, leaving, settings);
  }
  return steps;
}

std::optional<std::int64_t> run_primal_simplex(Tableau& tableau, const SimplexSettings& settings,
                                               std::int64_t most_steps) {
  const LogicalForm& form = tableau.form;
  std::vector<double>& z = tableau.z;
  Pricing pricing(form.variables(), [&](Index j) {
    if (tableau.place[j] == Place::kBasic) return 0.0;
    const double excess = z[j] - tableau.allowed_reduced_cost(j, z[j]);
    return std::abs(excess) > settings.tolerance ? excess : 0;
  });
  if (!pricing.choose()) return std::nullopt;
  for (const Index j : tableau.basis.members()) perturb_value(tableau, j, settings);

  std::int64_t steps = 0;
  while (const std::optional<Term> chosen = pricing.choose()) {
    const auto [entering, excess] = *chosen;
    const Terms& column = tableau.basis.column(entering);
    const double direction = excess < 0 ? 1 : -1;
    const double far_bound = direction > 0 ? form.upper[entering] : form.lower[entering];
    const double range = std::abs(far_bound - tableau.x[entering]);
    const auto block = tableau.primal_block(column, direction, range, ratio_rule(settings));
    if (!block && std::isinf(range)) {
      pricing.bar(entering);
      continue;
    }
    if (!block) {
      count_step(steps, most_steps);
      tableau.move_value(entering, column, direction * range);
      tableau.put(entering, far_bound);
      continue;
    }
    const Index leaving = block->variable;
    const Terms& row = tableau.row(leaving);
    if (!confirm_pivot(tableau, *block, entering, row, pricing)) continue;
    count_step(steps, most_steps);

    tableau.move_value(entering, column, direction * block->step);
    tableau.x[leaving] = direction * block->entry > 0 ? form.lower[leaving] : form.upper[leaving];
    z[leaving] = -excess / block->entry;
    for (const auto [j, entry] : row) z[j] += z[leaving] * entry;
    pricing.update(entering, leaving, row, block->entry);
    if (tableau.exchange(leaving, entering, block->entry)) {
      tableau.compute_reduced_costs();
      pricing.review_all();
    }
    if (tableau.place[entering] == Place::kBasic) perturb_value(tableau, entering, settings);
  }
  return steps;
}

}  // namespace ritzlp::crossover
