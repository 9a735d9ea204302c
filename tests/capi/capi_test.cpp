#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "ritzlp/ritzlp.h"
#include "support/catch.hpp"

namespace {

using Problem = std::unique_ptr<ritzlp_problem, decltype(&ritzlp_destroy)>;

Problem create() { return {ritzlp_create(), ritzlp_destroy}; }

int world_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

// maximize 50 x + 40 y + 5  subject to  4 x + 2 y <= 120,  2 x + 3 y <= 90,  x, y >= 0
struct Workshop {
  std::vector<int64_t> start{0, 2, 4};
  std::vector<int32_t> index{0, 1, 0, 1};
  std::vector<double> value{4, 2, 2, 3}, cost{50, 40}, zero{0, 0}, above{INFINITY, INFINITY};
  std::vector<double> row_lower{-INFINITY, -INFINITY}, row_upper{120, 90};

  int load_into(const Problem& problem) const {
    const ritzlp_model model{2,
                             2,
                             RITZLP_MAXIMIZE,
                             5,
                             start.data(),
                             index.data(),
                             value.data(),
                             cost.data(),
                             zero.data(),
                             above.data(),
                             row_lower.data(),
                             row_upper.data()};
    return ritzlp_set_model(problem.get(), &model);
  }
};

Problem shipping() {
  Problem problem = create();
  if (world_rank() == 0) {
    const char* path = RITZLP_SOURCE_DIR "/examples/shipping.lp";
    REQUIRE(ritzlp_read_model(problem.get(), path, 0) == RITZLP_OK);
    CHECK(ritzlp_rows(problem.get()) == 16);
    CHECK(ritzlp_columns(problem.get()) == 12);
  }
  return problem;
}

TEST_CASE("a hessian bends the objective") {
  const Problem problem = create();
  const std::vector<int64_t> start{0, 1, 2};
  const std::vector<int32_t> index{0, 1};
  const std::vector<double> value{-10, -4};
  if (world_rank() == 0) {
    REQUIRE(Workshop().load_into(problem) == RITZLP_OK);
    REQUIRE(ritzlp_set_hessian(problem.get(), start.data(), index.data(), value.data()) == 0);
  }
  REQUIRE(ritzlp_solve(problem.get(), nullptr, MPI_COMM_WORLD, nullptr) == RITZLP_OK);
  CHECK(std::abs(ritzlp_get_result(problem.get()).objective - 330) < 1e-5);
}

TEST_CASE("ranges, suspects and the subset come back on rank 0") {
  const Problem problem = create();
  Workshop workshop;
  REQUIRE(ritzlp_set_option(problem.get(), "ranging", "true") == RITZLP_OK);
  REQUIRE(ritzlp_set_option(problem.get(), "iis", "true") == RITZLP_OK);
  const auto solve = [&] {
    if (world_rank() == 0) REQUIRE(workshop.load_into(problem) == RITZLP_OK);
    REQUIRE(ritzlp_solve(problem.get(), nullptr, MPI_COMM_WORLD, nullptr) == RITZLP_OK);
    return world_rank() == 0;
  };
  if (solve()) CHECK(std::abs(ritzlp_get_vector(problem.get(), RITZLP_COST_UPPER)[0] - 80) < 1e-9);
  workshop.zero[0] = 40;
  if (!solve()) return;
  std::vector<int> columns(2), rows(2);
  REQUIRE(ritzlp_get_iis(problem.get(), columns.data(), rows.data()) == RITZLP_OK);
  CHECK(columns == std::vector<int>{RITZLP_LOWER_SIDE, RITZLP_LOWER_SIDE});
  CHECK(rows == std::vector<int>{RITZLP_UPPER_SIDE, RITZLP_NO_SIDE});
  CHECK(ritzlp_get_limit(problem.get(), RITZLP_SUSPECTS, 0).name != nullptr);
  CHECK(ritzlp_get_limit(problem.get(), RITZLP_SUSPECTS, 99).name == nullptr);
}

TEST_CASE("a model of arrays gives values and duals on rank 0") {
  const Problem problem = create();
  if (world_rank() == 0) REQUIRE(Workshop().load_into(problem) == RITZLP_OK);
  CHECK(ritzlp_get_result(problem.get()).status == RITZLP_UNSOLVED);
  REQUIRE(ritzlp_solve(problem.get(), nullptr, MPI_COMM_WORLD, nullptr) == RITZLP_OK);
  const ritzlp_result result = ritzlp_get_result(problem.get());
  CHECK(std::string(ritzlp_status_name(result.status)) == "optimal");
  CHECK(result.objective == Approx(1730));
  CHECK_FALSE(ritzlp_get_vector(problem.get(), RITZLP_ROW_RAY));
  if (world_rank() != 0) return;
  CHECK(ritzlp_get_vector(problem.get(), RITZLP_VALUE)[0] == Approx(22.5));
  CHECK(ritzlp_get_vector(problem.get(), RITZLP_REDUCED_COST)[1] == Approx(0).margin(1e-5));
  CHECK(ritzlp_get_vector(problem.get(), RITZLP_ACTIVITY)[1] == Approx(90));
  CHECK(ritzlp_get_vector(problem.get(), RITZLP_DUAL)[0] == Approx(8.75));
}

TEST_CASE("each rank can solve a model of its own, through a Fortran handle") {
  Workshop workshop;
  workshop.row_upper[0] = -1;
  const Problem problem = create();
  REQUIRE(workshop.load_into(problem) == RITZLP_OK);
  const MPI_Fint self = MPI_Comm_c2f(MPI_COMM_SELF);
  REQUIRE(ritzlp_solve_fortran(problem.get(), nullptr, self, nullptr) == RITZLP_OK);
  CHECK(ritzlp_get_result(problem.get()).status == RITZLP_INFEASIBLE);
  CHECK(ritzlp_get_vector(problem.get(), RITZLP_ROW_RAY)[0] < 0);
}

TEST_CASE("options and callbacks reach the solver") {
  const Problem problem = shipping();
  ritzlp_options options = ritzlp_paper_options();
  options.presolve = 0;
  options.max_iterations = 2;
  options.eta = 3;
  std::vector<ritzlp_iteration> seen;
  ritzlp_observer observer{};
  observer.context = &seen;
  observer.on_iteration = [](const ritzlp_iteration* record, void* context) {
    static_cast<decltype(seen)*>(context)->push_back(*record);
  };
  REQUIRE(ritzlp_solve(problem.get(), &options, MPI_COMM_WORLD, &observer) == RITZLP_OK);
  CHECK(ritzlp_get_result(problem.get()).status == RITZLP_ITERATION_LIMIT);
  REQUIRE(seen.size() == (world_rank() == 0 ? 2U : 0U));
  if (world_rank() == 0) CHECK(seen[0].eta == 3);

  options = ritzlp_default_options();
  observer.should_stop = [](void*) { return 1; };
  REQUIRE(ritzlp_solve(problem.get(), &options, MPI_COMM_WORLD, &observer) == RITZLP_OK);
  CHECK(ritzlp_get_result(problem.get()).status == RITZLP_INTERRUPTED);
}

TEST_CASE("bad input is a return value and a message") {
  const Problem problem = shipping();
  const auto refused = [&](int code, const char* cause) {
    CAPTURE(cause, ritzlp_error(problem.get()));
    CHECK(code == RITZLP_INPUT_ERROR);
    CHECK(std::string(ritzlp_error(problem.get())).find(cause) != std::string::npos);
  };
  ritzlp_options options = ritzlp_default_options();
  options.heuristic = 9;
  refused(ritzlp_solve(problem.get(), &options, MPI_COMM_WORLD, nullptr), "heuristic");
  refused(ritzlp_write_solution(problem.get(), "unused.json"), "no solution");

  Workshop from_one;
  from_one.start = {1, 3, 5};
  refused(from_one.load_into(problem), "start");
  refused(ritzlp_set_model(problem.get(), nullptr), "NULL");
  refused(ritzlp_read_model(problem.get(), "absent.mps", 0), "absent.mps");
  // A caller who ignores those failures gets no answer to the former model, nor to an empty one.
  refused(ritzlp_solve(problem.get(), nullptr, MPI_COMM_WORLD, nullptr), "no model");
}

}  // namespace
