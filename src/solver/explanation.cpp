#include "solver/infeasibility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "check/check.hpp"

namespace ritzlp {
namespace {

std::optional<std::string> describe_crossing(const SpreadModel& spread) {
  const auto first = [&](Index count, const std::vector<double>& lower,
                         const std::vector<double>& upper, const auto& subject) {
    const std::optional<Index> k =
        find_first(count, [&](Index each) { return crossed(lower[each], upper[each]); });
    return spread.first_text(
        k ? std::optional(fmt::format("{} {} and {}", subject(*k), lower[*k], upper[*k]))
          : std::nullopt);
  };
  const Model& part = spread.local().model;
  if (auto text = first(part.columns(), part.column_lower, part.column_upper, [&](Index j) {
        return fmt::format("Column {} has the bounds", spread.column_name(j));
      })) {
    return text;
  }
  return first(spread.own_rows(), part.row_lower, part.row_upper,
               [&](Index i) { return fmt::format("Row {} has the sides", spread.row_name(i)); });
}

}  // namespace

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
