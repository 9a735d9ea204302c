// The controlled and the dense Cholesky kernels.
#include "precond/ccf/controlled_cholesky.hpp"
#include "support/catch.hpp"
#include "support/dense.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kRounding = 1e-12;

// Positive definite, with a unit diagonal.
Dense sample(Index size, double density) {
  const Dense a = random_matrix(size, 2 * size, density, 1);
  const Dense m = a * transposed(a) + identity(size);
  return tabulate(size, size,
                  [&](Index i, Index j) { return m(i, j) / std::sqrt(m(i, i) * m(j, j)); });
}

Dense strict_lower(const Dense& m) {
  return tabulate(m.rows, m.columns, [&](Index i, Index j) { return i > j ? m(i, j) : 0; });
}

struct Factorized {
  Factorized(const Dense& m, Index pivots, const FillControl& fill) {
    const SparseMatrix lower = sparse(strict_lower(m));
    for (Index j = 0; j < m.rows; ++j) {
      original.push_back(lower.length(j));
      diagonal.push_back(m(j, j));
    }
    const std::vector<float> stiffness(m.rows, 1);
    sound = kernel.factorize({0, pivots, {&lower}, original, diagonal, stiffness}, fill);
  }

  // The pivots' columns of L D^(1/2).
  Dense root() const {
    const Dense l(kernel.factor());
    return tabulate(l.rows, l.columns, [&](Index i, Index j) {
      return (i == j ? 1 : l(i, j)) * std::sqrt(diagonal[j]);
    });
  }

  // L D L' plus the Schur complement.
  Dense product() {
    const Dense c = root(), schur(kernel.schur());
    const Index pivots = c.columns;
    return c * transposed(c) + tabulate(c.rows, c.rows, [&](Index i, Index j) {
             if (i < pivots || j < pivots) return 0.0;
             return i == j ? diagonal[i] : schur(std::max(i, j), std::min(i, j) - pivots);
           });
  }

  ControlledCholesky kernel;
  std::vector<Index> original;
  std::vector<double> diagonal;
  bool sound;
};

TEST_CASE("with eta = m the controlled factor is Cholesky's") {
  const Dense m = sample(60, GENERATE(0.03, 0.3));
  const Factorized f(m, 60, {.eta = 60});
  REQUIRE(f.sound);
  CHECK(distance(f.root(), cholesky(m)) < kRounding);
}

TEST_CASE("with eta = -m the controlled factor is the diagonal") {
  const Factorized f(sample(60, 0.05), 60, {.eta = -60});
  CHECK(distance(f.root(), identity(60)) < kRounding);
}

TEST_CASE("each column keeps its t + eta largest entries, wherever they fall") {
  const Dense m = sample(60, 0.03);
  const int eta = GENERATE(-2, 0, 3);
  const Factorized f(m, 60, {.eta = eta});
  REQUIRE(f.sound);
  const Dense c = f.root();
  int thinned = 0, filled = 0;
  for (Index j = 0; j < m.rows; ++j) {
    Index kept = 0;
    double least_kept = kInfinity, largest_dropped = 0;
    for (Index i = j + 1; i < m.rows; ++i) {
      double entry = m(i, j);
      for (Index k = 0; k < j; ++k) entry -= c(i, k) * c(j, k);
      if (c(i, j) == 0) {
        largest_dropped = std::max(largest_dropped, std::abs(entry));
        continue;
      }
      REQUIRE(std::abs(c(i, j) * c(j, j) - entry) < kRounding);
      least_kept = std::min(least_kept, std::abs(entry));
      ++kept;
      if (m(i, j) == 0) ++filled;
    }
    const Index room = std::max(0, f.original[j] + eta);
    REQUIRE(kept <= room);
    if (largest_dropped == 0) continue;
    ++thinned;
    REQUIRE(kept == room);
    // Sizes are compared in single precision.
    REQUIRE(largest_dropped <= least_kept * (1 + 1e-6));
  }
  CHECK(thinned > 0);
  CHECK(filled > 0);
}

TEST_CASE("a partial factorization leaves the Schur complement") {
  // Any drop tolerance lets the trailing block go dense.
  const FillControl fill{.eta = 120, .drop = GENERATE(0.0, 1e-30)};
  const Dense m = sample(120, 0.04);
  Factorized f(m, GENERATE(0, 30, 100, 120), fill);
  REQUIRE(f.sound);
  CHECK(distance(f.product(), m) < kRounding);
}

TEST_CASE("a drop tolerance and a memory budget each thin the factor") {
  const Dense m = sample(100, 0.03);
  const auto entries = [&](const FillControl& fill) {
    const Factorized f(m, 100, fill);
    REQUIRE(f.sound);
    REQUIRE(std::ranges::min(f.diagonal) > 0);
    return f.kernel.factor().nonzeros();
  };
  const Offset complete = entries({.eta = 100});
  REQUIRE(complete > 1000);
  CHECK(entries({.eta = 100, .drop = 0.05}) < complete / 2);
  CHECK(entries({.eta = 100, .drop = 1e-6, .bytes = 500 * FillControl::kBytesPerEntry}) <= 500);
}

TEST_CASE("a negative pivot is reported, and a zero one is replaced") {
  const auto coupled = [](double entry) {
    return tabulate(2, 2, [&](Index i, Index j) { return i == j ? 1 : entry; });
  };
  CHECK_FALSE(Factorized(coupled(2), 2, {}).sound);
  const Factorized singular(coupled(1), 2, {});
  CHECK(singular.sound);
  CHECK(singular.diagonal[1] == kReplacedPivot);
}

TEST_CASE("dense Cholesky gives the leading columns and their Schur complement") {
  const Index size = GENERATE(1, 8, 9, 75);
  const Index pivots = GENERATE(true, false) ? size : (size + 1) / 2;
  const Dense m = sample(size, 0.5), l = cholesky(m);
  Dense a = m;
  REQUIRE(dense_cholesky(a.entries.data(), size, pivots));
  const Dense expected = tabulate(size, size, [&](Index i, Index j) {
    if (i < j) return m(i, j);
    if (j < pivots) return l(i, j);
    double entry = m(i, j);
    for (Index k = 0; k < pivots; ++k) entry -= l(i, k) * l(j, k);
    return entry;
  });
  CHECK(distance(a, expected) < kRounding);
}

TEST_CASE("dense Cholesky passes over a dependent row") {
  const Dense regular = sample(30, 0.5);
  const auto source = [](Index i) { return i == 17 ? 0 : i; };
  const Dense m = tabulate(30, 30, [&](Index i, Index j) { return regular(source(i), source(j)); });
  Dense a = m;
  REQUIRE(dense_cholesky(a.entries.data(), 30, 30));
  const Dense l = tabulate(30, 30, [&](Index i, Index j) { return i >= j ? a(i, j) : 0; });
  CHECK(l(17, 17) == Approx(std::sqrt(kReplacedPivot)));
  CHECK(distance(l * transposed(l), m) < 2 * kReplacedPivot);
}

TEST_CASE("dense Cholesky reports an indefinite matrix") {
  Dense m = sample(30, 0.5);
  m(25, 3) = 2;
  CHECK_FALSE(dense_cholesky(m.entries.data(), 30, 30));
}

}  // namespace
}  // namespace ritzlp::testing
