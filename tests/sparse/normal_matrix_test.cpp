#include "sparse/normal_matrix.hpp"

#include "sparse/magnitude.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

TEST_CASE("short, long and dense columns give the same normal matrix") {
  const std::uint64_t seed = GENERATE(1, 2, 3);
  constexpr Index kRows = 400;
  SparseMatrix a = sparse(random_matrix(kRows, 150, 0.01, seed));
  const auto append = [&](const SparseMatrix& more) {
    for (Index j = 0; j < more.columns(); ++j) copy_column(more, j, a);
  };
  append(sparse(random_matrix(kRows, 6, 0.08, seed + 10)));
  const Index first_dense = a.columns();
  append(sparse(random_matrix(60, 200, 0.9, seed + 20)));
  const DenseColumns dense(a);
  REQUIRE(dense.columns().size() == 200);
  CHECK(dense.columns().front() == first_dense);

  NormalMatrix normal(a);
  for (const std::uint64_t round : {1, 2}) {
    const std::vector<double> theta = random_weights(a.columns(), 3, seed + round);
    normal.assemble(theta);
    const auto& [diagonal, lower] = normal.matrix();
    Dense found = diagonal_matrix(diagonal);
    for (Index j = 0; j < kRows; ++j) {
      for (Offset p = lower.start[j]; p < lower.start[j + 1]; ++p) {
        found(lower.index[p], j) = found(j, lower.index[p]) = lower.value[p];
      }
    }
    CHECK(distance(found, normal_product(Dense(a), theta)) < 1e-13);
  }
}

TEST_CASE("long columns that share few rows are not treated as dense") {
  CHECK(DenseColumns(sparse(random_matrix(2000, 30, 0.02, 1))).columns().empty());
}

TEST_CASE("the largest magnitude counts NaN as infinite, wherever it stands") {
  for (std::size_t k = 0; k < 20; ++k) {
    std::vector<double> values(20, 1.0);
    values[k] = -3;
    CHECK(largest_magnitude(values) == 3);
    values[k] = std::nan("");
    CHECK(largest_magnitude(values) == kInfinity);
  }
}

}  // namespace
}  // namespace ritzlp::testing
