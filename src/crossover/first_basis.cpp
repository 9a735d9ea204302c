#include "crossover/first_basis.hpp"

#include <algorithm>
#include <cmath>

#include "model/random.hpp"

namespace ritzlp::crossover {
namespace {

// Anything under this share of its unit is taken for zero.
constexpr double kNoise = 1e-9;
// So is a reduced cost at a bound under this one, which no interior point would leave.
constexpr double kRoundingShare = 1e-12;

// The bound that the reduced cost points to.
double priced_bound(const Tableau& tableau, Index j) {
  return tableau.z[j] > 0 ? tableau.form.lower[j] : tableau.form.upper[j];
}

bool belongs_at_bound(const Tableau& tableau, Index j, const Units& units) {
  return std::abs(tableau.x[j] - priced_bound(tableau, j)) * units.dual <
         std::abs(tableau.z[j]) * units.primal;
}

double median_or_one(std::vector<double>& sizes) {
  std::erase_if(sizes, [](double size) { return size <= kNoise; });
  if (sizes.empty()) return 1;
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  return *middle;
}

Units measure_units(const Tableau& tableau) {
  std::vector<double> distances, prices;
  for (Index j = 0; j < tableau.form.variables(); ++j) {
    if (belongs_at_bound(tableau, j, {})) {
      prices.push_back(std::abs(tableau.z[j]));
    } else {
      const double value = tableau.x[j];
      distances.push_back(std::min(std::abs(value), std::abs(value - tableau.nearest_bound(j))));
    }
  }
  return {median_or_one(distances), median_or_one(prices)};
}

Term largest(const Terms& terms) {
  if (terms.empty()) return {0, 0};
  return std::ranges::max(terms, {}, [](const Term& term) { return std::abs(term.value); });
}

}  // namespace

Units make_complementary(Tableau& tableau, const Solution& interior) {
  const LogicalForm& form = tableau.form;
  for (Index j = 0; j < form.variables(); ++j) {
    const Index i = j - form.columns;
    const double value = i < 0 ? interior.value[j] : interior.activity[i];
    tableau.x[j] = tableau.allowed_value(j, value / form.unit[j]);
    tableau.z[j] = form.sign * form.unit[j] * (i < 0 ? interior.reduced_cost[j] : interior.dual[i]);
  }
  const Units units = measure_units(tableau);
  for (Index j = 0; j < form.variables(); ++j) {
    if (belongs_at_bound(tableau, j, units)) {
      tableau.put(j, priced_bound(tableau, j));
      if (std::abs(tableau.z[j]) <= kRoundingShare * units.dual) tableau.z[j] = 0;
      continue;
    }
    tableau.z[j] = 0;
    const double bound = tableau.nearest_bound(j);
    tableau.put(j, std::abs(tableau.x[j] - bound) <= kNoise * units.primal ? bound : tableau.x[j]);
  }
  return units;
}

void choose_first_basis(Tableau& tableau, double least_pivot) {
  std::vector<Index> undecided;
  for (Index j = 0; j < tableau.form.variables(); ++j) {
    if (tableau.z[j] == 0 && tableau.place[j] != Place::kFixed) undecided.push_back(j);
  }
  tableau.choose_basis(undecided);
  const std::vector<Index> sound = tableau.basis.members_with_pivots(least_pivot);
  if (!std::ranges::all_of(sound, [&](Index j) { return tableau.basis.contains(j); })) {
    tableau.choose_basis(sound);
  }
}

// Fair pivots can still multiply to a huge inverse. A solve with random signs finds a row of it
// that has a huge entry, and the logical of that entry comes in, which divides the inverse by as
// much.
void bound_inverse(Tableau& tableau) {
  constexpr double kHugeEntry = 1e6;
  constexpr int kMostExchanges = 500;
  Terms probe;
  for (int round = 0; round < kMostExchanges; ++round) {
    probe.clear();
    for (Index i = 0; i < tableau.form.rows(); ++i) {
      probe.push_back({i, (random_bits(round, i) & 1) != 0 ? 1.0 : -1.0});
    }
    tableau.basis.solve(probe);
    const Term worst = largest(probe);
    const Term entry = std::abs(worst.value) > kHugeEntry
                           ? largest(tableau.basis.inverse_row(worst.index))
                           : Term{0, 0};
    const Index logical = tableau.form.logical(entry.index);
    if (!(std::abs(entry.value) > kHugeEntry) || tableau.basis.contains(logical)) {
      // The updated factors still hold the huge inverse, and would have to cancel it in each solve.
      if (tableau.basis.is_fresh()) return;
      tableau.refactorize();
      continue;
    }
    const double its_reduced_cost = tableau.z[logical];
    tableau.exchange(worst.index, logical, entry.value);
    tableau.z[logical] = its_reduced_cost;
  }
}

}  // namespace ritzlp::crossover
