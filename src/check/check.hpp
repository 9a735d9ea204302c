// The measures behind every verdict, taken on the user's model. docs/verification.md states them.
//
// Each violation is relative to the terms that meet in it, not to the largest number in the model.
// Sums and products are taken in twice the precision, so the verdict does not depend on their
// order. A part that is checked shares rows, but no columns.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "check/data_scale.hpp"
#include "model/local_model.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

struct RayVerdict : Verdict {
  // The ray's margin is more than the tolerance would let a point or its duals make up for.
  // Otherwise the model may have this ray and an optimum that passes the check as well.
  bool is_clear = false;
};

// Every call but the accessors is collective. It refers to the part's model and peers.
class Checker {
 public:
  Checker(const LocalModel& local, double tolerance);
  // For a model with the same rows and the same units.
  Checker with(const Model& other) const { return {local_.with(other), tolerance_, scale_}; }

  const LocalModel& local() const { return local_; }
  const DataScale& scale() const { return *scale_; }
  double tolerance() const { return tolerance_; }

  Verdict feasible(std::span<const double> x) const;
  Verdict optimal(std::span<const double> x, std::span<const double> y) const;
  // Accepts any y if has_crossed_bounds().
  RayVerdict row_ray(std::span<const double> y) const;
  // The direction alone; unboundedness also needs a feasible point.
  RayVerdict column_ray(std::span<const double> direction) const;
  // What verify() does.
  Verdict solution(const Solution& claim) const;

  // Not collective. About the violation that row i may have at this activity.
  double row_allowance(Index i, const Sum& activity) const;
  // The part of the objective that no point changes: its offset and the fixed columns.
  double constant() const;
  // What the gap at x is relative to.
  double objective_scale(std::span<const double> x) const;

 private:
  Checker(const LocalModel& local, double tolerance, std::shared_ptr<const DataScale> scale)
      : local_(local), tolerance_(tolerance), scale_(std::move(scale)) {}

  LocalModel local_;
  double tolerance_;
  std::shared_ptr<const DataScale> scale_;
};

// Fills activity, reduced_cost and objective from value and dual.
void complete(const LocalModel& local, Solution& solution);

// True if no finite number lies between the two.
inline bool crossed(double lower, double upper) {
  return lower > upper || lower == kInfinity || upper == -kInfinity;
}

// True if the bounds of a column or the sides of a row are crossed.
bool has_crossed_bounds(const LocalModel& local);

// The point of `model` that the first entries of x make, within its bounds.
std::vector<double> clip(const Model& model, std::span<const double> x);

// Whether a dual points to a side which its row lacks. The second sets all such duals to zero.
bool is_sideless(const Model& model, Index i, double dual);
void clear_sideless(const Model& model, std::span<double> y);

// Whether there are `size` values, and all are finite.
bool all_finite(std::span<const double> values, Index size);

inline double sense_sign(const Model& model) { return model.sense == Sense::kMaximize ? -1 : 1; }

}  // namespace ritzlp
