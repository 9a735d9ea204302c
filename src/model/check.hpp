// The measures behind every verdict, taken on the user's model. docs/verification.md states them.
//
// Each violation is relative to the terms that meet in it, not to the largest number in the model.
// A piece that is checked shares rows, but no columns.
#pragma once

#include <span>
#include <vector>

#include "model/piece.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// cost' x.
double linear_cost(const Piece& piece, std::span<const double> x);

// Fills activity, reduced_cost and objective from value and dual.
void complete(const Piece& piece, Solution& solution);

// The largest relative violation of a row or a bound by x.
double primal_violation(const Piece& piece, std::span<const double> x);

// Above 1 if x violates a row by far more than rounding, in the model's own units. Large sides let
// such a point pass the check, though the model may be infeasible.
double suspect_violation(const Piece& piece, std::span<const double> x, double tolerance);

Verdict check_optimal(const Piece& piece, std::span<const double> x, std::span<const double> y,
                      double tolerance);

// Accepts any y if has_crossed_bounds().
Verdict check_farkas(const Piece& piece, std::span<const double> y, double tolerance);

// The direction alone; unboundedness also needs a feasible point.
Verdict check_ray(const Piece& piece, std::span<const double> direction, double tolerance);

// What verify() does.
Verdict check_solution(const Piece& piece, const Solution& solution, double tolerance);

// True if no finite number lies between the two.
inline bool crossed(double lower, double upper) {
  return lower > upper || lower == kInfinity || upper == -kInfinity;
}

// True if the bounds of a column or the sides of a row are crossed.
bool has_crossed_bounds(const Piece& piece);

// The point of `model` that the first entries of x make, within its bounds.
std::vector<double> clip(const Model& model, std::span<const double> x);

inline double sense_sign(const Model& model) { return model.sense == Sense::kMaximize ? -1 : 1; }

}  // namespace ritzlp
