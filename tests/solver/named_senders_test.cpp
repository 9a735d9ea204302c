// Under MPICH 5.0 a receive from any source can hang across hosts, so neither we nor PETSc on our
// behalf may post one. MPI's profiling interface lets this program count them.
#include "comm/subteam.hpp"
#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "support/catch.hpp"

namespace {
int wildcard_receives = 0, all_receives = 0;

void count(int source) {
  ++all_receives;
  wildcard_receives += source == MPI_ANY_SOURCE ? 1 : 0;
}
}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" int MPI_Irecv(void* data, int size, MPI_Datatype type, int source, int tag,
                         MPI_Comm comm, MPI_Request* request) {
  count(source);
  return PMPI_Irecv(data, size, type, source, tag, comm, request);
}

extern "C" int MPI_Recv(void* data, int size, MPI_Datatype type, int source, int tag, MPI_Comm comm,
                        MPI_Status* status) {
  count(source);
  return PMPI_Recv(data, size, type, source, tag, comm, status);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

namespace ritzlp::testing {
namespace {

void check_counts(Team& team) {
  CHECK(team.sum(wildcard_receives) == 0);
  if (team.size() > 1) CHECK(team.sum(all_receives) > 0);
}

TEST_CASE("a solve names the sender of each message") {
  Team team(MPI_COMM_WORLD);
  Options options;
  options.all_ranks = GENERATE(false, true);
  options.preconditioner = GENERATE(Preconditioner::kCcf, Preconditioner::kSplitting);
  wildcard_receives = all_receives = 0;
  CHECK(solve(generate(Family::kPds, 3000, 1), options).solution.status == Status::kOptimal);
  check_counts(team);
}

TEST_CASE("rank 0 names the idle ranks that ask for a stop") {
  struct Impatient : Observer {
    bool should_stop() override { return true; }
  } observer;
  Team world(MPI_COMM_WORLD);
  Team team(MPI_COMM_WORLD, world.is_root() && world.size() > 1 ? nullptr : &observer);
  wildcard_receives = all_receives = 0;
  run_on_first(team, 1, [](Team& subteam) {
    while (!subteam.agreed_stop()) subteam.count_work(1);
  });
  check_counts(world);
}

}  // namespace
}  // namespace ritzlp::testing
