// The operator, CG with its Ritz values, and the controller.
#include <slepceps.h>

#include "krylov/shell_pc.hpp"
#include "krylov/unsummed_cg.hpp"
#include "newton/controller.hpp"
#include "precond/ccf/ccf.hpp"
#include "precond/splitting/splitting.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"
#include "tree/ghosted_vec.hpp"

namespace ritzlp::testing {
namespace {

constexpr double kDelta = 1e-10;

struct System : Partitioned {
  explicit System(const SparseMatrix& whole = grid_matrix(9))
      : Partitioned(whole),
        theta(random_weights(a.columns, 1.5, 1)),
        own_theta(own_columns(theta)),
        m(normal_product(a, theta) + diagonal_matrix(std::vector(a.rows, kDelta))),
        term(lp.a),
        normal(lp.tree, lp.a, lp.linking),
        cg(lp.tree, normal.mat(), ghosted_vec(lp.tree)) {
    term.assemble(own_theta);
    for (Index i = 0; i < lp.tree.owned(); ++i) term.matrix().diagonal[i] += kDelta;
    normal.set_columns(own_theta, kDelta);
  }

  // The matrix of a PETSc operation from one Vec to another.
  template <class Operation>
  Dense matrix_of_petsc(const Operation& operation) {
    VecHandle in, out;
    check(MatCreateVecs(normal.mat(), in.out(), out.out()));
    return matrix_of([&](double* x) {
      std::copy_n(x, lp.tree.owned(), VecArray<double>(in).span().begin());
      operation(in, out);
      std::ranges::copy(VecArray<const double>(out).span(), x);
    });
  }

  Dense product() {
    return matrix_of_petsc([&](Vec x, Vec y) { check(MatMult(normal.mat(), x, y)); });
  }

  CgOutcome solve(const ShellPc& pc, const CgTarget& target) {
    solution.resize(lp.tree.size());
    return cg.solve(pc, row_vector(rhs.entries), target, solution);
  }

  std::vector<double> theta, own_theta, solution;
  Dense m, rhs = random_matrix(a.rows, 1, 1, 2);
  NormalMatrix term;
  NormalOperator normal;
  ConjugateGradient cg;
};

// SLEPc's extreme eigenvalues of a matrix that is similar to a symmetric one.
Spectrum slepc_spectrum(Dense matrix) {
  MatHandle mat;
  check(MatCreateSeqDense(PETSC_COMM_SELF, matrix.rows, matrix.rows, matrix.entries.data(),
                          mat.out()));
  Handle<EPS, EPSDestroy> eps;
  check(EPSCreate(PETSC_COMM_SELF, eps.out()));
  check(EPSSetOperators(eps, mat, nullptr));
  check(EPSSetType(eps, EPSLAPACK));
  check(EPSSolve(eps));
  PetscInt found = 0;
  check(EPSGetConverged(eps, &found));
  REQUIRE(found == matrix.rows);
  Spectrum spectrum{kInfinity, 0};
  for (PetscInt k = 0; k < found; ++k) {
    double value = 0;
    check(EPSGetEigenvalue(eps, k, &value, nullptr));
    spectrum = {std::min(spectrum.min, value), std::max(spectrum.max, value)};
  }
  return spectrum;
}

// Ritz values lie inside the spectrum, and reach each end to within `tolerance` of it.
void require_true_ritz_values(System& s, const Shell& shell, double tolerance) {
  const ShellPc pc(s.lp.tree, s.normal, shell, "under test");
  const CgOutcome outcome = s.solve(pc, {.relative = 1e-14, .max_iterations = 1000});
  REQUIRE(outcome.converged);
  REQUIRE(outcome.ritz);
  const Spectrum ritz = outcome.ritz.value_or(Spectrum{});
  const Spectrum exact = slepc_spectrum(
      s.matrix_of_petsc([&](Vec x, Vec y) { check(PCApply(pc.pc(), x, y)); }) * s.product());
  constexpr double kRounding = 1e-9;
  REQUIRE(exact.kappa() > 3);
  REQUIRE(ritz.min >= exact.min * (1 - kRounding));
  REQUIRE(ritz.max <= exact.max * (1 + kRounding));
  REQUIRE(ritz.min <= exact.min * (1 + tolerance));
  REQUIRE(ritz.max >= exact.max * (1 - tolerance));
}

TEST_CASE("both forms of the operator are A Theta A' + delta I") {
  // The network's entries are floats, which the columns are then stored as.
  System s(GENERATE(grid_matrix(9), grid_matrix(6, false), sparse(random_matrix(30, 60, 0.4, 1))));
  REQUIRE(distance(s.product(), s.m) < 1e-14);
  s.normal.set_assembled(s.term.matrix());
  REQUIRE(distance(s.product(), s.m) < 1e-14);
}

TEST_CASE("the operator leaves out the columns of negligible leverage") {
  System s(grid_matrix(6, false));
  std::vector<float> leverage;
  for (const Index j : s.lp.global_column) leverage.push_back(j % 2 == 0 ? 1 : 1e-6F);
  s.normal.set_columns(s.own_theta, 0, leverage, 1e-3);
  for (Index j = 1; j < s.a.columns; j += 2) s.theta[j] = 0;
  REQUIRE(distance(s.product(), normal_product(s.a, s.theta)) < 1e-14);
}

TEST_CASE("under CCF the Ritz values are SLEPc's extreme eigenvalues") {
  System s;
  Ccf ccf(s.lp.tree, s.term.matrix().lower);
  ccf.factorize(s.term.matrix(), {.eta = GENERATE(-81, -1)});
  require_true_ritz_values(s, ccf, 1e-2);
}

TEST_CASE("under splitting the Ritz values are SLEPc's extreme eigenvalues") {
  System s;
  Splitting splitting(s.lp.tree, s.lp.a);
  splitting.update(s.own_theta, kDelta, 20);
  require_true_ritz_values(s, splitting, 1e-2);
}

TEST_CASE("CG stops at its target or its limit, whatever the limit was before") {
  System s;
  Ccf ccf(s.lp.tree, s.term.matrix().lower);
  ccf.factorize(s.term.matrix(), {.eta = -81});
  const ShellPc pc(s.lp.tree, s.normal, ccf, "diagonal");
  const CgOutcome cut = s.solve(pc, {.relative = 1e-10, .max_iterations = 3});
  REQUIRE_FALSE(cut.converged);
  REQUIRE(cut.iterations == 3);

  const CgOutcome loose = s.solve(pc, {.energy = 1e-3, .max_iterations = 1000});
  REQUIRE(loose.converged);
  REQUIRE(loose.last_energy <= 1e-3);

  const CgOutcome tight = s.solve(pc, {.energy = 1e-3, .residual = 1e-9, .max_iterations = 1000});
  REQUIRE(tight.converged);
  REQUIRE(tight.iterations > loose.iterations);
  const Dense exact = inverse(s.m) * s.rhs;
  for (Index i = 0; i < s.lp.tree.size(); ++i) {
    REQUIRE(s.solution[i] == Approx(exact(s.lp.global_row[i], 0)).margin(1e-7).epsilon(0));
  }
}

TEST_CASE("unsummed CG takes the steps of CG on M, in any tree") {
  const auto [a, drop] = GENERATE(
      std::pair(grid_matrix(14), 0.1), std::pair(sparse(random_matrix(240, 600, 0.2, 1)), 1e-3),
      std::pair(block_angular(160, 220), 0.0), std::pair(block_angular(160, 220), 3e-3));
  System s(a);
  Ccf ccf(s.lp.tree, s.term.matrix().lower);
  ccf.factorize(s.term.matrix(), {.eta = drop > 0 ? a.rows : -3, .drop = drop});
  CAPTURE(a.rows, drop);
  CHECK(ccf.shares_root() == (s.team.size() == 4 && drop > 0 && drop < 0.1));
  const ShellPc pc(s.lp.tree, s.normal, ccf, "plain");
  UnsummedCg unsummed(s.lp.tree, s.normal);
  std::vector<double> solution(s.lp.tree.size());
  const std::vector<double> rhs = s.row_vector(s.rhs.entries);

  const CgTarget few{.max_iterations = 2};
  const CgOutcome plain = s.solve(pc, few), cut = unsummed.solve(ccf, rhs, few, solution);
  CHECK(cut.first_energy == Approx(plain.first_energy).epsilon(1e-9));
  CHECK(cut.last_energy == Approx(plain.last_energy).margin(1e-14 * plain.first_energy));
  CHECK(cut.ritz.value_or(Spectrum{}).max == Approx(plain.ritz.value_or(Spectrum{0, -1}).max));
  for (Index i = 0; i < s.lp.tree.size(); ++i) {
    REQUIRE(solution[i] == Approx(s.solution[i]).margin(1e-10));
  }

  // Only the bound on the residual ends this solve, and it holds in the border too.
  const CgTarget bounded{.energy = kInfinity, .residual = 1e-7, .max_iterations = 1000};
  const CgOutcome whole = unsummed.solve(ccf, rhs, bounded, solution);
  CHECK(whole.converged);
  CHECK(std::abs(whole.iterations - s.solve(pc, bounded).iterations) <= 1 + whole.iterations / 10);
  Dense y(a.rows, 1);
  for (Index i = 0; i < s.lp.tree.owned(); ++i) y(s.lp.global_row[i], 0) = solution[i];
  s.team.reduce(y.entries, MPI_SUM);
  const Dense product = s.m * y;
  for (Index i = 0; i < a.rows; ++i) REQUIRE(std::abs(product(i, 0) - s.rhs(i, 0)) <= 1.01e-7);
}

TEST_CASE("unsummed CG goes on while only the border has a residual above the bound") {
  System s;
  Ccf ccf(s.lp.tree, s.term.matrix().lower);
  ccf.factorize(s.term.matrix(), {.eta = 0});
  std::vector<double> rhs(s.lp.tree.size(), 1.0), solution(rhs.size());
  std::fill_n(rhs.begin(), s.lp.tree.end(0), 0.0);
  const CgOutcome outcome =
      UnsummedCg(s.lp.tree, s.normal)
          .solve(ccf, rhs, {.energy = kInfinity, .residual = 0.5, .max_iterations = 100}, solution);
  CHECK(outcome.converged);
  CHECK((outcome.iterations > 0) == (s.team.size() > 1));
}

TEST_CASE("unsummed CG stands back for a monitor that reads its vectors") {
  const System s;
  CHECK(UnsummedCg::serves(s.lp.tree, s.normal) == (s.team.size() > 2));
  check(PetscOptionsSetValue(nullptr, "-ksp_monitor_true_residual", nullptr));
  CHECK_FALSE(UnsummedCg::serves(s.lp.tree, s.normal));
  check(PetscOptionsClearValue(nullptr, "-ksp_monitor_true_residual"));
}

Decision switch_and_tell(const std::vector<Statistics>& history, const ProblemSize& /*size*/,
                         const Options& /*options*/) {
  return {{Preconditioner::kSplitting, static_cast<int>(history.back().cg_work)}, "told"};
}

TEST_CASE("rank 0 decides on the busiest rank's figures, for all") {
  Team team(MPI_COMM_WORLD);
  Options options;
  Statistics statistics;
  statistics.cg_work = team.rank() + 1;
  SECTION("under the hybrid method") {
    Controller controller(team, switch_and_tell, {}, options);
    REQUIRE(controller.plan().preconditioner == Preconditioner::kCcf);
    REQUIRE(controller.decide(statistics) == "told");
    REQUIRE(controller.plan().preconditioner == Preconditioner::kSplitting);
    REQUIRE(controller.plan().eta == team.size());
  }
  SECTION("but keeps a preconditioner that the user fixed") {
    options.preconditioner = Preconditioner::kCcf;
    Controller controller(team, switch_and_tell, {}, options);
    REQUIRE(controller.decide(statistics).empty());
    REQUIRE(controller.plan().preconditioner == Preconditioner::kCcf);
  }
}

}  // namespace
}  // namespace ritzlp::testing
