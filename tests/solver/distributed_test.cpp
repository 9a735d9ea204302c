// A model that is spread over the ranks gets the answers of a whole one, whatever its layout.
#include "ritzlp/distributed.hpp"

#include "comm/subteam.hpp"
#include "generate/generate.hpp"
#include "ritzlp/solve.hpp"
#include "ritzlp/start.hpp"
#include "spread/layout.hpp"
#include "support/catch.hpp"
#include "support/outsized_kinds.hpp"
#include "support/transcript.hpp"
#include "support/world.hpp"

namespace ritzlp::testing {
namespace {

// A model in parts of random sizes, of which some may be empty.
class Dealt {
 public:
  Dealt(const Model& model, std::uint64_t seed)
      : whole_{Ranges(team_, team_.is_root() ? model.rows() : 0),
               Ranges(team_, team_.is_root() ? model.columns() : 0)},
        layout_{deal(model.rows(), seed), deal(model.columns(), seed + 1)},
        part_{rearrange(team_, team_.is_root() ? model : Model{}, whole_, layout_)} {}

  ModelPart& part() { return part_; }
  Solution joined(Solution solution) {
    rearrange(team_, solution, layout_, whole_);
    return solution;
  }
  Solution dealt(Solution solution) {
    if (!team_.is_root()) solution = {};
    rearrange(team_, solution, whole_, layout_);
    return solution;
  }

 private:
  Ranges deal(Index count, std::uint64_t seed) {
    PlantedRandom random(seed);
    Index own = 0;
    for (int rank = 0; rank <= team_.rank(); ++rank) {
      count -= own;
      own = rank + 1 == team_.size() ? count : random.below(4) == 0 ? 0 : random.below(count + 1);
    }
    return {team_, own};
  }

  Team team_{MPI_COMM_WORLD};
  PartLayout whole_, layout_;
  ModelPart part_;
};

Options in_blocks() {
  Options options;
  options.all_ranks = true;
  return options;
}

// The serial check is the judge, and the blocks must have found the answer by themselves.
Result require_proven(const Model& model, std::uint64_t seed, const Options& options) {
  Dealt dealt(model, seed);
  Transcript transcript;
  Result result = solve_distributed(dealt.part(), options, MPI_COMM_WORLD, &transcript);
  CHECK(std::ssize(result.solution.value) == dealt.part().columns());
  CHECK(std::ssize(result.solution.dual) == dealt.part().rows());
  CHECK(verify_distributed(dealt.part(), result.solution).accepted);
  result.solution = dealt.joined(result.solution);
  if (world_rank() == 0) CHECK(verify(model, result.solution).reason.empty());
  CHECK_FALSE(transcript.has("with the whole model"));
  return result;
}

void require_planted(const Planted& planted, std::uint64_t seed, const Options& options) {
  const Solution found = require_proven(planted.model, seed, options).solution;
  REQUIRE(to_string(found.status) == to_string(planted.solution.status));
  if (found.status != Status::kOptimal) return;
  REQUIRE(found.objective == Approx(planted.solution.objective).epsilon(1e-6).margin(1e-6));
}

void require_planted_kinds(int seed) {
  CAPTURE(seed);
  Options options = in_blocks();
  options.presolve = seed % 4 != 0;
  // Long columns are split, and become the border's linking columns.
  const PlantedShape shape = seed % 3 == 0
                                 ? PlantedShape{.rows = 150, .columns = 12, .row_length = 9}
                                 : PlantedShape{.rows = 40, .columns = 60, .row_length = 3};
  for (const auto plant : {&planted_optimum, &planted_infeasible, &planted_unbounded}) {
    require_planted(plant(seed, shape), seed, options);
  }
}

TEST_CASE("planted answers are found in blocks") { require_planted_kinds(GENERATE(range(0, 6))); }

TEST_CASE("many planted answers are found in blocks", "[.][sweep]") {
  require_planted_kinds(GENERATE(range(100, 400)));
}

TEST_CASE("long columns get their rows of one entry as bounds, or go, before blocks are cut") {
  // Each hour's demand is met by an old plant, a new one, or an import whose line costs nothing.
  constexpr Index kHours = 40;
  const double sign = GENERATE(1, -1), least_new = GENERATE(1, 3);
  Model model;
  model.sense = sign > 0 ? Sense::kMinimize : Sense::kMaximize;
  std::array<std::vector<Entry>, 3> capacity;
  for (Index hour = 0; hour < kHours; ++hour) {
    const Index demand = model.add_row(10 + hour % 3, 10 + hour % 3);
    for (int plant = 0; plant < 3; ++plant) {
      const Index limit = model.add_row(-kInfinity, 0);
      capacity[plant].push_back({limit, -2});
      model.add_column(sign * (1 + 2 * plant), 0, kInfinity,
                       std::array{Entry{demand, 1}, Entry{limit, 1}});
    }
  }
  const Index most_old = model.add_row(-kInfinity, 1),
              floor_of_new = model.add_row(-kInfinity, -least_new);
  capacity[0].push_back({most_old, 1});
  capacity[1].push_back({floor_of_new, -1});
  for (int plant = 0; plant < 3; ++plant) {
    model.add_column(plant == 1 ? sign * 500 : 0, -kInfinity, kInfinity, capacity[plant]);
  }
  const Solution found = require_proven(model, 1, in_blocks()).solution;
  REQUIRE(found.status == Status::kOptimal);
  if (world_rank() != 0) return;
  CHECK(found.dual[most_old] == Approx(-sign * 2 * 4 * kHours).epsilon(1e-5));
  CHECK(found.dual[floor_of_new] == Approx(-sign * (500 - 2 * 2 * kHours)).epsilon(1e-5));
  CHECK(found.value.back() >= Approx((12 - 2 - 2 * least_new) / 2).epsilon(1e-6));
}

TEST_CASE("the check's measures do not depend on how the model is spread") {
  // Two equal rows let the duals be huge.
  auto [model, solution] = planted_optimum(GENERATE(1, 2, 3), {.rows = 40, .columns = 60});
  const Index first = model.rows();
  std::vector<Entry> terms;
  terms.reserve(model.columns());
  for (Index j = 0; j < model.columns(); ++j) terms.push_back({j, 0.1 * (1 + j % 7)});
  double side = 0;
  for (const auto& [j, value] : terms) side += value * solution.value[j];
  for (int copy = 0; copy < 2; ++copy) append_row(model, side, terms, side);
  solution.dual.resize(first + 2, 1e9 / 3);
  solution.dual.back() *= -1;
  for (double& dual : solution.dual) dual *= 1 + 1e-7;
  complete(model, solution);
  const Verdict whole = verify(model, solution);
  REQUIRE(whole.gap > 0);
  for (const std::uint64_t seed : {1, 2, 3}) {
    Dealt dealt(model, seed);
    const Verdict spread = verify_distributed(dealt.part(), dealt.dealt(solution));
    CHECK(spread.gap == Approx(whole.gap).epsilon(1e-9));
    CHECK(spread.dual_residual == Approx(whole.dual_residual).epsilon(1e-9));
  }
}

TEST_CASE("models without rows or without columns are solved in blocks") {
  require_planted(planted_optimum(1, {.rows = 0}), 1, in_blocks());
  require_planted(planted_infeasible(4, {.columns = 0}), 2, in_blocks());
  require_planted(planted_optimum(5, {.rows = 0, .columns = 0}), 3, in_blocks());
}

TEST_CASE("generated models keep their optimum in blocks, with a start and with a crossover") {
  const Model model = generate(GENERATE(Family::kKen, Family::kPds, Family::kEnergy), 6000, 1);
  const Result whole = solve(model);
  Options options = in_blocks();
  const Result cold = require_proven(model, 1, options);
  CHECK(cold.solution.objective == Approx(whole.solution.objective).epsilon(1e-7));

  if (world_rank() == 0) options.start = std::make_shared<Start>(make_start(model, whole.solution));
  options.crossover = true;
  const Result warm = require_proven(model, 2, options);
  CHECK(warm.ipm_iterations < cold.ipm_iterations);
  if (world_rank() == 0) CHECK(std::ssize(warm.solution.row_basis) == model.rows());
}

// Each period's supply goes to one of several stores, which are never emptied and have a capacity.
Model stores(std::uint64_t seed, double capacity) {
  constexpr Index kPeriods = 40, kStores = 6;
  PlantedRandom random(seed);
  Model model;
  const auto balance = [](Index period, Index store) { return period * (kStores + 1) + 1 + store; };
  for (Index period = 0; period < kPeriods; ++period) {
    const double supply = 1 + random.below(5);
    const Index source = model.add_row(supply, supply);
    for (Index store = 0; store < kStores; ++store) {
      const double gift = 0.125 * random.below(2), sign = (store + seed) % 2 == 0 ? 1 : -1;
      const Index row = model.add_row(sign * gift, sign * gift);
      model.add_column(random.uniform(), 0, kInfinity,
                       std::array{Entry{source, 1}, Entry{row, -sign}});
      std::vector<Entry> stock{{row, sign}};
      if (period + 1 < kPeriods) stock.push_back({balance(period + 1, store), -sign});
      model.add_column(0.1 * random.uniform(), 0, capacity, stock);
    }
  }
  return model;
}

TEST_CASE("a stock that is carried across the border keeps its bounds and its cost") {
  const int seed = GENERATE(1, 2);
  const Model model = stores(seed, GENERATE(15.0, 26.0, kInfinity));
  const Solution whole = solve(model).solution;
  require_planted({model, whole}, seed, in_blocks());
}

// One column takes what the others leave of a supply. They cannot use more than kUsers.
TEST_CASE("a supply that cannot run out leaves the border, and one that can stays") {
  constexpr Index kUsers = 40;
  const double supply = GENERATE(0.5, 1.0, 2.0) * kUsers, sign = GENERATE(1.0, -1.0);
  PlantedRandom random(1);
  Model model;
  const Index source = model.add_row(sign * supply, sign * supply);
  const Index sink = model.add_row(-kInfinity, 1.3 * supply), budget = model.add_row(-kInfinity, 9);
  for (Index user = 0; user < kUsers; ++user) {
    model.add_column(-1 - random.uniform(), 0, 1,
                     std::array{Entry{source, sign}, Entry{sink, 2 + 3 * random.uniform()},
                                Entry{budget, random.uniform()}});
  }
  model.add_column(1, 0, kInfinity, std::array{Entry{source, sign}, Entry{sink, 1}});
  require_planted({model, solve(model).solution}, 1, in_blocks());

  Transcript transcript;
  solve(model, in_blocks(), MPI_COMM_WORLD, &transcript);
  if (world_rank() > 0 || world_size() == 1) return;
  CHECK(transcript.has(supply < kUsers ? "Presolved: 3 rows" : "Presolved: 2 rows"));
}

TEST_CASE("the distributed check rejects what the serial one does, for the same reason") {
  const int seed = GENERATE(range(0, 4));
  const auto plant = GENERATE(&planted_optimum, &planted_infeasible, &planted_unbounded);
  const auto [model, known] = plant(seed, {});
  Dealt dealt(model, seed);
  CHECK(verify_distributed(dealt.part(), dealt.dealt(known)).accepted);
  PlantedRandom random(seed);
  for (const auto field : {&Solution::value, &Solution::dual, &Solution::activity,
                           &Solution::reduced_cost, &Solution::row_ray, &Solution::column_ray}) {
    Solution changed = known;
    std::vector<double>& values = changed.*field;
    if (values.empty()) continue;
    values[random.below(static_cast<Index>(values.size()))] += 3;
    CHECK(verify_distributed(dealt.part(), dealt.dealt(changed)).reason ==
          verify(model, changed).reason);
    values.clear();
    CHECK(verify_distributed(dealt.part(), dealt.dealt(changed)).reason ==
          verify(model, changed).reason);
  }
}

TEST_CASE("a flaw in one rank's part is an error on all") {
  Dealt dealt(planted_optimum(1, {}).model, 1);
  if (world_rank() + 1 == world_size()) {
    const Entry beyond{1000, 1};
    dealt.part().add_column(0, 0, 1, {&beyond, 1}, "stray");
  }
  CHECK_THROWS_WITH(solve_distributed(dealt.part()),
                    "model: column stray refers to row 1000, which does not exist");
}

TEST_CASE("ranks that wait can ask for a stop, and learn of an error") {
  struct LastRankStops : Observer {
    bool should_stop() override { return world_rank() + 1 == world_size(); }
  } observer;
  Team team(MPI_COMM_WORLD, &observer);
  const int ranks = (world_size() + 1) / 2;
  const auto work_until_stopped = [&](Team& subteam) {
    CHECK(subteam.size() == ranks);
    while (!subteam.agreed_stop()) subteam.count_work(1);
    subteam.on_root([] { throw InputError("stopped"); });
  };
  CHECK_THROWS_AS(run_on_first(team, ranks, work_until_stopped), InputError);
}

}  // namespace
}  // namespace ritzlp::testing
