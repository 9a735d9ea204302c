#include <cmath>
#include <numbers>

#include "audit/auditor.hpp"
#include "audit/output.hpp"
#include "comm/petsc.hpp"
#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "support/catch.hpp"

namespace ritzlp::audit {
namespace {

// S T S under Jacobi, where T = tridiag(-1, 2, -1) and S is diagonal and spans `decades`. The
// eigenvalues are those of T / 2, whatever S is.
struct ScaledLaplacian {
  ScaledLaplacian(PetscInt size, double decades) : rows(size) {
    const auto scale = [&](PetscInt i) {
      return std::pow(10, decades * static_cast<double>(7 * i % rows) / static_cast<double>(rows));
    };
    check(MatCreateAIJ(MPI_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, rows, rows, 3, nullptr, 2,
                       nullptr, mat.out()));
    PetscInt first = 0, last = 0;
    check(MatGetOwnershipRange(mat, &first, &last));
    for (PetscInt i = first; i < last; ++i) {
      for (PetscInt j = std::max<PetscInt>(i - 1, 0); j <= i + 1 && j < rows; ++j) {
        const double value = (i == j ? 2 : -1) * scale(i) * scale(j);
        check(MatSetValues(mat, 1, &i, 1, &j, &value, INSERT_VALUES));
      }
    }
    check(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
    check(PCCreate(MPI_COMM_WORLD, pc.out()));
    check(PCSetType(pc, PCJACOBI));
    check(PCSetOperators(pc, mat, mat));
  }

  double eigenvalue(PetscInt k) const {
    return 1 -
           std::cos(std::numbers::pi * static_cast<double>(k + 1) / static_cast<double>(rows + 1));
  }

  PetscInt rows;
  MatHandle mat;
  PcHandle pc;
};

TEST_CASE("SLEPc and LAPACK find a known spectrum, however it is scaled") {
  const PetscInt rows = GENERATE(1, 3, 150);
  const ScaledLaplacian system(rows, GENERATE(0.0, 8.0));
  const Extremes extremes = extreme_eigenvalues(system.mat, system.pc);
  CHECK(extremes.min.value_or(0) == Approx(system.eigenvalue(0)).epsilon(1e-6));
  CHECK(extremes.max.value_or(0) == Approx(system.eigenvalue(rows - 1)).epsilon(1e-6));
  const std::vector<double> all = all_eigenvalues(system.mat, system.pc);
  REQUIRE(std::ssize(all) == rows);
  for (PetscInt k = 0; k < rows; ++k) CHECK(all[k] == Approx(system.eigenvalue(k)).epsilon(1e-9));
}

TEST_CASE("The null direction of two equal rows is found") {
  const ScaledLaplacian system(150, 0);
  // Rows 0 and 1 become (1, 1, 0, ...), apart from the rest.
  PetscInt first = 0, last = 0;
  check(MatGetOwnershipRange(system.mat, &first, &last));
  for (PetscInt i = first; i < std::min<PetscInt>(last, 3); ++i) {
    for (PetscInt j = std::max<PetscInt>(i - 1, 0); j <= i + 1; ++j) {
      const double value = i < 2 && j < 2 ? 1 : 0;
      if (i < 2 || j < 2) check(MatSetValues(system.mat, 1, &i, 1, &j, &value, INSERT_VALUES));
    }
  }
  check(MatAssemblyBegin(system.mat, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(system.mat, MAT_FINAL_ASSEMBLY));
  CHECK(std::abs(extreme_eigenvalues(system.mat, system.pc).min.value_or(1)) < 1e-12);
}

TEST_CASE("An eigenvalue that SLEPc did not reach is left out, and said to be") {
  const ScaledLaplacian system(2000, 0);
  check(PetscOptionsSetValue(nullptr, "-eps_max_it", "1"));
  const Finding finding{{}, 2000, extreme_eigenvalues(system.mat, system.pc), {}};
  check(PetscOptionsClearValue(nullptr, "-eps_max_it"));
  CHECK(!finding.slepc.min);
  CHECK(!finding.kappa());
  CHECK(table_line(finding).ends_with("SLEPc did not converge"));
  CHECK(summary({&finding, 1}) == "SLEPc converged in 0 of 1 iterations");
}

TEST_CASE("A null direction that CG never met is counted, and has no kappa") {
  Finding finding{{}, 4, {-1e-17, 4.0}, {-1e-17, 0.99, 1, 4}};
  CHECK(!finding.missed());
  finding.record.ritz = Spectrum{1, 3};
  CHECK(finding.missed() == 1);
  CHECK(!finding.kappa());
  CHECK(relative_error(3, 4) == -0.25);
  CHECK(!relative_error(3, 0));
}

TEST_CASE("In both phases the Ritz values lie in the spectrum, and the solve is unchanged") {
  const Model model = generate(Family::kPds, 1000, 1);
  Options options = Options::paper();
  options.eta = options.eta_max = 0;
  options.heuristic = Heuristic::kBocanegra;
  Auditor auditor({});
  const Result audited = solve(model, options, MPI_COMM_WORLD, &auditor);
  const Result plain = solve(model, options);
  CHECK(audited.solution.objective == plain.solution.objective);
  CHECK(audited.cg_iterations == plain.cg_iterations);
  REQUIRE(std::ssize(auditor.findings()) == plain.ipm_iterations);

  // The dependent rows of the networks give eigenvalues that are little above rounding.
  constexpr double kSlack = 1e-4, kRounding = 1e-13;
  int under_ccf = 0, under_splitting = 0;
  for (const Finding& finding : auditor.findings()) {
    INFO(table_line(finding));
    REQUIRE(std::ssize(finding.spectrum) == finding.rows);
    const double min = finding.spectrum.front(), max = finding.spectrum.back();
    CHECK(finding.slepc.min.value_or(0) == Approx(min).epsilon(kSlack).margin(kRounding));
    CHECK(finding.slepc.max.value_or(0) == Approx(max).epsilon(kSlack));
    if (!finding.record.ritz) continue;
    CHECK(finding.record.ritz->min >= min * (1 - kSlack));
    CHECK(finding.record.ritz->max <= max * (1 + kSlack));
    ++(finding.record.preconditioner == Preconditioner::kCcf ? under_ccf : under_splitting);
  }
  CHECK(under_ccf > 0);
  CHECK(under_splitting > 0);
}

}  // namespace
}  // namespace ritzlp::audit
