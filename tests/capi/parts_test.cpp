// A model in parts: from arrays, from a file, and from a PETSc Mat.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <string>

#include "comm/petsc.hpp"
#include "io/files.hpp"
#include "ritzlp/petsc.h"
#include "support/world.hpp"

namespace ritzlp::test {
namespace {

struct Parts {
  std::unique_ptr<ritzlp_problem, decltype(&ritzlp_destroy)> owner{ritzlp_create(), ritzlp_destroy};
  ritzlp_problem* problem = owner.get();
  const int rank = testing::world_rank(), ranks = testing::world_size();

  Parts() { REQUIRE(ritzlp_set_option(problem, "all_ranks", "true") == RITZLP_OK); }
  void require_ok(int code) const {
    CAPTURE(ritzlp_error(problem));
    REQUIRE(code == RITZLP_OK);
  }
  void check_refused(int code, const char* cause) const {
    CHECK(code == RITZLP_INPUT_ERROR);
    check_contains(ritzlp_error(problem), cause);
  }
  double solve() const {
    require_ok(ritzlp_solve(problem, nullptr, MPI_COMM_WORLD, nullptr));
    REQUIRE(ritzlp_get_result(problem).status == RITZLP_OPTIMAL);
    return ritzlp_get_result(problem).objective;
  }
};

TEST_CASE_METHOD(Parts, "each rank gives a column of the next rank's row, and gets its value") {
  const std::array<int64_t, 2> start = {0, 1};
  int32_t row = (rank + 1) % ranks;
  const double one = 1, zero = 0, side = rank + 1, none = INFINITY;
  const ritzlp_model part = {1,    1,    RITZLP_MINIMIZE, 0,     start.data(), &row,
                             &one, &one, &zero,           &none, &side,        &none};
  require_ok(ritzlp_set_part(problem, &part, MPI_COMM_WORLD));
  CHECK(solve() == Approx(ranks * (ranks + 1) / 2.0));
  CHECK(*ritzlp_get_vector(problem, RITZLP_VALUE) == Approx(row + 1));
  CHECK(*ritzlp_get_vector(problem, RITZLP_ACTIVITY) == Approx(side));
  check_refused(ritzlp_write_model(problem, "unused.mps"), "whole model");
  if (ranks > 1)
    check_refused(ritzlp_solve(problem, nullptr, MPI_COMM_SELF, nullptr), "not the one");

  if (rank + 1 == ranks) row = ranks;
  check_refused(ritzlp_set_part(problem, &part, MPI_COMM_WORLD), "does not exist");
  check_refused(ritzlp_set_part(problem, rank == 0 ? nullptr : &part, MPI_COMM_WORLD), "NULL");
}

TEST_CASE_METHOD(Parts, "a file is read in parts, and its solution saved, loaded and checked") {
  const ScratchFolder folder;
  require_ok(ritzlp_set_option(problem, "crossover", GENERATE("false", "true")));
  require_ok(ritzlp_read_part(problem, case_path("plain.mps").c_str(), 0, MPI_COMM_WORLD));
  CHECK(solve() == Approx(-11));
  require_ok(ritzlp_write_solution(problem, (folder / "answer.json").c_str()));
  require_ok(ritzlp_read_solution(problem, (folder / "answer.json").c_str()));
  int accepted = 0;
  require_ok(ritzlp_verify(problem, 1e-8, &accepted));
  CHECK(accepted == 1);
}

// Maximize the sum of x, with x[i] + x[i + 1] <= 2 around a ring of odd length: all are 1.
TEST_CASE_METHOD(Parts, "a Mat and Vecs state a model, and Vecs take its solution") {
  constexpr PetscInt kSize = 7;
  MatHandle a;
  check(MatCreateAIJ(MPI_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, kSize, kSize, 2, nullptr, 2,
                     nullptr, a.out()));
  for (PetscInt i = 0; rank == 0 && i < kSize; ++i) {
    for (const PetscInt j : {i, (i + 1) % kSize}) check(MatSetValue(a, i, j, 1, INSERT_VALUES));
  }
  check(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY));
  VecHandle cost, sides, upper;
  check(MatCreateVecs(a, cost.out(), sides.out()));
  check(VecDuplicate(cost, upper.out()));
  check(VecSet(cost, 1));
  check(VecSet(sides, 2));
  check(VecSet(upper, PETSC_INFINITY));
  require_ok(
      ritzlp_set_petsc_model(problem, RITZLP_MAXIMIZE, 3, cost, a, nullptr, sides, nullptr, upper));
  CHECK(solve() == Approx(kSize + 3));
  require_ok(ritzlp_get_petsc_vector(problem, RITZLP_DUAL, sides));
  const VecArray<const double> duals(sides);
  for (const double dual : duals.span()) CHECK(dual == Approx(0.5));
  check_refused(ritzlp_get_petsc_vector(problem, RITZLP_ROW_RAY, cost), "no such vector");
}

}  // namespace
}  // namespace ritzlp::test
