// Folding, on planted models that are copied and then tied together.
#include "presolve/symmetry.hpp"

#include "helpers.hpp"

namespace ritzlp::testing {
namespace {

// Each row is repeated `rows` times and each column split in `columns`. A row's copies take unlike
// shares of a column's copies, in rotation. With equal copies, this is the model itself.
Model blown_up(const Model& model, Index rows, Index columns) {
  Model large;
  large.sense = model.sense;
  large.offset = model.offset;
  for (Index i = 0; i < model.rows() * rows; ++i) {
    large.add_row(model.row_lower[i / rows], model.row_upper[i / rows]);
  }
  const SparseMatrix& a = model.matrix;
  for (Index copy = 0; copy < columns; ++copy) {
    for (Index j = 0; j < model.columns(); ++j) {
      std::vector<Entry> entries;
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        const double share = a.value[p] * rows / columns;
        entries.push_back({a.index[p] * rows + copy % rows, 1.5 * share});
        entries.push_back({a.index[p] * rows + (copy + 1) % rows, -0.5 * share});
      }
      large.add_column(model.cost[j] / columns, model.column_lower[j], model.column_upper[j],
                       entries);
    }
  }
  return large;
}

// Rows x[k] + x[k + 1] >= 1, around a ring or along a path.
Model chain(Index columns, bool is_ring) {
  Model model;
  for (Index i = 0; i < columns - (is_ring ? 0 : 1); ++i) model.add_row(1, kInfinity);
  for (Index j = 0; j < columns; ++j) {
    std::vector<Entry> entries;
    for (const Index i : {j, (j + columns - 1) % columns}) {
      if (i < model.rows()) entries.push_back({i, 1});
    }
    model.add_column(1, 0, kInfinity, entries);
  }
  return model;
}

TEST_CASE("an optimum of the folded model unfolds to the planted objective") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const auto [small, solution] = planted_optimum(seed, varied_shape(seed));
    const Index rows = 2 + static_cast<Index>(seed % 3);
    const Model model = blown_up(small, rows, rows * (1 + static_cast<Index>(seed % 2)));
    const std::optional<Symmetry> found = find_symmetry(model);
    REQUIRE(found.has_value());
    const Symmetry symmetry = found.value_or(Symmetry{});
    const Model folded = symmetry.fold(model);
    validate(folded);
    REQUIRE(folded.rows() <= small.rows());
    REQUIRE(folded.columns() <= small.columns());

    const PrimalDual optimum = require_restored(folded, presolve(folded));
    const PrimalDual point = symmetry.unfold(optimum);
    REQUIRE(Checker(model, 1e-8).optimal(point.x, point.y).reason.empty());
    REQUIRE(objective(model, point.x) == Approx(solution.objective).epsilon(1e-7).margin(1e-7));
    const PrimalDual again = symmetry.fold(point);
    REQUIRE_THAT(again.x, Catch::Approx(optimum.x));
    REQUIRE_THAT(again.y, Catch::Approx(optimum.y));
  }
}

TEST_CASE("the classes are the coarsest ones") {
  const Symmetry ring = find_symmetry(chain(1001, true)).value_or(Symmetry{});
  CHECK(ring.rows.size == std::vector<Index>{1001});
  CHECK(ring.columns.size == std::vector<Index>{1001});

  // A path has only its mirror image, which takes 500 rounds to tell from a ring.
  const Symmetry path = find_symmetry(chain(1000, false)).value_or(Symmetry{});
  REQUIRE(path.columns.count() == 500);
  for (Index j = 0; j < 1000; ++j) CHECK(path.columns.of[j] == std::min(j, 999 - j));
}

TEST_CASE("one unlike number breaks the symmetry") {
  for (const auto data : {&Model::cost, &Model::column_lower, &Model::column_upper,
                          &Model::row_lower, &Model::row_upper}) {
    Model model = chain(1000, false);
    (model.*data)[0] = 1 + 1e-15;
    CHECK_FALSE(find_symmetry(model).has_value());
  }
  Model model = chain(1000, false);
  model.matrix.value[0] = 1 + 1e-15;
  CHECK_FALSE(find_symmetry(model).has_value());
}

}  // namespace
}  // namespace ritzlp::testing
