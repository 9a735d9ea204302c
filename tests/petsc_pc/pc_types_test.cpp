// The registered types, used as a PETSc program would, on rows that are spread unevenly.
#include <string>

#include "comm/petsc.hpp"
#include "ritzlp/petsc.h"
#include "support/catch.hpp"
#include "support/dense.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

// CCF applies its factor in single precision.
constexpr double kSingle = 1e-5;

// Of several ranks, rank 0 gets nothing and each later one more than the one before.
PetscInt share(Index count) {
  const int ranks = world_size();
  const auto before = [&](int rank) { return count * rank * (rank - 1) / (ranks * (ranks - 1)); };
  return ranks == 1 ? count : before(world_rank() + 1) - before(world_rank());
}

void fill(Mat mat, const Dense& a) {
  PetscInt first = 0, last = 0;
  check(MatGetOwnershipRange(mat, &first, &last));
  for (auto i = static_cast<Index>(first); i < last; ++i) {
    for (Index j = 0; j < a.columns; ++j) {
      if (a(i, j) != 0) check(MatSetValue(mat, i, j, a(i, j), INSERT_VALUES));
    }
  }
  check(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
}

MatHandle make_mat(const Dense& a, MatType type = MATAIJ) {
  MatHandle mat;
  check(MatCreate(MPI_COMM_WORLD, mat.out()));
  check(MatSetSizes(mat, share(a.rows), share(a.columns), a.rows, a.columns));
  check(MatSetType(mat, type));
  check(MatSetUp(mat));
  check(MatSetOption(mat, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  fill(mat, a);
  return mat;
}

VecHandle make_vec(std::span<const double> values) {
  const auto size = static_cast<Index>(values.size());
  VecHandle vec;
  PetscInt first = 0;
  check(VecCreateMPI(MPI_COMM_WORLD, share(size), size, vec.out()));
  check(VecGetOwnershipRange(vec, &first, nullptr));
  std::copy_n(values.begin() + first, share(size), VecArray<double>(vec).span().begin());
  return vec;
}

// Selects the type by option, as a user would.
PcHandle make_pc(Mat mat, const char* options) {
  check(ritzlp_register_pcs());
  check(PetscOptionsInsertString(nullptr, options));
  PcHandle pc;
  check(PCCreate(MPI_COMM_WORLD, pc.out()));
  check(PCSetOperators(pc, mat, mat));
  check(PCSetFromOptions(pc));
  check(PetscOptionsClear(nullptr));
  return pc;
}

// P^-1 times `columns`, on every rank.
Dense applied(PC pc, Dense columns) {
  Dense result(columns.rows, columns.columns);
  for (Index j = 0; j < columns.columns; ++j) {
    const VecHandle x = make_vec(columns.column(j)), y = make_vec(columns.column(j));
    PetscInt first = 0;
    check(PCApply(pc, x, y));
    check(VecGetOwnershipRange(y, &first, nullptr));
    std::ranges::copy(VecArray<const double>(y).span(), result.column(j).begin() + first);
  }
  MPI_Allreduce(MPI_IN_PLACE, result.entries.data(), static_cast<int>(result.entries.size()),
                MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return result;
}

PetscInt cg_iterations(PC pc, Mat mat, Index rows) {
  const VecHandle b = make_vec(random_weights(rows, 1, 9)), x = make_vec(std::vector(rows, 0.0));
  KspHandle ksp;
  check(KSPCreate(MPI_COMM_WORLD, ksp.out()));
  check(KSPSetPC(ksp, pc));
  check(KSPSetOperators(ksp, mat, mat));
  check(KSPSetType(ksp, KSPCG));
  check(KSPSetNormType(ksp, KSP_NORM_NATURAL));
  check(KSPSetTolerances(ksp, 1e-8, 0, PETSC_DEFAULT, 1000));
  check(KSPSolve(ksp, b, x));
  KSPConvergedReason reason{};
  PetscInt iterations = 0;
  check(KSPGetConvergedReason(ksp, &reason));
  check(KSPGetIterationNumber(ksp, &iterations));
  REQUIRE(reason > 0);
  return iterations;
}

// The message of the PETSc error that `call` returns.
template <class Call>
std::string error_of(const Call& call) {
  std::string message;
  check(PetscPushErrorHandler(
      [](MPI_Comm, int, const char*, const char*, PetscErrorCode code, PetscErrorType kind,
         const char* text, void* kept) {
        if (kind == PETSC_ERROR_INITIAL) *static_cast<std::string*>(kept) = text;
        return code;
      },
      &message));
  const PetscErrorCode code = call();
  check(PetscPopErrorHandler());
  return code == 0 ? "" : message;
}

constexpr Index kSide = 7, kRows = kSide * kSide;

Dense grid_operator(std::uint64_t seed) {
  const Dense a(grid_matrix(kSide));
  return normal_product(a, random_weights(a.columns, 0.5, seed));
}

TEST_CASE("ritzlp_ccf with all fill inverts the matrix, whenever that changes") {
  Dense m = grid_operator(1);
  const MatHandle mat = make_mat(m);
  const PcHandle pc = make_pc(mat, "-pc_type ritzlp_ccf -pc_ritzlp_ccf_eta 49");
  REQUIRE(distance(applied(pc, m), identity(kRows)) < kSingle);

  fill(mat, m = grid_operator(2));
  REQUIRE(distance(applied(pc, m), identity(kRows)) < kSingle);

  // A new entry joins the two far corners.
  for (const Index i : {0, kRows - 1}) {
    for (const Index j : {0, kRows - 1}) m(i, j) += 1;
  }
  fill(mat, m);
  REQUIRE(distance(applied(pc, m), identity(kRows)) < kSingle);

  const Dense smaller = diagonal_matrix(std::vector{2.0, 5.0});
  const MatHandle other = make_mat(smaller);
  check(PCReset(pc));
  check(PCSetOperators(pc, other, other));
  REQUIRE(distance(applied(pc, smaller), identity(2)) < kSingle);
}

TEST_CASE("ritzlp_ccf follows its fill settings, also after set-up") {
  const MatHandle mat = make_mat(grid_operator(1));
  const PcHandle pc = make_pc(mat, "-pc_type ritzlp_ccf -pc_ritzlp_ccf_eta -49");
  const Dense jacobi = applied(make_pc(mat, "-pc_type jacobi"), identity(kRows));
  REQUIRE(distance(applied(pc, identity(kRows)), jacobi) < 1e-12);
  const PetscInt diagonal = cg_iterations(pc, mat, kRows);
  check(ritzlp_ccf_set_fill(pc, kRows, 0));
  const PetscInt complete = cg_iterations(pc, mat, kRows);
  check(ritzlp_ccf_set_fill(pc, kRows, 0.1));
  const PetscInt dropping = cg_iterations(pc, mat, kRows);
  REQUIRE(complete <= 2);
  REQUIRE(complete < dropping);
  REQUIRE(dropping < diagonal);
}

TEST_CASE("ritzlp_splitting finds the heavy columns, whenever the weights change") {
  const char* options = GENERATE("-pc_type ritzlp_splitting -pc_ritzlp_splitting_threshold 4",
                                 "-pc_type ritzlp_splitting -pc_ritzlp_splitting_by_norm");
  const Dense a(grid_matrix(kSide));
  const MatHandle mat = make_mat(grid_operator(1));
  const PcHandle pc = make_pc(mat, options);
  check(ritzlp_splitting_set_matrix(pc, make_mat(a)));
  for (const bool reversed : {false, true}) {
    // As near an optimum: one basis is heavy, and the other columns hardly count.
    std::vector<Index> order(a.columns);
    for (Index j = 0; j < a.columns; ++j) order[j] = reversed ? a.columns - 1 - j : j;
    std::vector<double> theta(a.columns, 1e-10), basic_theta(a.columns, 0.0);
    for (const Index k : Elimination(pick_columns(a, order)).independent) {
      theta[order[k]] = basic_theta[order[k]] = 1 + k % 3;
    }
    check(ritzlp_splitting_set_weights(pc, make_vec(theta), 1e-14));
    REQUIRE(distance(applied(pc, normal_product(a, basic_theta)), identity(kRows)) < 1e-8);
    fill(mat, normal_product(a, theta));
    REQUIRE(cg_iterations(pc, mat, kRows) <= 3);
  }
}

TEST_CASE("a PC keeps its type's name and reads its options, however often the type changes") {
  const Dense m = grid_operator(1);
  const MatHandle mat = make_mat(m);
  const PcHandle pc = make_pc(mat, "-pc_type ritzlp_ccf");
  for (int change = 0; change < 4; ++change) {
    for (const char* type : {PCRITZLPSPLITTING, PCJACOBI, PCRITZLPCCF}) {
      PCType name = nullptr;
      check(PCSetType(pc, type));
      check(PCSetFromOptions(pc));
      check(PCGetType(pc, &name));
      REQUIRE(std::string(name) == type);
    }
  }
  check(ritzlp_ccf_set_fill(pc, -kRows, 0));
  REQUIRE(distance(applied(pc, m), identity(kRows)) > 0.1);
  check(PetscOptionsInsertString(nullptr, "-pc_ritzlp_ccf_eta 49"));
  check(PCSetFromOptions(pc));
  check(PetscOptionsClear(nullptr));
  REQUIRE(distance(applied(pc, m), identity(kRows)) < kSingle);
}

TEST_CASE("the setters leave a PC of another type alone") {
  const Dense m = diagonal_matrix(std::vector{2.0, 5.0});
  const MatHandle mat = make_mat(m);
  const PcHandle pc = make_pc(mat, "-pc_type jacobi");
  check(ritzlp_ccf_set_fill(pc, 1, 0));
  check(ritzlp_splitting_set_matrix(pc, mat));
  check(ritzlp_splitting_set_weights(pc, make_vec(std::vector{1.0, 1.0}), 1));
  REQUIRE(distance(applied(pc, m), identity(2)) < 1e-15);
}

TEST_CASE("misuse is a PETSc error on every rank, with its cause") {
  Dense m = grid_operator(1);
  const auto set_up_error = [](Mat mat, const char* options) {
    const PcHandle pc = make_pc(mat, options);
    return error_of([&] { return PCSetUp(pc); });
  };
  REQUIRE(set_up_error(make_mat(m, MATBAIJ), "-pc_type ritzlp_ccf").ends_with("of type aij"));
  REQUIRE(set_up_error(make_mat(m), "-pc_type ritzlp_splitting").ends_with("set_matrix first"));

  const MatHandle mat = make_mat(m);
  const PcHandle ccf = make_pc(mat, "-pc_type ritzlp_ccf");
  REQUIRE(error_of([&] { return ritzlp_ccf_set_fill(ccf, 0, -1); }).ends_with("under 1"));

  const PcHandle pc = make_pc(mat, "-pc_type ritzlp_splitting");
  check(ritzlp_splitting_set_matrix(pc, mat));
  const auto weights_error = [&](const std::vector<double>& theta, double delta) {
    return error_of([&] { return ritzlp_splitting_set_weights(pc, make_vec(theta), delta); });
  };
  REQUIRE(error_of([&] { return PCSetUp(pc); }).ends_with("set_weights first"));
  REQUIRE(weights_error(std::vector(kRows + 1, 1.0), 1).ends_with("columns of A are"));
  REQUIRE(weights_error(std::vector(kRows, -1.0), 1).ends_with("not negative"));
  REQUIRE(weights_error(std::vector(kRows, 1.0), 0).ends_with("positive"));

  m(kRows - 1, kRows - 1) = -1;
  REQUIRE(set_up_error(make_mat(m), "-pc_type ritzlp_ccf").ends_with("is not positive"));
  m(kRows - 1, kRows - 1) = NAN;
  REQUIRE(set_up_error(make_mat(m), "-pc_type ritzlp_ccf").ends_with("not finite"));
}

}  // namespace
}  // namespace ritzlp::testing
