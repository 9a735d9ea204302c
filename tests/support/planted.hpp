// Seeded random LPs whose answer is known, because the model is built around it.
//
//   const auto [model, solution] = testing::planted_optimum(seed, {.rows = 40, .columns = 60});
//
// verify(model, solution) accepts each solution. An optimum need not be unique, so compare
// objectives. A seed gives the same model with every compiler.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "check/check.hpp"
#include "model/matrix.hpp"
#include "ritzlp/solution.hpp"
#include "support/planted_random.hpp"

namespace ritzlp::testing {

struct PlantedShape {
  Index rows = 20, columns = 30;
  Index row_length = 5;  // on average, of the rows without structure
  // The share of rows and columns that are empty, singletons, doubletons, forcing, or multiples of
  // others. Above zero, there are also explicit zeros, free rows and fixed columns.
  double structure = 0.3;
  double degeneracy = 0.2;  // the share of active bounds with a zero multiplier
  // Rows and columns are multiplied by up to 10 to the power of plus or minus this. At zero all
  // data are exact in binary.
  double scaling = 0;
  bool free_columns = true;
};

struct Planted {
  Model model;
  Solution solution;
};

class Planter {
 public:
  Planter(std::uint64_t seed, const PlantedShape& shape) : random_(seed), shape_(shape) {
    for (Index j = 0; j < shape.columns; ++j) {
      x_.push_back(random_.chance(0.4) ? 0 : random_.nonzero());
      column_place_.push_back(draw_place());
    }
    draw_matrix();
  }

  Planted optimum() {
    plant_optimum();
    return finish(Status::kOptimal);
  }

  // The duals prove that no point does better than reach the active sides. One of those moves on.
  Planted infeasible() {
    const Index moved = random_.below(shape_.rows);
    plant_rows(moved);
    for (Index j = 0; j < shape_.columns; ++j) {
      const double pull = column_dot(model_.matrix, j, y_.data());
      if (pull != 0) column_place_[j] = pull > 0 ? Place::kUpper : Place::kLower;
      plant_column(j);
    }
    const double shift = std::copysign(random_.positive(), y_[moved]);
    model_.row_lower[moved] += shift;
    model_.row_upper[moved] += shift;
    return finish(Status::kInfeasible);
  }

  // Whatever would stop a random direction is removed, and the cost is tilted along it.
  Planted unbounded() {
    plant_optimum();
    const Index tilted = random_.below(shape_.columns);
    ray_.assign(shape_.columns, 0);
    double slope = 0;
    for (Index j = 0; j < shape_.columns; ++j) {
      if (j != tilted && random_.chance(0.7)) continue;
      const bool falls =
          shape_.free_columns ? random_.chance(0.5) : std::isinf(model_.column_lower[j]);
      ray_[j] = falls ? -1 : 1;
      unblock(ray_[j], model_.column_lower[j], model_.column_upper[j]);
      slope += model_.cost[j] * ray_[j];
    }
    model_.cost[tilted] -= (slope + random_.positive()) * ray_[tilted];
    const std::vector<double> change = multiply(model_.matrix, ray_);
    for (Index i = 0; i < shape_.rows; ++i) {
      unblock(change[i], model_.row_lower[i], model_.row_upper[i]);
    }
    return finish(Status::kUnbounded);
  }

 private:
  // Where the planted point lies between two bounds or sides.
  enum class Place { kInside, kLower, kUpper, kFixed };

  struct Term {
    Index column;
    double value;
  };

  Place draw_place() {
    if (random_.chance(0.5)) return Place::kInside;
    if (random_.chance(shape_.structure / 4)) return Place::kFixed;
    return random_.chance(0.7) ? Place::kLower : Place::kUpper;
  }

  std::vector<Term> draw_terms(Index length, Index columns) {
    std::vector<Term> terms;
    for (Index k = 0; k < length && columns > 0; ++k) {
      const Index j = random_.below(columns);
      if (std::none_of(terms.begin(), terms.end(), [&](Term t) { return t.column == j; })) {
        terms.push_back({j, random_.chance(shape_.structure / 20) ? 0 : random_.nonzero()});
      }
    }
    return terms;
  }

  // Appends a row over the first `columns` columns.
  void draw_row(std::vector<std::vector<Term>>& rows, Index columns) {
    enum Kind { kEmpty, kSingleton, kDoubleton, kForcing, kMultiple, kPlain };
    const Index kind = random_.chance(shape_.structure) ? random_.below(kPlain) : Index{kPlain};
    Place place = random_.chance(0.4) ? Place::kFixed : draw_place();
    const Index length = kind <= kDoubleton ? kind : 2 + random_.below(2 * shape_.row_length - 3);
    std::vector<Term> terms = draw_terms(length, columns);
    if (kind == kForcing) {
      place = Place::kUpper;
      std::erase_if(terms, [&](Term t) { return column_place_[t.column] == Place::kInside; });
      for (Term& t : terms) {
        t.value = std::copysign(t.value, column_place_[t.column] == Place::kUpper ? -1 : 1);
      }
    } else if (kind == kMultiple && !rows.empty()) {
      terms = rows[random_.below(static_cast<Index>(rows.size()))];
      const double factor = random_.nonzero();
      for (Term& t : terms) t.value *= factor;
    }
    rows.push_back(std::move(terms));
    row_place_.push_back(place);
  }

  void draw_matrix() {
    const auto plain = static_cast<Index>(std::ceil(shape_.columns * (1 - shape_.structure)));
    std::vector<std::vector<Term>> rows;
    std::vector<std::vector<Entry>> columns(shape_.columns);
    for (Index i = 0; i < shape_.rows; ++i) {
      draw_row(rows, plain);
      for (const Term& t : rows[i]) columns[t.column].push_back({i, t.value});
    }
    for (Index j = plain; j < shape_.columns && shape_.rows > 0; ++j) {
      const double factor = random_.nonzero();
      if (j > 0 && random_.chance(0.4)) {
        columns[j] = columns[random_.below(j)];
        for (Entry& entry : columns[j]) entry.value *= factor;
      } else if (random_.chance(0.9)) {
        columns[j].push_back({random_.below(shape_.rows), factor});
      }
    }
    model_.matrix.rows = shape_.rows;
    for (const std::vector<Entry>& column : columns) {
      for (const Entry& entry : column) model_.matrix.push(entry.row, entry.value);
      model_.matrix.end_column();
    }
  }

  // Appends bounds around `value`, and returns a multiplier that suits its place among them.
  double surround(double value, Place place, bool may_be_free, std::vector<double>& lower,
                  std::vector<double>& upper) {
    double below = random_.chance(0.3) ? kInfinity : random_.positive();
    double above = random_.chance(0.6) ? kInfinity : random_.positive();
    if (place == Place::kLower || place == Place::kFixed) below = 0;
    if (place == Place::kUpper || place == Place::kFixed) above = 0;
    if (!may_be_free && std::isinf(below) && std::isinf(above)) below = random_.positive();
    lower.push_back(value - below);
    upper.push_back(value + above);
    if (place == Place::kInside || random_.chance(shape_.degeneracy)) return 0;
    if (place == Place::kFixed) return random_.nonzero();
    return place == Place::kLower ? random_.positive() : -random_.positive();
  }

  // Row `priced`, if there is one, gets a dual that is not zero.
  void plant_rows(Index priced) {
    const std::vector<double> activity = multiply(model_.matrix, x_);
    for (Index i = 0; i < shape_.rows; ++i) {
      if (i == priced && row_place_[i] == Place::kInside) row_place_[i] = Place::kLower;
      y_.push_back(surround(activity[i], row_place_[i], shape_.structure > 0, model_.row_lower,
                            model_.row_upper));
      if (i == priced && y_[i] == 0) y_[i] = row_place_[i] == Place::kUpper ? -1 : 1;
    }
  }

  void plant_column(Index j) {
    const double reduced_cost = surround(x_[j], column_place_[j], shape_.free_columns,
                                         model_.column_lower, model_.column_upper);
    model_.cost.push_back(reduced_cost + column_dot(model_.matrix, j, y_.data()));
  }

  void plant_optimum() {
    plant_rows(-1);
    for (Index j = 0; j < shape_.columns; ++j) plant_column(j);
  }

  static void unblock(double change, double& lower, double& upper) {
    if (change > 0) upper = kInfinity;
    if (change < 0) lower = -kInfinity;
  }

  double draw_scale() { return std::pow(10.0, shape_.scaling * (2 * random_.uniform() - 1)); }

  void rescale() {
    std::vector<double> row_scale;
    for (Index i = 0; i < shape_.rows; ++i) {
      const double scale = row_scale.emplace_back(draw_scale());
      model_.row_lower[i] *= scale;
      model_.row_upper[i] *= scale;
      y_[i] /= scale;
    }
    SparseMatrix& a = model_.matrix;
    for (Index j = 0; j < shape_.columns; ++j) {
      const double scale = draw_scale();
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p)
        a.value[p] *= row_scale[a.index[p]] * scale;
      model_.cost[j] *= scale;
      model_.column_lower[j] /= scale;
      model_.column_upper[j] /= scale;
      x_[j] /= scale;
      if (!ray_.empty()) ray_[j] /= scale;
    }
  }

  Planted finish(Status status) {
    rescale();
    Solution solution;
    solution.status = status;
    if (status == Status::kInfeasible) solution.row_ray = y_;
    model_.offset = random_.nonzero();
    if (random_.chance(0.3)) {
      model_.sense = Sense::kMaximize;
      for (double& cost : model_.cost) cost = -cost;
      for (double& dual : y_) dual = -dual;
    }
    if (status != Status::kInfeasible) {
      solution.value = x_;
      solution.dual = y_;
      solution.column_ray = ray_;
      complete(model_, solution);
    }
    return {std::move(model_), std::move(solution)};
  }

  PlantedRandom random_;
  PlantedShape shape_;
  Model model_;
  std::vector<double> x_, y_, ray_;
  std::vector<Place> column_place_, row_place_;
};

inline Planted planted_optimum(std::uint64_t seed, const PlantedShape& shape = {}) {
  return Planter(seed, shape).optimum();
}

// Needs a row. No bounds are crossed.
inline Planted planted_infeasible(std::uint64_t seed, const PlantedShape& shape = {}) {
  return Planter(seed, shape).infeasible();
}

// Needs a column.
inline Planted planted_unbounded(std::uint64_t seed, const PlantedShape& shape = {}) {
  return Planter(seed, shape).unbounded();
}

}  // namespace ritzlp::testing
