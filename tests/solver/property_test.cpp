// Whatever the settings and the model's layout, solve() finds the planted answer and proves it.
#include <numeric>
#include <utility>

#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "support/baseline.hpp"
#include "support/catch.hpp"
#include "support/planted.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

// The accuracy that reference objectives are held to.
constexpr double kObjectiveTolerance = 1e-6;

void require_proof(const Model& model, const Solution& solution) {
  if (world_rank() != 0) return;
  const Verdict verdict = verify(model, solution);
  INFO(verdict.reason);
  REQUIRE(verdict.accepted);
}

Result require_answer(const Model& model, const Solution& known, const Options& options = {}) {
  Result result = solve(model, options);
  REQUIRE(to_string(result.solution.status) == to_string(known.status));
  require_proof(model, result.solution);
  if (known.status == Status::kOptimal) {
    REQUIRE(std::abs(result.solution.objective - known.objective) <=
            kObjectiveTolerance * (1 + std::abs(known.objective)));
  }
  return result;
}

Options without_presolve(Options options = {}) {
  options.presolve = false;
  return options;
}

std::vector<Index> shuffled(Index count, PlantedRandom& random) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (Index k = count - 1; k > 0; --k) std::swap(order[k], order[random.below(k + 1)]);
  return order;
}

// The same problem, with its rows and columns in another order and in other units.
Model disguise(const Model& model, std::uint64_t seed) {
  PlantedRandom random(seed);
  const auto draw_unit = [&] { return std::pow(10.0, 4 * random.uniform() - 2); };
  Model other;
  other.sense = model.sense;
  other.offset = model.offset;
  std::vector<Index> row(model.rows());
  std::vector<double> row_unit(model.rows());
  for (const Index i : shuffled(model.rows(), random)) {
    const double unit = row_unit[i] = draw_unit();
    row[i] = other.add_row(unit * model.row_lower[i], unit * model.row_upper[i]);
  }
  const SparseMatrix& a = model.matrix;
  for (const Index j : shuffled(model.columns(), random)) {
    const double unit = draw_unit();
    std::vector<Entry> entries;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      entries.push_back({row[a.index[p]], a.value[p] * row_unit[a.index[p]] * unit});
    }
    other.add_column(model.cost[j] * unit, model.column_lower[j] / unit,
                     model.column_upper[j] / unit, entries);
  }
  return other;
}

TEST_CASE("planted optima, infeasibilities and rays are found, with presolve and without") {
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const int seed = GENERATE(range(0, 8));
  CAPTURE(seed);
  const auto [model, known] = plant(seed, {.structure = seed % 2 == 0 ? 0.3 : 0});
  require_answer(model, known);
  require_answer(model, known, without_presolve());
}

TEST_CASE("the order and the units of rows and columns do not change the answer") {
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const int seed = GENERATE(range(10, 14));
  CAPTURE(seed);
  const auto [model, known] = plant(seed, {});
  require_answer(disguise(model, seed), known);
}

TEST_CASE("models without rows, without columns or with only free columns are solved") {
  Options options;
  options.presolve = GENERATE(true, false);
  CAPTURE(options.presolve);
  const auto require_planted = [&](const Planted& planted) {
    require_answer(planted.model, planted.solution, options);
  };
  SECTION("no rows") {
    require_planted(planted_optimum(1, {.rows = 0}));
    require_planted(planted_unbounded(2, {.rows = 0}));
  }
  SECTION("no columns") {
    require_planted(planted_optimum(3, {.columns = 0}));
    require_planted(planted_infeasible(4, {.columns = 0}));
  }
  SECTION("neither") { require_planted(planted_optimum(5, {.rows = 0, .columns = 0})); }
  SECTION("only free columns") {
    // The bounds become rows.
    Planted planted = planted_optimum(6);
    Model& model = planted.model;
    SparseMatrix rows = transpose(model.matrix);
    for (Index j = 0; j < model.columns(); ++j) {
      rows.push(j, 1);
      rows.end_column();
      model.row_lower.push_back(std::exchange(model.column_lower[j], -kInfinity));
      model.row_upper.push_back(std::exchange(model.column_upper[j], kInfinity));
    }
    model.matrix = transpose(rows);
    require_planted(planted);
  }
}

TEST_CASE("a preconditioner that the user fixes is the only one used") {
  Options options = without_presolve();
  options.preconditioner =
      GENERATE(Preconditioner::kCcf, Preconditioner::kSplitting, Preconditioner::kCholesky);
  CAPTURE(to_string(options.preconditioner));
  const auto [model, known] = planted_optimum(20, {.rows = 60, .columns = 100});
  if (!is_available(options.preconditioner)) {
    REQUIRE_THROWS_WITH(solve(model, options), "the cholesky baseline needs a PETSc with MUMPS");
    return;
  }
  const Result result = require_answer(model, known, options);
  REQUIRE_FALSE(result.iterations.empty());
  for (const IterationRecord& record : result.iterations) {
    REQUIRE(record.preconditioner == options.preconditioner);
  }
}

TEST_CASE("every rule and basis choice reaches the optimum, also under the paper's settings") {
  Options options = without_presolve(GENERATE(Options{}, Options::paper()));
  options.heuristic =
      GENERATE(Heuristic::kRitzCost, Heuristic::kRitz, Heuristic::kBocanegra, Heuristic::kFontova);
  options.basis = GENERATE(BasisChoice::kMaintained, BasisChoice::kNorm);
  CAPTURE(options.extensions, to_string(options.heuristic), to_string(options.basis));
  const auto [model, known] = planted_optimum(21, {.rows = 50, .columns = 80});
  require_answer(model, known, options);
}

TEST_CASE("generated ken and pds models are solved, and a run repeats exactly") {
  const Model model = generate(GENERATE(Family::kKen, Family::kPds), 4000, 1);
  const Result first = solve(model);
  REQUIRE(first.solution.status == Status::kOptimal);
  require_proof(model, first.solution);

  const Result second = solve(model);
  REQUIRE(second.solution.value == first.solution.value);
  REQUIRE(second.solution.dual == first.solution.dual);
  REQUIRE(second.cg_iterations == first.cg_iterations);
  REQUIRE(second.switch_iteration == first.switch_iteration);
  REQUIRE(second.ranks[world_rank()].work == first.ranks[world_rank()].work);

  require_answer(model, first.solution, without_presolve());
}

// A network without its redundant equation has a direction that M barely resists, and that CCF
// overrates: one tiny eigenvalue for each commodity.
TEST_CASE("CCF stays well conditioned on many commodities") {
  Options incomplete;
  incomplete.heuristic = Heuristic::kRitz;  // which never chooses the complete factor
  const Result result = solve(generate(Family::kKen, 300'000, 1), incomplete);
  REQUIRE(result.solution.status == Status::kOptimal);
  std::vector<double> kappas;
  for (const IterationRecord& record : result.iterations) {
    if (record.ritz) kappas.push_back(record.ritz->kappa());
  }
  REQUIRE(kappas.size() > 10);
  std::ranges::sort(kappas);
  CHECK(kappas[kappas.size() / 2] < 15);
}

}  // namespace
}  // namespace ritzlp::testing
