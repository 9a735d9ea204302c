// The core that rank 1 lends to rank 0.
#include "comm/lending.hpp"

#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "support/catch.hpp"

namespace ritzlp::testing {
namespace {

// Two copies, so that the model folds.
Model doubled(const Model& one) {
  Model both = one;
  for (Index i = 0; i < one.rows(); ++i) both.add_row(one.row_lower[i], one.row_upper[i]);
  const SparseMatrix& a = one.matrix;
  for (Index j = 0; j < one.columns(); ++j) {
    std::vector<Entry> entries;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      entries.push_back({one.rows() + a.index[p], a.value[p]});
    }
    both.add_column(one.cost[j], one.column_lower[j], one.column_upper[j], entries);
  }
  return both;
}

TEST_CASE("a spare core changes no digit of a solve") {
  Model model = generate(GENERATE(Family::kEnergy, Family::kKen), 80'000, 1);
  if (GENERATE(false, true)) model = doubled(model);
  const Result alone = solve(model, {}, MPI_COMM_SELF);
  REQUIRE(alone.solution.status == Status::kOptimal);
  const SpareCore core(own_processors());
  const Result helped = solve(model, {}, MPI_COMM_SELF);
  CHECK(helped.gap == alone.gap);
  CHECK(helped.dual_residual == alone.dual_residual);
  for (const auto member : {&Solution::value, &Solution::dual, &Solution::reduced_cost}) {
    CHECK((helped.solution.*member == alone.solution.*member));
  }
}

TEST_CASE("only rank 0 borrows, and the ranks still agree and fail together meanwhile") {
  Team team(MPI_COMM_WORLD);
  const bool can_lend = lendable_processors(team.comm()).has_value();
  if (team.size() == 1) CHECK_FALSE(can_lend);
  {
    const Lending lending(team);
    { const Lending nested(team); }
    CHECK(has_spare_core() == (can_lend && team.is_root()));
    CHECK(team.sum(1) == team.size());
    CHECK(team.gather_all(team.rank()).back() == team.size() - 1);
    CHECK(team.ask_root([] { return 7; }) == 7);
    CHECK_THROWS_AS(team.on_root([] { run_aside([] { throw InputError("bad"); }).get(); }),
                    InputError);
  }
  CHECK_FALSE(has_spare_core());
  const Lending unwanted(team, false);
  CHECK_FALSE(has_spare_core());
}

}  // namespace
}  // namespace ritzlp::testing
