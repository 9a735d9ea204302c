// Usage: test_host nothing|mpi|some-ranks|petsc
// A program that has initialized so much before it calls solve(), and finalizes only that.
#include <petscsys.h>

#include <cmath>
#include <string_view>

#include "ritzlp/solve.hpp"
#include "support/planted.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

bool solves_twice(MPI_Comm comm) {
  bool right = true;
  for (const int seed : {1, 2}) {
    const auto [model, known] = planted_optimum(seed, {.structure = 0});
    const Solution found = solve(model, {}, comm).solution;
    right = right && found.status == Status::kOptimal &&
            std::abs(found.objective - known.objective) <= 1e-6 * (1 + std::abs(known.objective));
  }
  return right;
}

bool refuses_to_solve() {
  try {
    solve(Model{});
  } catch (const RuntimeError&) {
    return true;
  }
  return false;
}

bool run(std::string_view host) {
  if (host == "nothing") return solves_twice(MPI_COMM_WORLD);
  if (host == "petsc") {
    return PetscInitializeNoArguments() == 0 && solves_twice(PETSC_COMM_WORLD) &&
           PetscBarrier(nullptr) == 0 && PetscFinalize() == 0;
  }
  MPI_Init(nullptr, nullptr);
  const bool right = host == "mpi" ? solves_twice(MPI_COMM_WORLD)
                                   : world_rank() == 0 || solves_twice(MPI_COMM_SELF);
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
  return right && refuses_to_solve();
}

}  // namespace
}  // namespace ritzlp::testing

int main(int argc, char** argv) { return argc == 2 && ritzlp::testing::run(argv[1]) ? 0 : 1; }
