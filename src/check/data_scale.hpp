// The sizes of a model's numbers: which are usual, which are outsized, and which are noise.
//
// The check takes its floors from the usual sizes, so that it means the same in small units. The
// solver first leaves out what is outsized or noise. All of it rests on maxima and counts, and so
// is the same on any number of ranks.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/local_model.hpp"

namespace ritzlp {

// Divides magnitudes into the ordinary and the outsized, which are huge and stand far above all
// ordinary ones. Every call but is_outsized() is collective.
class OutsizedCut {
 public:
  OutsizedCut() = default;
  // Sizes up to `known_ordinary` are ordinary whatever the others are.
  OutsizedCut(std::vector<double> sizes, double known_ordinary, const Peers& peers);

  bool is_outsized(double size) const { return size > ordinary_ && std::isfinite(size); }
  // The least outsized size, or infinity.
  double least() const { return least_; }
  // Takes that one for ordinary, and with it all that lie near it.
  void raise(const Peers& peers) { extend(least_, peers); }

 private:
  void extend(double from, const Peers& peers);

  std::vector<double> huge_;
  double ordinary_ = kInfinity, least_ = kInfinity;
};

class DataScale {
 public:
  // Collective.
  explicit DataScale(const LocalModel& local);

  // An entry that only rounding has kept from being zero, such as sin(pi).
  bool is_noise(double entry) const { return std::abs(entry) <= noise_; }

  // The median size of the sides or of the bounds, and of the costs, if that is under one.
  double value_unit() const { return value_unit_; }
  double cost_unit() const { return cost_unit_; }

  // The largest entry of a row or a column; one if it has nothing but noise.
  double row_entry(Index i) const { return row_entry_[i]; }
  double column_entry(const SparseMatrix& a, Index j) const;

  // A side or a cost is large only as far as the entries of its line do not account for it.
  double side_size(Index i, double side) const {
    return std::abs(side) / std::max(1.0, row_entry_[i]);
  }
  double cost_size(const Model& model, Index j) const {
    return std::abs(model.cost[j]) / std::max(1.0, column_entry(model.matrix, j));
  }
  // Of the bounds and the side_size() of the sides. None that keeps a point from zero is outsized.
  const OutsizedCut& limits() const { return limits_; }
  // Of the cost_size() of the columns that are not fixed.
  const OutsizedCut& costs() const { return costs_; }

  // Of those that are not outsized.
  double largest_cost() const { return largest_cost_; }
  double largest_limit() const { return largest_limit_; }
  // The largest bound or side_size() that keeps every feasible point from zero.
  double forced_magnitude() const { return forced_; }

 private:
  void measure_entries(const LocalModel& local);
  void measure_limits(const LocalModel& local);
  void measure_costs(const LocalModel& local);

  double noise_ = 0, value_unit_ = 1, cost_unit_ = 1;
  double largest_cost_ = 0, largest_limit_ = 0, forced_ = 0;
  std::vector<double> row_entry_;
  OutsizedCut limits_, costs_;
};

inline bool is_fixed(const Model& model, Index j) {
  return model.column_lower[j] == model.column_upper[j];
}

}  // namespace ritzlp
