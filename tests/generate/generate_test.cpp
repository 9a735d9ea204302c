#include "generate/generate.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "generate/energy_system.hpp"
#include "model/matrix.hpp"
#include "ritzlp/error.hpp"
#include "support/catch.hpp"

namespace ritzlp {
namespace {

// FNV-1a over every number of the model, a word at a time.
std::uint64_t fingerprint(const Model& model) {
  std::uint64_t hash = 0xCBF29CE484222325;
  const auto add = [&hash](const auto& values) {
    for (const auto value : values) {
      hash = (hash ^ std::rotl(std::bit_cast<std::uint64_t>(static_cast<double>(value)), 32)) *
             0x100000001B3;
    }
  };
  add(model.matrix.start);
  add(model.matrix.index);
  for (const auto* values : {&model.matrix.value, &model.cost, &model.column_lower,
                             &model.column_upper, &model.row_lower, &model.row_upper}) {
    add(*values);
  }
  return hash;
}

bool is_feasible(const Model& model, const std::vector<double>& x) {
  const std::vector<double> activity = multiply(model.matrix, x);
  for (Index i = 0; i < model.rows(); ++i) {
    if (activity[i] < model.row_lower[i] || activity[i] > model.row_upper[i]) return false;
  }
  for (Index j = 0; j < model.columns(); ++j) {
    if (x[j] < model.column_lower[j] || x[j] > model.column_upper[j]) return false;
  }
  return true;
}

// The rows that hold a single one, as bounds too.
Model with_bounds(Model model) {
  const SparseMatrix rows = transpose(model.matrix);
  for (Index i = 0; i < model.rows(); ++i) {
    if (rows.length(i) != 1 || rows.value[rows.start[i]] != 1) continue;
    const Index j = rows.index[rows.start[i]];
    model.column_lower[j] = std::max(model.column_lower[j], model.row_lower[i]);
    model.column_upper[j] = std::min(model.column_upper[j], model.row_upper[i]);
  }
  return model;
}

TEST_CASE("a generated model is valid, of the size asked for, and bounded") {
  const Family family = GENERATE(Family::kKen, Family::kPds, Family::kEnergy);
  for (std::int64_t size = kMinGeneratedNonzeros; size < 300'000; size += size / 8) {
    for (std::uint64_t seed = 0; seed < (size < 30'000 ? 20 : 1); ++seed) {
      CAPTURE(family, size, seed);
      const Model model = generate(family, size, seed);
      validate(model);
      CHECK(std::abs(model.matrix.nonzeros() - size) <= size / 50);
      Index unbounded = 0;
      const Model bounded = with_bounds(model);
      for (Index j = 0; j < model.columns(); ++j) {
        unbounded += (model.cost[j] > 0 && std::isinf(bounded.column_lower[j])) ||
                     (model.cost[j] < 0 && std::isinf(bounded.column_upper[j]));
      }
      CHECK(unbounded == 0);
    }
  }
}

TEST_CASE("a seed gives one model on every platform") {
  CHECK(fingerprint(generate(Family::kKen, 30'000, 1)) == 0x206ED567561E5766U);
  CHECK(fingerprint(generate(Family::kPds, 30'000, 1)) == 0x87BBC6DA2A8A5277U);
  CHECK(fingerprint(generate(Family::kEnergy, 30'000, 1)) == 0x15ED034ABD6773BBU);
  for (const Family family : {Family::kKen, Family::kPds, Family::kEnergy}) {
    CHECK(fingerprint(generate(family, 30'000, 1)) != fingerprint(generate(family, 30'000, 2)));
  }
}

TEST_CASE("pds: leaving every patient behind is feasible") {
  const Model model = generate(Family::kPds, GENERATE(1'000, 9'000, 100'000), 3);
  const double penalty = *std::max_element(model.cost.begin(), model.cost.end());
  std::vector<double> x(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.cost[j] == penalty) x[j] = model.row_upper[model.matrix.index[model.matrix.start[j]]];
  }
  CHECK(is_feasible(model, x));
}

TEST_CASE("energy: shedding all demand is feasible") {
  const std::int64_t size = GENERATE(1'000, 9'000, 200'000);
  const Model model = with_bounds(generate(Family::kEnergy, size, 3));
  CHECK(model.matrix.nonzeros() == size);
  std::vector<double> x(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    const Index row = model.matrix.index[model.matrix.start[j + 1] - 1];
    const bool sheds = model.matrix.length(j) == 3 && model.column_upper[j] == model.row_lower[row];
    x[j] = sheds ? model.column_upper[j] : std::max(0.0, model.column_lower[j]);
  }
  CHECK(is_feasible(model, x));
}

TEST_CASE("energy: capacities link all hours, and the emission cap all gas plants") {
  constexpr Index kNodes = 7, kLines = 8, kHours = 533;
  const Model model = generate(Family::kEnergy, 200'000, 1);
  Index linking = 0;
  for (Index j = 0; j < model.columns(); ++j) linking += model.matrix.length(j) > 6;
  CHECK(model.column_lower[0] == -kInfinity);
  CHECK(linking == 7 * kNodes + kLines);
  CHECK(model.matrix.length(0) == kHours + 1);
  CHECK(transpose(model.matrix).length(model.rows() - 1) == kNodes * kHours);
}

TEST_CASE("energy: the voltage drops around each loop of the grid cancel") {
  for (Index nodes = 4; nodes < 60; ++nodes) {
    CAPTURE(nodes);
    const PowerGrid grid(nodes);
    std::vector<Index> drop(grid.loops()), sides(grid.loops());
    for (Index k = 0; k < grid.lines(); ++k) {
      const PowerGrid::Line line = grid.line(k);
      REQUIRE(line.to < nodes);
      CHECK(grid.x(line.to) - grid.x(line.from) + grid.y(line.to) - grid.y(line.from) == 1);
      for (const auto& [loop, sign] : {std::pair(line.loop_along, 1), {line.loop_against, -1}}) {
        if (loop == PowerGrid::kNone) continue;
        drop.at(loop) += sign * (line.to * line.to * line.to - line.from * line.from * line.from);
        ++sides.at(loop);
      }
    }
    CHECK(drop == std::vector<Index>(grid.loops(), 0));
    CHECK(sides == std::vector<Index>(grid.loops(), 4));
  }
}

TEST_CASE("energy: a year's wind, sun and demand are those of a temperate country") {
  constexpr Index kNodes = 9, kHours = 8760;
  const EnergySystem system(PowerGrid(kNodes), kHours, GENERATE(1, 2));
  double wind = 0, sun = 0, demand = 0;
  for (Index node = 0; node < kNodes; ++node) {
    for (Index hour = 0; hour < kHours; ++hour) {
      wind += system.wind(node, hour);
      sun += system.sun(node, hour);
      demand += system.demand_kw(node, hour) / 1000.0 / system.mean_demand_mw(node);
    }
  }
  CHECK(wind / kNodes / kHours / EnergySystem::kWhole == Approx(0.25).margin(0.07));
  CHECK(sun / kNodes / kHours / EnergySystem::kWhole == Approx(0.12).margin(0.03));
  CHECK(demand / kNodes / kHours == Approx(1).margin(0.02));
}

TEST_CASE("the families have the proportions of the public models") {
  const auto check = [](Family family, Index rows, Index columns, Offset nonzeros) {
    const Model model = generate(family, nonzeros, 1);
    CHECK(model.rows() == Approx(rows).epsilon(0.1));
    CHECK(model.columns() == Approx(columns).epsilon(0.1));
  };
  check(Family::kKen, 28'632, 42'659, 97'246);    // ken-13
  check(Family::kPds, 33'874, 105'728, 230'200);  // pds-20
}

TEST_CASE("a size out of range is refused") {
  CHECK_THROWS_AS(generate(Family::kKen, kMinGeneratedNonzeros - 1, 1), InputError);
  CHECK_THROWS_AS(generate(Family::kPds, kMaxGeneratedNonzeros + 1, 1), InputError);
}

}  // namespace
}  // namespace ritzlp
