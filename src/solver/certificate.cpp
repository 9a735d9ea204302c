#include "solver/certificate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "model/check.hpp"

namespace ritzlp {
namespace {

std::optional<std::vector<double>> clean(
    const Peers& peers, std::vector<double> ray,
    const std::function<bool(std::span<const double>)>& passes) {
  double largest = 0;
  for (const double value : ray) largest = std::max(largest, std::abs(value));
  largest = peers.max(largest);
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

std::optional<std::string> describe_crossing(const SpreadModel& spread) {
  const auto first = [&](const std::vector<double>& lower, const std::vector<double>& upper,
                         const auto& subject) {
    const std::optional<Index> k = find_first(static_cast<Index>(lower.size()), [&](Index each) {
      return crossed(lower[each], upper[each]);
    });
    return spread.first_text(
        k ? std::optional(fmt::format("{} {} and {}", subject(*k), lower[*k], upper[*k]))
          : std::nullopt);
  };
  const Model& part = spread.part();
  if (auto text = first(part.column_lower, part.column_upper, [&](Index j) {
        return fmt::format("Column {} has the bounds", spread.column_name(j));
      })) {
    return text;
  }
  return first(part.row_lower, part.row_upper,
               [&](Index i) { return fmt::format("Row {} has the sides", spread.row_name(i)); });
}

}  // namespace

Model least_violation_model(const Piece& piece) {
  const Model& model = piece.model;
  Model relaxed;
  relaxed.matrix = model.matrix;
  relaxed.cost.assign(model.columns(), 0.0);
  relaxed.column_lower = model.column_lower;
  relaxed.column_upper = model.column_upper;
  relaxed.row_lower = model.row_lower;
  relaxed.row_upper = model.row_upper;
  for (Index i = 0; i < model.rows(); ++i) {
    if (!piece.peers.owns_row(i)) continue;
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

std::optional<std::vector<double>> extract_farkas_ray(const Piece& piece, std::span<const double> y,
                                                      double tolerance) {
  const Model& model = piece.model;
  std::vector<double> ray(y.begin(), y.end());
  for (Index i = 0; i < model.rows(); ++i) {
    if (std::isinf(ray[i] > 0 ? model.row_lower[i] : model.row_upper[i])) ray[i] = 0;
  }
  return clean(piece.peers, std::move(ray), [&](std::span<const double> trial) {
    return check_farkas(piece, trial, tolerance).accepted;
  });
}

std::optional<std::vector<double>> extract_column_ray(const Piece& piece, std::span<const double> x,
                                                      double tolerance) {
  const Model& model = piece.model;
  std::vector<double> ray(x.begin(), x.end());
  for (Index j = 0; j < model.columns(); ++j) {
    if (std::isfinite(ray[j] > 0 ? model.column_upper[j] : model.column_lower[j])) ray[j] = 0;
  }
  return clean(piece.peers, std::move(ray), [&](std::span<const double> trial) {
    return check_ray(piece, trial, tolerance).accepted;
  });
}

std::string describe_infeasibility(const SpreadModel& spread, std::span<const double> ray) {
  if (std::optional<std::string> text = describe_crossing(spread)) return *text;
  constexpr std::size_t kMostNamed = 20;
  struct Carrier {
    double weight;
    int rank;
    Index row;
  };
  const auto keep_heaviest = [](std::vector<Carrier>& rows) {
    std::ranges::stable_sort(rows, std::greater(), &Carrier::weight);
    if (rows.size() > kMostNamed) rows.resize(kMostNamed);
  };
  Team& team = spread.team();
  std::vector<Carrier> rows;
  for (Index i = 0; i < spread.own_rows(); ++i) {
    if (ray[i] != 0) rows.push_back({std::abs(ray[i]), team.rank(), i});
  }
  const auto count = static_cast<std::size_t>(spread.sum(static_cast<double>(rows.size())));
  keep_heaviest(rows);
  rows = join_on_all(team, rows);
  keep_heaviest(rows);
  std::string text = fmt::format("Rows that carry the certificate ({}):", count);
  for (const Carrier& carrier : rows) {
    std::string name = carrier.rank == team.rank() ? spread.row_name(carrier.row) : "";
    team.broadcast(name, carrier.rank);
    text += " " + name;
  }
  if (count > kMostNamed) text += fmt::format(" and {} more", count - kMostNamed);
  return text;
}

}  // namespace ritzlp
