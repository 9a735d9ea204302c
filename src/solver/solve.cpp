#include "ritzlp/solve.hpp"

#include <sys/mman.h>

#include <new>

#include "checkpoint/records.hpp"
#include "comm/lone_failure.hpp"
#include "comm/petsc.hpp"
#include "comm/subteam.hpp"
#include "driver/inspector.hpp"
#include "model/hessian.hpp"
#include "ritzlp/distributed.hpp"
#include "ritzlp/start.hpp"
#include "solver/answer.hpp"
#include "solver/deployment.hpp"
#include "solver/explanation.hpp"
#include "solver/iis.hpp"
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

// The solution comes back in the caller's layout. Returns false, with nothing solved, if the model
// turns out not to suit the blocks that were planned.
bool run(Team& team, const Model& part, const PartLayout& layout, const Deployment& plan,
         const Options& options, Observer* observer, Budget budget, Result& result) {
  const PartLayout working =
      plan.whole ? layout.on_root(team) : layout.evened(team, part, plan.ranks);
  const RearrangedPart moved = [&] {
    const Profile::Scope scope(team.profile(), Phase::kPartition);
    return RearrangedPart(team, part, layout, working);
  }();
  const bool may_refuse = !plan.whole && plan.may_gather && !options.all_ranks;
  bool refused = false;
  run_on_first(team, plan.ranks, [&](Team& subteam) {
    const SpreadModel spread(subteam, moved.get());
    refused = may_refuse && is_better_whole(spread);
    if (!refused) find_answer(spread, options, observer, budget, result);
  });
  team.broadcast(refused);
  if (refused) return false;
  if (plan.ranks < team.size()) {
    broadcast(team, result);
    result.explanation = join_on_all(team, team.is_root() ? result.explanation : Explanation{});
  }
  rearrange(team, result.solution, working, layout);
  return true;
}

void find_status(Team& team, const Model& part, const PartLayout& layout, const Options& options,
                 Observer* observer, Result& result) {
  const bool is_inspected = dynamic_cast<Inspector*>(observer) != nullptr;
  Deployment plan = deploy(team, part, options, is_inspected);
  // Blocks leave half of the solves for the whole model, if rank 0 can hold that.
  const bool is_last = plan.whole || !plan.may_gather;
  const Budget first{is_last ? kMostSolves : kMostSolves / 2, is_last};
  const bool has_run = run(team, part, layout, plan, options, observer, first, result);
  if (has_run && (is_last || result.solution.status != Status::kNumericalFailure)) return;
  // Only the whole model shows its rounded equations, and its presolve removes more.
  if (has_run) team.say("Solving again, with the whole model on rank 0");
  plan.whole = true;
  Options again = options;
  if (has_run) again.checkpoint.clear();
  result.solution = {};
  run(team, part, layout, plan, again, observer, {kMostSolves - (has_run ? first.solves : 0)},
      result);
}

// Options as the stages read them, with a start that has a point.
Options settled(Team& team, const Model& part, const PartLayout& layout, Options options) {
  options.crossover = options.crossover || options.ranging;
  if (options.crossover && team.max(is_quadratic(part) ? 1 : 0) > 0) {
    team.together([] {
      throw InputError(
          "a crossover or ranging needs a vertex, which the optimum of a quadratic objective "
          "seldom is; leave that option out");
    });
  }
  const bool is_basis = team.ask_root([&] {
    const Start* start = options.start.get();
    if (start != nullptr) validate(*start);
    return start != nullptr && start->value.empty() && start->dual.empty() &&
           !(start->column_basis.empty() && start->row_basis.empty());
  });
  if (!is_basis) return options;
  const RearrangedPart whole(team, part, layout, layout.on_root(team));
  team.on_root([&] {
    options.start = std::make_shared<Start>(start_from_basis(whole.get(), *options.start));
  });
  return options;
}

// Runs stage(whole model) with the solution on rank 0 too. Returns the seconds that it took.
double on_whole_model(Team& team, const Model& part, const PartLayout& layout, Solution& solution,
                      const std::function<void(const Model&)>& stage) {
  const double before = team.profile().seconds();
  const PartLayout on_root = layout.on_root(team);
  const RearrangedPart whole(team, part, layout, on_root);
  rearrange(team, solution, layout, on_root);
  stage(whole.get());
  rearrange(team, solution, on_root, layout);
  return team.profile().seconds() - before;
}

// Its time is the caller's to charge.
Solution solve_to_vertex(Team& team, const Model& on_root, Options options, Observer* observer) {
  options.crossover = true;
  options.explain = options.ranging = false;
  options.checkpoint.clear();
  options.start.reset();
  const Profile before = team.profile();
  Result result;
  find_status(team, on_root, PartLayout::of(team, on_root), options, observer, result);
  if (result.solution.status == Status::kOptimal) move_to_vertex(team, on_root, options, result);
  team.profile() = before;
  return std::move(result.solution);
}

// Returns the phase that follows the verdict, if one is asked for.
std::optional<PhaseTime> follow_up(Team& team, const Model& part, const PartLayout& layout,
                                   const Options& options, Observer* observer, Result& result) {
  const auto timed = [&](const char* name, const std::function<void(const Model&)>& stage) {
    return PhaseTime{name, on_whole_model(team, part, layout, result.solution, stage)};
  };
  if (options.crossover && result.solution.status == Status::kOptimal) {
    return timed("crossover",
                 [&](const Model& whole) { move_to_vertex(team, whole, options, result); });
  }
  if (!options.iis || result.solution.status != Status::kInfeasible) return std::nullopt;
  const auto solve = [&](const Model& model) {
    return solve_to_vertex(team, model, options, observer);
  };
  return timed("subset", [&](const Model& whole) {
    find_iis(team, whole, options.tolerance, solve, result);
  });
}

Result solve_parts(const Model& part, const Options& given, MPI_Comm comm, Observer* observer) {
  const QuietPetsc quiet;
  Team team(comm, observer, given.time_limit);
  Result result;
  std::optional<PhaseTime> last_phase;
  try {
    team.together(reserve_blas_workspace);
    validate_parts(team, part);
    const PartLayout layout = PartLayout::of(team, part);
    const Options options = settled(team, part, layout, given);
    find_status(team, part, layout, options, observer, result);
    last_phase = follow_up(team, part, layout, options, observer, result);
    if (result.solution.status != Status::kInfeasible) {
      result.violations = largest_violations(team, part, result.solution);
    }
  } catch (const std::exception& error) {
    abort_if_alone(team, error);
    if (dynamic_cast<const std::bad_alloc*>(&error)) throw RuntimeError("out of memory on rank 0");
    throw;
  }
  team.load().peak_rss_mb = peak_rss_mb();
  result.ranks = team.gather_all(team.load());
  result.phases = team.profile().phases();
  if (last_phase) result.phases.push_back(*last_phase);
  for (PhaseTime& phase : result.phases) team.broadcast(phase.seconds);
  result.seconds = team.profile().seconds();
  team.broadcast(result.seconds);
  return result;
}

}  // namespace

Result solve(const Model& model, const Options& options, MPI_Comm comm, Observer* observer) {
  validate(options);
  ensure_petsc();
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  const Model nothing;
  return solve_parts(rank == 0 ? model : nothing, options, comm, observer);
}

Result solve_distributed(const ModelPart& part, const Options& options, MPI_Comm comm,
                         Observer* observer) {
  validate(options);
  ensure_petsc();
  return solve_parts(part, options, comm, observer);
}

}  // namespace ritzlp
