// Failing and stopping together, PETSc's errors, and the distribution of a form.
#include <new>
#include <string>

#include "comm/petsc.hpp"
#include "ritzlp/error.hpp"
#include "support/catch.hpp"
#include "support/partitioned.hpp"
#include "tree/draft.hpp"

namespace ritzlp::testing {
namespace {

template <class Error, class Task>
std::string message_of(const Task& task) {
  try {
    task();
  } catch (const Error& error) {
    return error.what();
  }
  return "nothing was thrown";
}

TEST_CASE("rank 0 gets a draft of its guess, unless its own task fails") {
  Team team(MPI_COMM_WORLD);
  const SparseMatrix a = grid_matrix(12);
  const FormPlanner planner(a);
  const auto guess = team.is_root() ? std::optional(planner.guess()) : std::nullopt;
  bool has_run = false;
  const std::optional<Dissection> draft = draft_during(team, guess, [&] { has_run = true; });
  CHECK(has_run == team.is_root());
  CHECK(draft.has_value() == (team.is_root() && team.size() > 1));
  if (draft) CHECK((std::ssize(draft->leaf) == team.size() && separates(*draft, a, {})));
  CHECK(message_of<InputError>(
            [&] { draft_during(team, guess, [] { throw InputError("no plan"); }); }) == "no plan");
}

TEST_CASE("an error on one rank is thrown on all, with its kind and message") {
  Team team(MPI_COMM_WORLD);
  const int last = team.size() - 1;
  const auto failing = [&](int from, auto error) {
    return [&team, from, error] {
      team.together([&] {
        if (team.rank() >= from) throw decltype(error)(error);
      });
    };
  };
  team.together([] {});
  REQUIRE_FALSE(team.failed_together());
  REQUIRE(message_of<InputError>(failing(last, InputError("bad"))) == "bad");
  REQUIRE(team.failed_together());
  REQUIRE(message_of<RuntimeError>(failing(last, std::logic_error("bug"))) == "bug");
  REQUIRE(message_of<RuntimeError>(failing(last, std::bad_alloc())) ==
          "out of memory on rank " + std::to_string(last));
  // Of several, the lowest rank's.
  REQUIRE(message_of<RuntimeError>(failing(last / 2, RuntimeError(std::to_string(team.rank())))) ==
          std::to_string(last / 2));
  REQUIRE(message_of<InputError>([&] { team.on_root([] { throw InputError("root"); }); }) ==
          "root");
  REQUIRE(team.sum(1) == team.size());
}

TEST_CASE("one rank's wish to stop is everyone's") {
  struct : Observer {
    bool should_stop() override { return stop; }
    bool stop = false;
  } observer;
  Team team(MPI_COMM_WORLD, &observer);
  REQUIRE_FALSE(team.agreed_stop());
  observer.stop = team.rank() == team.size() - 1;
  REQUIRE(team.agreed_stop() == Status::kInterrupted);
  REQUIRE_THROWS_AS(team.stop_if_asked(), Stopped);
  REQUIRE(Team(MPI_COMM_WORLD, nullptr, 0).agreed_stop() == Status::kTimeLimit);
}

TEST_CASE("an exception passes through a PETSc callback as a code") {
  const PetscErrorCode code = callback([] { throw InputError("inside"); });
  REQUIRE(code != 0);
  REQUIRE(message_of<InputError>([&] { check(code); }) == "inside");
  REQUIRE_THROWS_AS(check(PETSC_ERR_ARG_WRONG), RuntimeError);
  REQUIRE_THROWS_AS(check(PETSC_ERR_MEM), std::bad_alloc);
}

SparseMatrix sample(int which) {
  if (which == 0) return grid_matrix(9);
  if (which == 1) return sparse(random_matrix(20, 40, 0.3, 1));   // all border
  if (which == 2) return sparse(random_matrix(40, 30, 0.03, 2));  // with empty lines
  return sparse(random_matrix(which - 3, 3, 1, 3));               // fewer rows than ranks
}

TEST_CASE("the shares of a matrix add up to it") {
  const int which = GENERATE(range(0, 6));
  CAPTURE(which);
  // Four ranks are also tried as three and one.
  const int color = GENERATE(0, 1);
  Team world(MPI_COMM_WORLD);
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, world.is_root() ? color : 0, world.rank(), &comm);
  Partitioned p(sample(which), comm);
  MPI_Comm_free(&comm);
  const DistributedLp& lp = p.lp;
  REQUIRE(p.team.sum(lp.tree.owned()) == p.a.rows);
  REQUIRE(p.team.sum(lp.columns()) == p.a.columns);

  Dense sum(p.a.rows, p.a.columns);
  for (Index j = 0; j < lp.columns(); ++j) {
    REQUIRE(
        std::is_sorted(lp.a.index.begin() + lp.a.start[j], lp.a.index.begin() + lp.a.start[j + 1]));
    for (Offset q = lp.a.start[j]; q < lp.a.start[j + 1]; ++q) {
      sum(lp.global_row[lp.a.index[q]], lp.global_column[j]) += lp.a.value[q];
    }
  }
  p.team.reduce(sum.entries, MPI_SUM);
  REQUIRE(sum.entries == p.a.entries);

  // Down the tree and up again, with a product on either side.
  const std::vector<double> zero(lp.tree.size(), 0.0);
  const Dense product = p.matrix_of([&](double* y) {
    lp.tree.share_down(y);
    std::vector<double> x(lp.columns());
    for (Index j = 0; j < lp.columns(); ++j) x[j] = -column_dot(lp.a, j, y);
    lp.subtract_product(zero, x, {y, zero.size()});
  });
  REQUIRE(distance(product, p.a * transposed(p.a)) < 1e-14);
}

TEST_CASE("gathering undoes scattering") {
  const Partitioned p(sample(GENERATE(0, 4)));
  const std::vector<double> x = random_weights(p.a.columns, 1, 1),
                            y = random_weights(p.a.rows, 1, 2), none;
  const bool root = p.team.is_root();
  const std::vector<double> own_x = p.lp.scatter_columns(root ? x : none);
  const std::vector<double> own_y = p.lp.scatter_rows(root ? y : none);
  REQUIRE(own_x == p.own_columns(x));
  for (Index i = 0; i < p.lp.tree.size(); ++i) REQUIRE(own_y[i] == y[p.lp.global_row[i]]);
  REQUIRE(p.lp.gather_columns(own_x) == (root ? x : none));
  REQUIRE(p.lp.gather_rows(own_y) == (root ? y : none));
}

TEST_CASE("costs, bounds and right-hand sides follow their columns and rows") {
  StandardForm form = Partitioned::form_of(grid_matrix(6));
  form.b = random_weights(form.a.rows, 1, 1);
  form.c = random_weights(form.a.columns(), 1, 2);
  for (Index j = 0; j < form.a.columns(); ++j) {
    form.kind[j] = static_cast<ColumnKind>(j % 3);
    if (form.kind[j] == ColumnKind::kBoxed) form.upper[j] = j;
  }
  Team team(MPI_COMM_WORLD);
  const DistributedLp lp = distribute(team, team.is_root() ? form : StandardForm{});
  for (Index i = 0; i < lp.tree.size(); ++i) {
    REQUIRE(lp.b[i] == (i < lp.tree.owned() ? form.b[lp.global_row[i]] : 0));
  }
  for (Index j = 0; j < lp.columns(); ++j) {
    const Index global = lp.global_column[j];
    const ColumnKind kind = j < lp.boxed_begin  ? ColumnKind::kNonnegative
                            : j < lp.free_begin ? ColumnKind::kBoxed
                                                : ColumnKind::kFree;
    REQUIRE(kind == form.kind[global]);
    REQUIRE(lp.c[j] == form.c[global]);
    if (kind == ColumnKind::kBoxed) REQUIRE(lp.upper[j - lp.boxed_begin] == form.upper[global]);
  }
}

}  // namespace
}  // namespace ritzlp::testing
