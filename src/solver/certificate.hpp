// Auxiliary models whose optima prove a model infeasible or unbounded. Each always has an optimum.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parallel/spread_model.hpp"

namespace ritzlp {

// Minimizes the violation of the rows. Its first columns are the model's. At a positive optimum its
// duals are a Farkas ray; at zero its values are a feasible point.
Model least_violation_model(const Piece& piece);

// Improves the objective along the directions that no row or bound blocks, within a unit box.
Model steepest_ray_model(const Model& model);

// An interior point's entries are small, not zero. These clear the small ones, and return a ray
// only if it then passes the check.
std::optional<std::vector<double>> extract_farkas_ray(const Piece& piece, std::span<const double> y,
                                                      double tolerance);
std::optional<std::vector<double>> extract_column_ray(const Piece& piece, std::span<const double> x,
                                                      double tolerance);

// Collective. A line for the log: the crossed bound, or the rows that carry the ray, heaviest
// first.
std::string describe_infeasibility(const SpreadModel& spread, std::span<const double> ray);

}  // namespace ritzlp
