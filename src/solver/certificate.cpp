#include "solver/certificate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "model/check.hpp"

namespace ritzlp {
namespace {

std::optional<std::vector<double>> clean(
    std::vector<double> ray, const std::function<bool(std::span<const double>)>& passes) {
  double largest = 0;
  for (const double value : ray) largest = std::max(largest, std::abs(value));
  if (largest == 0 || !std::isfinite(largest)) return std::nullopt;
  // The sparsest ray that holds says the most.
  for (int digits = 2; digits <= 17; ++digits) {
    const double least = largest * std::pow(10, -digits);
    std::vector<double> trial(ray.size());
    for (std::size_t k = 0; k < ray.size(); ++k) {
      trial[k] = std::abs(ray[k]) >= least ? ray[k] / largest : 0;
    }
    if (passes(trial)) return trial;
  }
  return std::nullopt;
}

}  // namespace

Model least_violation_model(const Model& model) {
  Model relaxed;
  relaxed.matrix = model.matrix;
  relaxed.cost.assign(model.columns(), 0.0);
  relaxed.column_lower = model.column_lower;
  relaxed.column_upper = model.column_upper;
  relaxed.row_lower = model.row_lower;
  relaxed.row_upper = model.row_upper;
  for (Index i = 0; i < model.rows(); ++i) {
    const Entry up{i, 1}, down{i, -1};
    if (std::isfinite(model.row_lower[i])) relaxed.add_column(1, 0, kInfinity, {&up, 1});
    if (std::isfinite(model.row_upper[i])) relaxed.add_column(1, 0, kInfinity, {&down, 1});
  }
  return relaxed;
}

Model steepest_ray_model(const Model& model) {
  Model cone;
  cone.sense = model.sense;
  cone.matrix = model.matrix;
  cone.cost = model.cost;
  for (Index j = 0; j < model.columns(); ++j) {
    cone.column_lower.push_back(std::isfinite(model.column_lower[j]) ? 0 : -1);
    cone.column_upper.push_back(std::isfinite(model.column_upper[j]) ? 0 : 1);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    cone.row_lower.push_back(std::isfinite(model.row_lower[i]) ? 0 : -kInfinity);
    cone.row_upper.push_back(std::isfinite(model.row_upper[i]) ? 0 : kInfinity);
  }
  return cone;
}

std::optional<std::vector<double>> extract_farkas_ray(const Model& model, std::span<const double> y,
                                                      double tolerance) {
  std::vector<double> ray(y.begin(), y.end());
  for (Index i = 0; i < model.rows(); ++i) {
    if (std::isinf(ray[i] > 0 ? model.row_lower[i] : model.row_upper[i])) ray[i] = 0;
  }
  return clean(std::move(ray), [&](std::span<const double> trial) {
    return check_farkas(model, trial, tolerance).accepted;
  });
}

std::optional<std::vector<double>> extract_column_ray(const Model& model, std::span<const double> x,
                                                      double tolerance) {
  std::vector<double> ray(x.begin(), x.end());
  for (Index j = 0; j < model.columns(); ++j) {
    if (std::isfinite(ray[j] > 0 ? model.column_upper[j] : model.column_lower[j])) ray[j] = 0;
  }
  return clean(std::move(ray), [&](std::span<const double> trial) {
    return check_ray(model, trial, tolerance).accepted;
  });
}

std::string describe_infeasibility(const Model& model, std::span<const double> ray) {
  constexpr std::size_t kMostNamed = 20;
  for (Index j = 0; j < model.columns(); ++j) {
    if (crossed(model.column_lower[j], model.column_upper[j])) {
      return fmt::format("Column {} has the bounds {} and {}", model.column_name(j),
                         model.column_lower[j], model.column_upper[j]);
    }
  }
  std::vector<Index> rows;
  for (Index i = 0; i < model.rows(); ++i) {
    if (crossed(model.row_lower[i], model.row_upper[i])) {
      return fmt::format("Row {} has the sides {} and {}", model.row_name(i), model.row_lower[i],
                         model.row_upper[i]);
    }
    if (ray[i] != 0) rows.push_back(i);
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [&](Index a, Index b) { return std::abs(ray[a]) > std::abs(ray[b]); });
  std::string text = fmt::format("Rows that carry the certificate ({}):", rows.size());
  for (std::size_t k = 0; k < std::min(rows.size(), kMostNamed); ++k) {
    text += fmt::format(" {}", model.row_name(rows[k]));
  }
  if (rows.size() > kMostNamed) text += fmt::format(" and {} more", rows.size() - kMostNamed);
  return text;
}

}  // namespace ritzlp
