// The standard form is the same problem as its model, and scaling changes no digit.
#include "form/standard_form.hpp"

#include <numeric>

#include "form/scaling.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

// The form's point for the model's x. Each slack or copy is the last unknown of some row.
std::vector<double> lift(const StandardForm& form, const FormMap& map, std::span<const double> x) {
  std::vector<double> point(form.a.columns(), NAN);
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (map.source[j] >= 0) point[map.source[j]] = (x[j] - map.origin[j]) / map.unit[j];
  }
  const SparseMatrix rows = transpose(form.a);
  for (bool progress = true; std::exchange(progress, false);) {
    for (Index i = 0; i < form.a.rows; ++i) {
      double rest = form.b[i];
      std::vector<Offset> unknown;
      for (Offset p = rows.start[i]; p < rows.start[i + 1]; ++p) {
        if (std::isnan(point[rows.index[p]])) {
          unknown.push_back(p);
        } else {
          rest -= rows.value[p] * point[rows.index[p]];
        }
      }
      if (unknown.size() != 1) continue;
      point[rows.index[unknown[0]]] = rest / rows.value[unknown[0]];
      progress = true;
    }
  }
  return point;
}

Model as_model(const StandardForm& form) {
  Model model;
  model.matrix = form.a;
  model.cost = form.c;
  model.row_lower = model.row_upper = form.b;
  model.column_upper = form.upper;
  for (const ColumnKind kind : form.kind) {
    model.column_lower.push_back(kind == ColumnKind::kFree ? -kInfinity : 0);
  }
  return model;
}

bool feasible_in_form(const Model& model, std::span<const double> x) {
  FormMap map;
  const StandardForm form = make_standard_form(model, map);
  return Checker(as_model(form), 1e-9).feasible(lift(form, map, x)).accepted;
}

TEST_CASE("a model's optimum is its standard form's, and maps back") {
  const int seed = GENERATE(range(0, 40));
  CAPTURE(seed);
  const auto [model, known] = planted_optimum(seed, {.scaling = seed % 2 == 0 ? 0.0 : 1.0});
  FormMap map;
  const StandardForm form = make_standard_form(model, map);
  for (Index j = 0; j < form.a.columns(); ++j) {
    REQUIRE((form.kind[j] == ColumnKind::kBoxed) == std::isfinite(form.upper[j]));
  }
  const std::vector<double> x = lift(form, map, known.value);
  std::vector<double> y(form.a.rows, 0.0);
  for (Index i = 0; i < model.rows(); ++i) {
    if (map.dual_unit[i] != 0) y[i] = known.dual[i] / map.dual_unit[i];
  }
  const Verdict verdict = Checker(as_model(form), 1e-9).optimal(x, y);
  INFO(verdict.reason);
  CHECK(verdict.accepted);
  CHECK(form.objective(std::inner_product(x.begin(), x.end(), form.c.begin(), 0.0)) ==
        Approx(known.objective).epsilon(1e-10).margin(1e-10));
  CHECK(Checker(model, 1e-9).optimal(map.values(x), map.duals(y)).accepted);
}

TEST_CASE("far bounds hold without costing a column its digits") {
  Model model;
  model.add_column(1, -1e12, 1e12, {});
  FormMap map;
  const StandardForm form = make_standard_form(model, map);
  CHECK(map.values(lift(form, map, std::vector{1e-7})) == std::vector{1e-7});
  for (const double sign : {-1.0, 1.0}) {
    CHECK(feasible_in_form(model, std::vector{sign * 1e12}));
    CHECK_FALSE(feasible_in_form(model, std::vector{sign * 1.1e12}));
  }
}

TEST_CASE("equilibration undoes bad units, by powers of two") {
  const std::vector<double> row = random_weights(30, 3, 1), column = random_weights(50, 6, 2);
  const Dense bad = diagonal_matrix(row) * random_matrix(30, 50, 0.3, 3) * diagonal_matrix(column);
  SparseMatrix a = sparse(bad);
  const Scaling scaling = equilibrate(a);
  for (const std::vector<double>* scales : {&scaling.row, &scaling.column}) {
    for (const double scale : *scales) REQUIRE(scale == std::ldexp(1.0, std::ilogb(scale)));
  }
  CHECK(Dense(a).entries ==
        (diagonal_matrix(scaling.row) * bad * diagonal_matrix(scaling.column)).entries);
  for (const double value : a.value) REQUIRE((std::abs(value) > 0.05 && std::abs(value) < 1.5));
}

TEST_CASE("equilibration leaves empty lines and good matrices alone") {
  SparseMatrix network = grid_matrix(4, false);
  CHECK(equilibrate(network).row == std::vector(16, 1.0));
  SparseMatrix corner = sparse(diagonal_matrix(std::vector{1024.0, 0.0}));
  const Scaling scaling = equilibrate(corner);
  CHECK(corner.value == std::vector{1.0});
  CHECK(scaling.row[1] == 1);
  CHECK(scaling.column[1] == 1);
}

TEST_CASE("the typical magnitude ignores zeros, infinities and noise") {
  CHECK(typical_magnitude(std::vector{4.0, -64.0, 0.0, kInfinity, 1e-17}) == 16);
  CHECK(typical_magnitude(std::vector{0.0, -kInfinity}) == 0);
}

}  // namespace
}  // namespace ritzlp::testing
