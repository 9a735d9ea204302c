// Seeded models whose data are rounded, very large, or short by a little.
#pragma once

#include <fmt/core.h>

#include <string>
#include <utility>

#include "support/known.hpp"

namespace ritzlp::testing {

inline Vector shares(Index count, PlantedRandom& random) {
  Vector parts(count);
  double total = 0;
  for (double& part : parts) total += part = 0.02 + random.uniform();
  for (double& part : parts) part /= total;
  return parts;
}

// Balances of a Markov decision process, or shares of a blend, and then their total. The first
// columns are an optimal basis of the unrounded model. Read exactly, the rounded one has a further
// equation, which can only raise the optimum or, above the tolerance, leave no point.
inline Known rounded(std::uint64_t seed) {
  PlantedRandom random(seed);
  const bool markov = seed % 2 == 0;
  const int digits = 7 + random.below(4);
  const Index parts = 3 + random.below(seed % 5 == 0 ? 25 : 5),
              columns = parts * (2 + random.below(3));
  const auto round = [digits](double value) {
    return std::stod(fmt::format("{:.{}g}", value, digits));
  };
  std::vector<Vector> a;
  for (Index j = 0; j < columns; ++j) {
    a.push_back(shares(parts, random));
    // Each basic ingredient of a blend is rich in one part, which keeps the basis well conditioned.
    for (double& entry : a[j]) entry *= markov ? -1 : j < parts ? 0.5 : 1;
    a[j][j % parts] += markov ? 1 : j < parts ? 0.5 : 0;
    a[j].push_back(1);
  }
  Vector x = shares(parts, random), sides(parts + 1, 0.0);
  for (int step = 0; markov && step < 300; ++step) {
    const Vector last = x;
    for (Index j = 0; j < parts; ++j) {
      for (Index i = 0; i < parts; ++i) x[i] -= a[j][i] * last[j];
    }
  }
  const double total = markov ? 1 : 100;
  for (Index j = 0; !markov && j < parts; ++j) {
    for (Index i = 0; i < parts; ++i) sides[i] += a[j][i] * x[j] * total;
  }
  sides.back() = total;

  Known known{{}, Status::kOptimal, 0, kInfinity, digits < 9};
  Vector y;
  for (const double side : sides) {
    known.model.add_row(round(side), round(side));
    known.least += side * y.emplace_back(1 + 4 * random.uniform());
  }
  for (Index j = 0; j < columns; ++j) {
    double cost = j < parts ? 0 : random.positive();
    for (Index i = 0; i <= parts; ++i) {
      cost += a[j][i] * y[i];
      known.model.matrix.push(i, round(a[j][i]));
    }
    known.model.add_column(cost, 0, kInfinity, {});
  }
  known.least *= 1 - 1e-5;
  return known;
}

// Wealth that is split between two investments in each period, from 1 to between 1e11 and 1e16.
inline Known compound_growth(PlantedRandom& random) {
  const double goal = std::pow(10.0, 11 + 5 * random.uniform());
  const bool equations = random.chance(0.5);
  Model model;
  model.sense = Sense::kMaximize;
  double wealth = 1;
  for (Index row = model.add_row(equations ? 1 : -kInfinity, 1); wealth < goal; ++row) {
    model.add_row(equations ? 0 : -kInfinity, 0);
    const double best = 1.5 + random.below(1500) / 1000.0,
                 other = best * (0.5 + 0.4 * random.uniform());
    for (const double rate : {best, other}) {
      model.add_column(0, 0, kInfinity, std::vector<Entry>{{row, 1}, {row + 1, -rate}});
    }
    // Part of the wealth may be kept for two periods, at a loss, so that presolve cannot finish.
    if (row > 0) model.add_column(0, 0, kInfinity, std::vector<Entry>{{row - 1, 1}, {row + 1, -2}});
    wealth *= best;
  }
  model.add_column(1, 0, kInfinity, std::vector<Entry>{{model.rows() - 1, 1}});
  if (equations || random.chance(0.5)) return with_optimum(std::move(model), wealth);
  // Its dual: the least price that the first unit can have, where the values grow backwards in
  // time.
  Model dual;
  dual.matrix = transpose(model.matrix);
  dual.cost = model.row_upper;
  dual.column_lower.assign(model.rows(), 0);
  dual.column_upper.assign(model.rows(), kInfinity);
  dual.row_lower = model.cost;
  dual.row_upper.assign(model.columns(), kInfinity);
  return with_optimum(std::move(dual), wealth);
}

// Compound growth; a planted model in tiny units; or one whose large total cost is a row.
inline Known large(std::uint64_t seed) {
  PlantedRandom random(seed);
  if (seed % 3 == 0) return compound_growth(random);
  auto [model, optimum] = planted_optimum(seed, {.structure = 0, .degeneracy = 0});
  const bool cost_row = seed % 3 == 1;
  const double unit = std::pow(10.0, (cost_row ? 5 : 11) + random.below(4));
  for (Vector* limits :
       {&model.row_lower, &model.row_upper, &model.column_lower, &model.column_upper}) {
    for (double& limit : *limits) limit *= unit;
  }
  const double objective = unit * (optimum.objective - std::exchange(model.offset, 0));
  if (!cost_row) return with_optimum(std::move(model), objective);

  constexpr double kPrice = 1234567;
  SparseMatrix rows = transpose(model.matrix);
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.cost[j] != 0) rows.push(j, kPrice * std::exchange(model.cost[j], 0));
  }
  rows.end_column();
  const Entry total{model.add_row(0, 0), -1};
  model.matrix = transpose(rows);
  model.add_column(1, -kInfinity, kInfinity, {&total, 1});
  return with_optimum(std::move(model), kPrice * objective);
}

// A transport of up to 100 times 10^digits a route, whose supply is short by 1, or in each fourth
// just enough.
inline Known short_by_one(std::uint64_t seed, int digits) {
  PlantedRandom random(seed);
  const Index plants = 2 + random.below(5), markets = 2 + random.below(5);
  const double unit = std::pow(10.0, digits + random.below(2));
  const bool equations = random.chance(0.3);
  Model model;
  for (Index i = 0; i < plants + markets; ++i) model.add_row(i < plants ? -kInfinity : 0, 0);
  Vector price(model.rows());
  for (Index i = 0; i < model.rows(); ++i) price[i] = (i < plants ? -1 : 1) * random.positive();
  double objective = 0;
  for (Index plant = 0; plant < plants; ++plant) {
    for (Index market = plants; market < plants + markets; ++market) {
      const bool used = plant == 0 || market == plants || random.chance(0.3);
      const double flow = used ? unit * (1 + random.below(10)) : 0;
      const double cost = 4 + price[plant] + price[market] + (used ? 0 : random.positive());
      model.row_upper[plant] += flow;
      model.row_lower[market] += flow;
      objective += cost * flow;
      model.add_column(cost, 0, kInfinity, std::vector<Entry>{{plant, 1}, {market, 1}});
    }
  }
  const bool is_short = seed % 4 != 0;
  if (is_short) model.row_lower[plants + random.below(markets)] += 1;
  for (Index market = plants; market < plants + markets; ++market) {
    model.row_upper[market] = equations ? model.row_lower[market] : kInfinity;
  }
  return is_short ? Known{std::move(model), Status::kInfeasible}
                  : with_optimum(std::move(model), objective);
}

}  // namespace ritzlp::testing
