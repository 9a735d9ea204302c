// What a host program may rely on when it calls solve().
#include <unistd.h>

#include <cstdio>

#include "ritzlp/solve.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

// Presolve leaves enough of it for several iterations.
Planted sample(std::uint64_t seed) {
  return planted_optimum(seed, {.rows = 30, .columns = 50, .structure = 0});
}

void require_optimum(const Result& result, const Planted& planted) {
  REQUIRE(result.solution.status == Status::kOptimal);
  REQUIRE(result.solution.objective == Approx(planted.solution.objective).epsilon(1e-6).scale(1));
}

// The bytes that `task` writes to the standard output and error.
template <class Task>
off_t bytes_printed(const Task& task) {
  std::FILE* file = std::tmpfile();
  REQUIRE(file != nullptr);
  std::fflush(nullptr);
  const int out = dup(STDOUT_FILENO), error = dup(STDERR_FILENO);
  dup2(fileno(file), STDOUT_FILENO);
  dup2(fileno(file), STDERR_FILENO);
  task();
  std::fflush(nullptr);
  dup2(out, STDOUT_FILENO);
  dup2(error, STDERR_FILENO);
  close(out);
  close(error);
  const off_t bytes = lseek(fileno(file), 0, SEEK_END);
  std::fclose(file);
  return bytes;
}

struct Recorder : Observer {
  void on_message(std::string_view /*text*/) override { ++messages; }
  void on_iteration(const IterationRecord& record) override { seen.push_back(record.iteration); }
  int messages = 0;
  std::vector<int> seen;
};

TEST_CASE("sub-communicators solve different models side by side") {
  const int color = world_rank() % 2;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, color, world_rank(), &half);
  // Different numbers of calls, so that any use of the whole world would hang.
  for (int k = 0; k <= color; ++k) {
    const Planted planted = sample(10 * color + k);
    const Result result = solve(planted.model, {}, half);
    require_optimum(result, planted);
    REQUIRE(std::ssize(result.ranks) == (world_size() + 1 - color) / 2);
  }
  MPI_Comm_free(&half);
}

TEST_CASE("a solve leaves nothing behind that changes a later one") {
  const Planted planted = sample(1);
  const Result first = solve(planted.model, {}, MPI_COMM_SELF);
  for (int seed = 2; seed < 40; ++seed) {
    const Planted other = sample(seed);
    require_optimum(solve(other.model, {}, MPI_COMM_SELF), other);
  }
  REQUIRE(solve(planted.model, {}, MPI_COMM_SELF).solution.value == first.solution.value);
}

TEST_CASE("only rank 0 needs the model and gets the vectors") {
  const Planted planted = sample(1);
  const bool root = world_rank() == 0;
  const Result result = solve(root ? planted.model : Model{});
  require_optimum(result, planted);
  REQUIRE(std::ssize(result.solution.value) == (root ? planted.model.columns() : 0));
  REQUIRE(std::ssize(result.iterations) == result.ipm_iterations);
}

TEST_CASE("nothing is printed") {
  REQUIRE(bytes_printed([] { std::puts("seen"); }) == 5);
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const Model model = plant(1, {}).model;
  REQUIRE(bytes_printed([&] { solve(model); }) == 0);
}

TEST_CASE("rank 0's observer hears of every iteration, and the others' of none") {
  Recorder recorder;
  const Result result = solve(sample(1).model, {}, MPI_COMM_WORLD, &recorder);
  REQUIRE(result.ipm_iterations > 3);
  std::vector<int> expected;
  for (int k = 1; world_rank() == 0 && k <= result.ipm_iterations; ++k) expected.push_back(k);
  REQUIRE(recorder.seen == expected);
  REQUIRE((recorder.messages > 0) == (world_rank() == 0));
}

TEST_CASE("an observer on one rank stops all") {
  SECTION("rank 0, after an iteration") {
    struct : Recorder {
      bool should_stop() override { return seen.size() >= 2; }
    } observer;
    const Result result = solve(sample(1).model, {}, MPI_COMM_WORLD, &observer);
    REQUIRE(result.solution.status == Status::kInterrupted);
    REQUIRE(result.ipm_iterations == 2);
  }
  SECTION("the last rank, at once") {
    struct : Observer {
      bool should_stop() override { return world_rank() == world_size() - 1; }
    } observer;
    const Result result = solve(sample(1).model, {}, MPI_COMM_WORLD, &observer);
    REQUIRE(result.solution.status == Status::kInterrupted);
    REQUIRE(result.ipm_iterations == 0);
  }
}

TEST_CASE("an error is thrown on every rank, and the next solve works") {
  const Planted planted = sample(1);
  SECTION("in the model") {
    Model broken = planted.model;
    broken.cost.pop_back();
    REQUIRE_THROWS_AS(solve(broken), InputError);
  }
  SECTION("in the options") {
    Options options;
    options.tolerance = 0;
    REQUIRE_THROWS_AS(solve(planted.model, options), InputError);
  }
  SECTION("in the observer") {
    struct : Observer {
      void on_iteration(const IterationRecord& /*record*/) override { throw RuntimeError("full"); }
    } observer;
    REQUIRE_THROWS_AS(solve(planted.model, {}, MPI_COMM_WORLD, &observer), RuntimeError);
  }
  require_optimum(solve(planted.model), planted);
}

}  // namespace
}  // namespace ritzlp::testing
