// The solves stay right over long runs of exchanges.
#include "crossover/basis.hpp"

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"

namespace ritzlp::crossover {
namespace {

double largest(const std::vector<double>& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

void require_column(const LogicalForm& form, Index j, const Terms& column) {
  std::vector<double> residual(form.rows(), 0.0);
  double size = 1;
  add_column_to(form.a, j, 1, residual.data());
  for (const auto [basic, entry] : column) {
    add_column_to(form.a, basic, -entry, residual.data());
    size += std::abs(entry);
  }
  REQUIRE(largest(residual) <= 1e-9 * size);
}

void require_inverse_row(const LogicalForm& form, Basis& basis, Index basic) {
  std::vector<double> row(form.rows(), 0.0), residual;
  for (const auto [i, entry] : basis.inverse_row(basic)) row[i] = entry;
  for (const Index j : basis.members()) {
    residual.push_back(column_dot(form.a, j, row.data()) - (j == basic ? 1 : 0));
  }
  REQUIRE(largest(residual) <= 1e-9 * (1 + largest(row)));
}

TEST_CASE("columns and rows of the inverse follow the exchanges") {
  // The small bases take the dense sweeps, and the large one the sparse sweeps.
  for (const Index rows : {5, 40, 600}) {
    const LogicalForm form(
        testing::planted_optimum(rows, {.rows = rows, .columns = 2 * rows, .row_length = 3}).model);
    Watch watch({});
    Basis basis(form, watch);
    basis.choose({});
    testing::PlantedRandom random(rows);
    int updates = 0;
    for (int step = 0; step < 1000; ++step) {
      const Index entering = random.below(form.variables());
      if (basis.contains(entering)) continue;
      const Terms& column = basis.column(entering);
      require_column(form, entering, column);
      if (column.empty()) continue;
      const auto [leaving, pivot] = column[random.below(static_cast<Index>(column.size()))];
      if (std::abs(pivot) < 0.1) continue;
      if (random.chance(0.5)) require_inverse_row(form, basis, leaving);
      if (basis.exchange(leaving, entering, pivot)) {
        ++updates;
      } else {
        REQUIRE(basis.refactorize());
      }
      REQUIRE((basis.contains(entering) && !basis.contains(leaving)));
    }
    CHECK(updates > 100);
  }
}

TEST_CASE("dependent columns give way to logicals") {
  Model model;
  for (int i = 0; i < 3; ++i) model.add_row(0, 1);
  for (const double scale : {1.0, -3.0, 0.5}) {
    model.add_column(0, 0, 1, std::vector<Entry>{{0, scale}, {1, 2 * scale}});
  }
  const LogicalForm form(model);
  Watch watch({});
  Basis basis(form, watch);
  CHECK_FALSE(basis.choose(std::vector<Index>{0, 1, 2}));
  const std::vector<Index> members = basis.members();
  REQUIRE(members.size() == 3);
  CHECK(std::ranges::count_if(members, [](Index j) { return j < 3; }) == 1);
  CHECK(basis.choose(members));
}

}  // namespace
}  // namespace ritzlp::crossover
