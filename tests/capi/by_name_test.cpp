// What the C interface has beyond its structs: options and numbers by name, starts, and checks.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <memory>
#include <string>

#include "ritzlp/ritzlp.h"
#include "support/catch.hpp"

namespace {

// Each rank solves examples/shipping.lp on its own.
struct Shipping {
  static constexpr int kRows = 16, kColumns = 12;
  std::unique_ptr<ritzlp_problem, decltype(&ritzlp_destroy)> owner{ritzlp_create(), ritzlp_destroy};
  ritzlp_problem* problem = owner.get();

  Shipping() {
    REQUIRE(ritzlp_read_model(problem, RITZLP_SOURCE_DIR "/examples/shipping.lp", 0) == RITZLP_OK);
  }
  void solve(const ritzlp_options* options = nullptr) const {
    REQUIRE(ritzlp_solve(problem, options, MPI_COMM_SELF, nullptr) == RITZLP_OK);
  }
  double number(const char* name) const {
    double found = -1;
    REQUIRE(ritzlp_get_number(problem, name, &found) == RITZLP_OK);
    return found;
  }
  bool verified() const {
    int accepted = -1;
    REQUIRE(ritzlp_verify(problem, 1e-8, &accepted) == RITZLP_OK);
    return accepted == 1;
  }
  void check_refused(int code, const char* cause) const {
    CAPTURE(cause, ritzlp_error(problem));
    CHECK(code == RITZLP_INPUT_ERROR);
    CHECK(std::string(ritzlp_error(problem)).find(cause) != std::string::npos);
  }
};

TEST_CASE("the library has the version of its headers") {
  CHECK(std::string(ritzlp_version()) == RITZLP_VERSION);
  static_assert(RITZLP_VERSION_AT_LEAST(0, 2) && !RITZLP_VERSION_AT_LEAST(99, 0));
}

TEST_CASE_METHOD(Shipping, "an option by name overrides the struct, and gives a vertex") {
  ritzlp_options options = ritzlp_default_options();
  options.max_iterations = 1;
  REQUIRE(ritzlp_set_option(problem, "max_iterations", "100") == RITZLP_OK);
  REQUIRE(ritzlp_set_option(problem, "crossover", "true") == RITZLP_OK);
  solve(&options);
  CHECK(number("objective") == Approx(745));
  CHECK(number("vertex") == 1);
  CHECK(number("largest_violation") < 1e-9);
  CHECK(std::isnan(number("resumed_from")));
  CHECK(verified());
  std::array<int, kColumns + kRows> statuses{};
  REQUIRE(ritzlp_get_basis(problem, statuses.data(), statuses.data() + kColumns) == RITZLP_OK);
  CHECK(std::count(statuses.begin(), statuses.end(), RITZLP_BASIC) == kRows);
}

TEST_CASE_METHOD(Shipping, "a start saves iterations until it is removed") {
  solve();
  const double cold = number("ipm_iterations");
  REQUIRE(ritzlp_set_start(problem, ritzlp_get_vector(problem, RITZLP_VALUE),
                           ritzlp_get_vector(problem, RITZLP_DUAL)) == RITZLP_OK);
  solve();
  CHECK(number("ipm_iterations") < cold);
  REQUIRE(ritzlp_set_start(problem, nullptr, nullptr) == RITZLP_OK);
  solve();
  CHECK(number("ipm_iterations") == cold);
}

TEST_CASE_METHOD(Shipping, "a written model and solution are read back and verified") {
  const std::string stem =
      std::filesystem::temp_directory_path() / ("ritzlp-capi-" + std::to_string(getpid()));
  const std::string model = stem + ".mps", solution = stem + ".json";
  solve();
  REQUIRE(ritzlp_write_model(problem, model.c_str()) == RITZLP_OK);
  REQUIRE(ritzlp_write_solution(problem, solution.c_str()) == RITZLP_OK);
  CHECK(ritzlp_read_model(problem, model.c_str(), 0) == RITZLP_OK);
  CHECK(ritzlp_read_solution(problem, solution.c_str()) == RITZLP_OK);
  CHECK(verified());
  CHECK(ritzlp_read_start(problem, solution.c_str()) == RITZLP_OK);
  std::filesystem::remove(model);
  std::filesystem::remove(solution);
}

TEST_CASE_METHOD(Shipping, "an unfinished run is rejected with a reason") {
  REQUIRE(ritzlp_set_option(problem, "max_iterations", "1") == RITZLP_OK);
  solve();
  CHECK_FALSE(verified());
  CHECK_FALSE(std::string(ritzlp_error(problem)).empty());
}

TEST_CASE_METHOD(Shipping, "wrong names and values are refused, and leave no setting behind") {
  double found = 0;
  check_refused(ritzlp_get_number(problem, "gap", &found), "no solution");
  check_refused(ritzlp_set_option(problem, "tolerance", "1e-6"), "unknown option");
  check_refused(ritzlp_set_option(problem, "tol", "2"), "between 0 and 1");
  check_refused(ritzlp_set_option(problem, "eta", "1.5"), "whole number");
  check_refused(ritzlp_set_option(problem, "presolve", "no"), "true or false");
  check_refused(ritzlp_set_option(problem, "heuristic", "best"), "one of ritz-cost");
  check_refused(ritzlp_set_option(problem, "tol", nullptr), "NULL");
  solve();
  check_refused(ritzlp_get_number(problem, "speed", &found), "speed");
  check_refused(ritzlp_get_basis(problem, nullptr, nullptr), "no basis");
  check_refused(ritzlp_write_basis(problem, "unused.bas"), "basis");
}

}  // namespace
