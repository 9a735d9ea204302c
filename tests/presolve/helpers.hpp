// Small models written out in full, and the round trip through a reduced model.
#pragma once

#include <numeric>
#include <vector>

#include "check/check.hpp"
#include "reference.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::testing {

struct DenseColumn {
  double cost, lower = 0, upper = kInfinity;
};

struct DenseRow {
  std::vector<double> entries;
  double lower, upper;
};

inline Model dense_model(const std::vector<DenseColumn>& columns,
                         const std::vector<DenseRow>& rows) {
  Model model;
  for (const DenseRow& row : rows) model.add_row(row.lower, row.upper);
  for (const DenseColumn& column : columns) {
    std::vector<Entry> entries;
    for (Index i = 0; i < model.rows(); ++i) {
      const double value = rows[i].entries.at(model.columns());
      if (value != 0) entries.push_back({i, value});
    }
    model.add_column(column.cost, column.lower, column.upper, entries);
  }
  return model;
}

inline PlantedShape varied_shape(std::uint64_t seed) {
  PlantedRandom random(~seed);
  return {.rows = 1 + random.below(25),
          .columns = 1 + random.below(35),
          .row_length = 2 + random.below(4),
          .structure = 0.6 * random.uniform(),
          .degeneracy = 0.6 * random.uniform(),
          .scaling = static_cast<double>(random.below(2)),
          .free_columns = random.chance(0.5)};
}

inline double objective(const Model& model, const std::vector<double>& x) {
  return std::inner_product(x.begin(), x.end(), model.cost.begin(), model.offset);
}

// Solves the reduced model to an interior point, and requires that it restores to an optimum.
inline PrimalDual require_restored(const Model& model, const Presolved& presolved) {
  REQUIRE(presolved.solvable);
  validate(presolved.model);
  const PrimalDual reduced = solve_densely(presolved.model, 1e-10).value_or(PrimalDual{});
  REQUIRE(Checker(presolved.model, 1e-10).optimal(reduced.x, reduced.y).accepted);
  PrimalDual point = presolved.postsolve->restore(reduced.x, reduced.y);
  const Verdict verdict = Checker(model, 1e-8).optimal(point.x, point.y);
  INFO(verdict.reason);
  REQUIRE(verdict.accepted);
  REQUIRE(sense_sign(model) * objective(presolved.model, reduced.x) ==
          Approx(objective(model, point.x)).epsilon(1e-8).margin(1e-8));
  return point;
}

}  // namespace ritzlp::testing
