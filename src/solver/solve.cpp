#include "ritzlp/solve.hpp"

#include <sys/mman.h>

#include <new>

#include "parallel/petsc.hpp"
#include "ritzlp/start.hpp"
#include "solver/lone_failure.hpp"
#include "solver/strategy.hpp"
#include "solver/vertex.hpp"
#include "sparse/lapack.hpp"

namespace ritzlp {
namespace {

// OpenBLAS maps its workspace at first use, and if that fails it tries again for ever. So it is
// made to take it now, once the room is known to be there. Pages that it never touches cost
// nothing.
void reserve_blas_workspace() {
  constexpr std::size_t kWorkspace = std::size_t{129} << 20;
  static bool reserved = false;
  if (reserved) return;
  void* room =
      mmap(nullptr, kWorkspace, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  munmap(room, kWorkspace);
  const double factor = 1;
  double square = 1;
  lapack::subtract_square(1, 1, &factor, &square, 1);
  reserved = true;
}

// PETSc's errors reach the caller as exceptions, with nothing printed.
class QuietPetsc {
 public:
  QuietPetsc() { check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr)); }
  QuietPetsc(const QuietPetsc&) = delete;
  QuietPetsc& operator=(const QuietPetsc&) = delete;
  ~QuietPetsc() { static_cast<void>(PetscPopErrorHandler()); }
};

}  // namespace

Result solve(const Model& model, const Options& options, MPI_Comm comm, Observer* observer) {
  validate(options);
  ensure_petsc();
  const QuietPetsc quiet;
  Team team(comm, observer, options.time_limit);
  Result result;
  std::optional<PhaseTime> crossover;
  try {
    team.together(reserve_blas_workspace);
    team.on_root([&] {
      validate(model);
      if (options.start) validate(*options.start);
    });
    find_answer(team, model, options, observer, result);
    if (options.crossover && result.solution.status == Status::kOptimal) {
      const double before = team.profile().seconds();
      move_to_vertex(team, model, options.tolerance, result);
      crossover = {"crossover", team.profile().seconds() - before};
    }
  } catch (const std::exception& error) {
    abort_if_alone(team, error);
    if (dynamic_cast<const std::bad_alloc*>(&error)) throw RuntimeError("out of memory on rank 0");
    throw;
  }
  team.load().peak_rss_mb = peak_rss_mb();
  result.ranks = team.gather_all(team.load());
  result.phases = team.profile().phases();
  if (crossover) result.phases.push_back(*crossover);
  for (PhaseTime& phase : result.phases) team.broadcast(phase.seconds);
  result.seconds = team.profile().seconds();
  team.broadcast(result.seconds);
  return result;
}

}  // namespace ritzlp
