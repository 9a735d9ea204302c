// Seeded models with a few outsized or vanishing numbers, or in odd units.
#pragma once

#include <utility>

#include "support/known.hpp"
#include "support/rewrites.hpp"

namespace ritzlp::testing {

inline double power_of_ten(int least, int most, PlantedRandom& random) {
  return std::pow(10.0, least + random.below(most - least + 1));
}

// Of ten seeds, two give an infeasible model and one an unbounded one, as far as `last` allows.
inline Planted plant(std::uint64_t seed, Status last) {
  const auto rows = static_cast<Index>(10 + seed % 7 * 15);
  const PlantedShape shape{rows, rows * 3 / 2, 5, seed % 3 == 0 ? 0.3 : 0};
  if (last >= Status::kInfeasible && seed % 5 == 4) return planted_infeasible(seed, shape);
  if (last >= Status::kUnbounded && seed % 10 == 3) return planted_unbounded(seed, shape);
  return planted_optimum(seed, shape);
}

// The planted answer, with its objective in this unit.
inline Known as_known(Planted planted, double unit = 1) {
  Known known = with_optimum(std::move(planted.model), unit * planted.solution.objective, unit);
  known.status = planted.solution.status;
  return known;
}

// Lets `add` append entries to the rows, which it gets as the columns of the transpose.
template <class Add>
void extend_rows(Model& model, const Add& add) {
  const SparseMatrix old_rows = transpose(model.matrix);
  SparseMatrix rows;
  for (Index i = 0; i < old_rows.columns(); ++i) {
    add(i, rows);
    copy_column(old_rows, i, rows);
  }
  rows.rows = static_cast<Index>(model.cost.size());
  model.matrix = transpose(rows);
}

inline void append_row(Model& model, double lower, const std::vector<Entry>& terms, double upper) {
  SparseMatrix rows = transpose(model.matrix);
  for (const auto& [j, value] : terms) rows.push(j, value);
  rows.end_column();
  model.add_row(lower, upper);
  model.matrix = transpose(rows);
}

inline Known noisy(std::uint64_t seed) {
  PlantedRandom random(~seed);
  Planted planted = plant(seed, Status::kUnbounded);
  scatter_noise(power_of_ten(-19, -15, random), planted.model, random);
  return as_known(std::move(planted));
}

// Further columns, which may outnumber the others, at costs from 1e15 to 1e30. Those from 1e20 on
// cannot mend an infeasible model.
inline Known forbidden(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const double price = power_of_ten(15, 30, random);
  Planted planted = plant(seed, price >= 1e20 ? Status::kUnbounded : Status::kOptimal);
  Model& model = planted.model;
  for (Index k = 1 + random.below(3 * model.columns()); k > 0; --k) {
    const Index i = random.below(model.rows() - 1);
    const std::vector<Entry> entries{{i, random.sign()},
                                     {i + 1 + random.below(model.rows() - i - 1), 1}};
    model.add_column(sense_sign(model) * price, 0, random.chance(0.5) ? 1 : kInfinity, entries);
  }
  return as_known(std::move(planted));
}

// Missing bounds, and often missing sides, are written as 1e11 to 1e19. In each sixth model one
// more column does go all the way to such a bound.
inline Known far_limits(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const double far = power_of_ten(11, 19, random);
  Planted planted = plant(seed, Status::kInfeasible);
  Model& model = planted.model;
  if (seed % 6 == 0) {
    std::vector<Entry> entries;
    for (Index i = 0; i < model.rows() && planted.solution.status == Status::kOptimal; ++i) {
      if (planted.solution.dual[i] == 0 && std::isinf(model.row_upper[i]))
        entries.push_back({i, 1});
    }
    model.add_column(-sense_sign(model), 0, kInfinity, entries);
    planted.solution.objective -= sense_sign(model) * far;
  } else if (random.chance(0.5)) {
    for (double& side : model.row_lower) side = std::max(side, -far);
    for (double& side : model.row_upper) side = std::min(side, far);
  }
  write_infinity_as(far, model);
  return as_known(std::move(planted));
}

inline Known infinite_limits(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const double far = power_of_ten(20, 30, random);
  Planted planted = plant(seed, Status::kUnbounded);
  for (auto* limits : all_limits(planted.model)) {
    for (double& limit : *limits) limit = std::clamp(limit, -far, far);
  }
  return as_known(std::move(planted));
}

// Every side may be missed at a price of 1e9 to 1e14. In each third model one has to be: it asks
// for more of some columns than their bounds allow.
inline Known penalties(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const double price = power_of_ten(9, 14, random);
  Planted planted = plant(seed, Status::kOptimal);
  Model& model = planted.model;
  if (seed % 3 == 1) {
    std::vector<Entry> terms;
    double most = 0;
    for (Index j = 0; j < model.columns() && terms.size() < 4; ++j) {
      const double value = planted.solution.value[j];
      if (value != model.column_lower[j] && value != model.column_upper[j]) continue;
      terms.push_back({j, value == model.column_upper[j] ? 1.0 : -1.0});
      most += terms.back().value * value;
    }
    const double shortfall = random.positive();
    append_row(model, most + shortfall, terms, kInfinity);
    planted.solution.objective += sense_sign(model) * price * shortfall;
  }
  add_slacks(price, model);
  return as_known(std::move(planted));
}

// Some rows hold only if a switch is on, with M from 1e6 to 1e14. The switches are fixed, forced on
// by a row, or paid for being on.
inline Known switched_rows(std::uint64_t seed, PlantedRandom& random) {
  const Index how = random.below(3);
  const double big = power_of_ten(6, how == 2 ? 9 : 14, random);
  Planted planted = plant(seed, how == 2 ? Status::kOptimal : Status::kInfeasible);
  Model& model = planted.model;
  const Vector costs = model.cost;
  const double objective = planted.solution.objective - model.offset;
  std::vector<Entry> switches;
  extend_rows(model, [&](Index i, SparseMatrix& rows) {
    const bool has_upper = std::isfinite(model.row_upper[i]);
    if (has_upper == std::isfinite(model.row_lower[i]) || random.chance(0.3)) return;
    const double entry = has_upper ? big : -big;
    (has_upper ? model.row_upper : model.row_lower)[i] += entry;
    switches.push_back({static_cast<Index>(model.cost.size()), 1});
    rows.push(switches.back().row, entry);
    model.cost.push_back(how == 2 ? -10 * big * sense_sign(model) : 0);
    model.column_lower.push_back(how == 0 ? 1 : 0);
    model.column_upper.push_back(1);
  });
  const auto count = static_cast<double>(switches.size());
  if (how == 1) append_row(model, count, switches, count);
  if (how == 2) {
    planted.solution.objective -= 10 * big * sense_sign(model) * count;
    return as_known(std::move(planted));
  }
  planted.solution.objective = objective;
  Known known = as_known(std::move(planted));
  known.judged_costs = costs;
  return known;
}

// Jobs of which no two may overlap, with a switch for the order of each pair. The switches of a
// chain of jobs are fixed; the others, being relaxed, bind nothing.
inline Known either_or(PlantedRandom& random) {
  const double big = power_of_ten(6, 14, random);
  const Index jobs = 3 + random.below(8), chain = random.below(jobs);
  Model model;
  Vector length;
  double objective = 0, free_from = 0;
  for (Index j = 0; j < jobs; ++j) {
    const double release = random.below(20), weight = 1 + random.below(4);
    const double start = j < chain ? std::max(release, free_from) : release;
    free_from = start + length.emplace_back(1 + random.below(6));
    objective += weight * start;
    model.add_column(weight, release, kInfinity, {});
  }
  for (Index late = 0; late < jobs; ++late) {
    for (Index early = 0; early < late; ++early) {
      const Index order = model.add_column(0, late < chain ? 1 : 0, 1, {});
      append_row(model, -kInfinity, {{early, 1}, {late, -1}, {order, big}}, big - length[early]);
      append_row(model, -kInfinity, {{late, 1}, {early, -1}, {order, -big}}, -length[late]);
    }
  }
  return with_optimum(std::move(model), objective);
}

// Columns may leave their lower bounds only as far as M times a switch allows, which has a cost.
inline Known fixed_charges(std::uint64_t seed, PlantedRandom& random) {
  const double big = power_of_ten(10, 14, random);
  Planted planted = plant(seed, Status::kInfeasible);
  Model& model = planted.model;
  std::vector<Entry> switches;
  for (Index j = model.columns() - 1; j >= 0; --j) {
    if (std::isinf(model.column_lower[j]) || random.chance(0.5)) continue;
    switches.push_back({model.add_column(sense_sign(model) * random.positive(), 0, 1, {}), 1});
    append_row(model, -kInfinity, {{j, 1}, {switches.back().row, -big}}, model.column_lower[j]);
  }
  append_row(model, -kInfinity, switches, 2);
  return as_known(std::move(planted));
}

inline Known big_m(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const Index form = random.below(4);
  return form == 0   ? either_or(random)
         : form == 1 ? fixed_charges(seed, random)
                     : switched_rows(seed, random);
}

// A median regression on times since 1970, in seconds or milliseconds. The points lie in fours
// around one time, two above the line and two below it, which makes that line optimal.
inline Known regression(PlantedRandom& random) {
  const double second = random.chance(0.5) ? 1 : 1000, step = power_of_ten(2, 5, random);
  const double slope = random.nonzero() / 16;
  Model model;
  std::vector<Entry> ones, times;
  double objective = 0;
  const auto observe = [&](double at, double error) {
    const double value = 50 + slope * at + error;
    const Index i = model.add_row(value, value);
    ones.push_back({i, 1});
    times.push_back({i, second * (1.7e9 + step * at)});
    for (const Entry entry : {Entry{i, 1}, Entry{i, -1}}) {
      model.add_column(0.5, 0, kInfinity, {&entry, 1});
    }
    objective += std::abs(error) / 2;
  };
  for (const double at : {3.0, 90.0}) observe(at, 0);
  for (Index k = 5 + random.below(20); k > 0; --k) {
    const double middle = random.below(100);
    for (const double side : {1.0, -1.0}) {
      const double apart = 1 + random.below(20);
      for (const double at : {middle - apart, middle + apart})
        observe(at, side * random.positive());
    }
  }
  model.add_column(0, -kInfinity, kInfinity, ones);
  model.add_column(0, -kInfinity, kInfinity, times);
  return with_optimum(std::move(model), objective);
}

// A planted model in which some columns without a cost are times, in seconds since 1970.
inline Known shifted_columns(std::uint64_t seed) {
  const double epoch = 1.7e9;
  Planted planted = plant(seed, Status::kInfeasible);
  Model& model = planted.model;
  for (Index j = 0; j < model.columns(); ++j) {
    if (model.cost[j] != 0 && planted.solution.status == Status::kOptimal) continue;
    model.column_lower[j] += epoch;
    model.column_upper[j] += epoch;
    add_column_to(model.matrix, j, epoch, model.row_lower.data());
    add_column_to(model.matrix, j, epoch, model.row_upper.data());
  }
  return as_known(std::move(planted));
}

// Jobs that follow some earlier ones, and pay for being late. Each is best begun as soon as it can
// be. Times are in seconds or milliseconds since 1970.
inline Known tardiness(PlantedRandom& random) {
  const double epoch = random.chance(0.5) ? 1.7e9 : 1.7e12;
  Model model;
  Vector end, length;
  double objective = 0;
  for (Index job = 0, jobs = 5 + random.below(40); job < jobs; ++job) {
    double start = epoch + random.below(1000);
    const double weight = random.positive(), due = start + random.below(2000);
    const Index begin = model.add_column(0, start, kInfinity, {});
    const Index late = model.add_column(weight, 0, kInfinity, {});
    for (Index before = 0; before < job; ++before) {
      if (!random.chance(3.0 / job)) continue;
      append_row(model, length[before], {{begin, 1}, {2 * before, -1}}, kInfinity);
      start = std::max(start, end[before]);
    }
    end.push_back(start + length.emplace_back(1 + random.below(300)));
    append_row(model, -kInfinity, {{begin, 1}, {late, -1}}, due - length.back());
    objective += weight * std::max(0.0, end.back() - due);
  }
  return with_optimum(std::move(model), objective);
}

inline Known timestamps(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const Index form = random.below(4);
  return form == 0 ? tardiness(random) : form == 1 ? shifted_columns(seed) : regression(random);
}

// A dispatch in two meshed zones, in which some lines have reactances of 1e-9 to 1e-7. Only the tie
// between the zones is congested, so each zone has one price. Flows are columns, or only angles
// are.
inline Known tiny_reactances(std::uint64_t seed) {
  PlantedRandom random(~seed);
  const Index zone = 4 + random.below(20), buses = 2 * zone;
  const double tie = 20;
  Model model;
  double objective = 0;
  for (Index bus = 0; bus < buses; ++bus) {
    const double load = 30 + random.below(100), price = bus < zone ? 30 : 60;
    const Entry here{model.add_row(load, load), 1};
    // The first bus of a zone sets its price, and the others have cheaper or dearer plants.
    const double output = load + (bus == 0 ? tie : bus == zone ? -tie : 0);
    const Index next = bus + 1 < (bus < zone ? zone : buses) ? bus + 1 : bus + 1 - zone;
    const double cost = bus % zone == 0 ? price : price - 4 * random.positive();
    const Entry there{next, 1};
    model.add_column(cost, 0, bus % zone == 0 ? 2 * output : output, {&there, 1});
    model.add_column(price + 4 * random.positive(), 0, 100, {&here, 1});
    objective += cost * output;
  }
  const bool has_flows = random.chance(0.5);
  std::vector<Vector> angles(buses);  // dense columns
  const auto add_line = [&](Index from, Index to, double limit) {
    const double reactance = random.chance(0.15) ? power_of_ten(-9, -7, random) : 0.01;
    const double susceptance = std::round(random.positive() / reactance);
    const Index row = has_flows ? model.add_row(0, 0) : model.add_row(-limit, limit);
    if (has_flows) {
      model.add_column(0, -limit, limit, std::vector<Entry>{{from, -1}, {to, 1}, {row, -1}});
    }
    for (const auto& [bus, value] : {Entry{from, susceptance}, Entry{to, -susceptance}}) {
      angles[bus].resize(model.rows());
      angles[bus][row] = value;
      if (has_flows) continue;
      angles[bus][from] -= value;
      angles[bus][to] += value;
    }
  };
  add_line(random.below(zone), zone + random.below(zone), tie);
  for (Index bus = 0; bus < buses; ++bus) {
    const Index first = bus - bus % zone;
    for (int line = 0; line < 2 && bus > first; ++line) {
      add_line(first + random.below(bus - first), bus, 150.0 * buses);
    }
  }
  for (Index bus = 0; bus < buses; ++bus) {
    for (Index i = 0; i < std::ssize(angles[bus]); ++i) {
      if (angles[bus][i] != 0) model.matrix.push(i, angles[bus][i]);
    }
    model.add_column(0, bus == 0 ? 0 : -kInfinity, bus == 0 ? 0 : kInfinity, {});
  }
  return with_optimum(std::move(model), objective);
}

// The objective gets 1e8 to 1e14 more: as a constant, from a fixed column, from one that a row
// fixes, or from one that stays at its lower bound.
inline Known huge_constant(std::uint64_t seed) {
  PlantedRandom random(~seed);
  Planted planted = plant(seed, Status::kOptimal);
  Model& model = planted.model;
  const Vector costs = model.cost;
  const double constant = sense_sign(model) * power_of_ten(8, 14, random);
  planted.solution.objective -= model.offset;
  const Index how = random.below(4);
  if (how == 0) model.offset = random.sign() * constant;
  if (how == 1 || how == 3) model.add_column(constant, 1, how, {});
  if (how == 2) append_row(model, 1, {{model.add_column(constant, 0, kInfinity, {}), 1}}, 1);
  Known known = as_known(std::move(planted));
  known.judged_costs = costs;
  return known;
}

// The costs, the limits or both are in units of 1e-4 to 1e-10.
inline Known small_units(std::uint64_t seed) {
  PlantedRandom random(~seed);
  Planted planted = plant(seed, Status::kUnbounded);
  const Index how = random.below(3);
  const double cost_unit = how == 0 ? 1 : power_of_ten(-10, -4, random);
  const double limit_unit = how == 1 ? 1 : power_of_ten(-10, -4, random);
  multiply_costs(cost_unit, planted.model);
  multiply_limits(limit_unit, planted.model);
  return as_known(std::move(planted), cost_unit * limit_unit);
}

}  // namespace ritzlp::testing
