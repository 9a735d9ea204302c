#include "solver/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "comm/packing.hpp"
#include "explain/elastic.hpp"
#include "explain/listing.hpp"

namespace ritzlp {
namespace {

// A repair by one limit need not be the least. One by several must be, for most to stay put.
constexpr double kGapOfOneMove = 0.1;

Listed listed(Team& team, const Model& part, const Solution& solution) {
  const PartLayout layout = PartLayout::of(team, part);
  return {part, solution, static_cast<Index>(layout.rows.begin(team.rank())),
          static_cast<Index>(layout.columns.begin(team.rank()))};
}

// The values of a point that violates only the limits which the elastic model lets move.
std::optional<std::vector<double>> solve_elastic(Search& search, const ElasticModel& elastic,
                                                 bool is_one_move) {
  const Checker& users = search.users_found().checker();
  Incumbent found(users.with(elastic.model()));
  const double gap = is_one_move ? kGapOfOneMove : 0;
  if (is_one_move) {
    search.solve_with_moved_side(
        elastic.moving_rows(users.local().peers), gap, [&](std::span<const double> values) {
          return found.offer_feasible(elastic.point(users.local(), values));
        });
  }
  const auto test_values = [&](std::span<const double> x) { return found.offer_feasible(x); };
  const auto test_ray = [&](const PrimalDual& far_out, Ray ray) {
    if (ray == Ray::kOfRows) found.offer_row_ray(far_out.y);
    return found.status().has_value();
  };
  if (!found.feasible_point()) search.solve_aside(elastic.model(), gap, test_values, test_ray);
  const std::optional<std::vector<double>>& point = found.feasible_point();
  return point ? std::optional(elastic.values(*point)) : std::nullopt;
}

std::optional<std::vector<double>> find_repair(Search& search, const Shares& shares,
                                               std::span<const double> y) {
  using enum ElasticModel::Reach;
  if (!(shares.margin > 0)) return std::nullopt;
  Team& team = search.spread().team();
  try {
    for (const auto reach : {kFirst, kLeaders, kAllRows}) {
      team.say(reach == kFirst ? "Infeasible; looking for a repair by one limit (see --no-explain)"
               : reach == kLeaders ? "Looking for a repair by the limits with the largest shares"
                                   : "Looking for a repair in which any side may move");
      const ElasticModel elastic(search.users_found().checker(), shares, y, reach);
      if (auto values = solve_elastic(search, elastic, reach == kFirst)) return values;
    }
  } catch (const Stopped&) {
    // The verdict stands.
  }
  team.say("No repair was found");
  return std::nullopt;
}

// Calls visit(field) for the fields of each entry of each list, and resize(list) before them.
void for_each_field(Explanation& explanation, const auto& resize, const auto& visit) {
  visit(explanation.members, explanation.moves);
  for (auto* limits : {&explanation.suspects, &explanation.repair}) {
    for (NamedLimit& each : resize(*limits)) {
      visit(each.name, each.index, each.is_row, each.is_upper, each.limit, each.value, each.share);
    }
  }
  for (NameFamily& each : resize(explanation.families)) visit(each.name, each.members, each.share);
}

void pack(std::string& bytes, const std::string& text) { pack_text(bytes, text); }
void pack(std::string& bytes, const auto& value) { pack_value(bytes, value); }
void unpack(std::string_view& bytes, std::string& text) { text = unpack_text(bytes); }
template <class T>
void unpack(std::string_view& bytes, T& value) {
  value = unpack_value<T>(bytes);
}

}  // namespace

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

Explanation explain(Search& search, Solution& solution) {
  const SpreadModel& spread = search.spread();
  const Checker& checker = search.users_found().checker();
  Team& team = spread.team();
  const Listed own = listed(team, spread.part(), solution);
  if (solution.status == Status::kUnbounded) {
    return join_on_all(team,
                       list_proof(own, shares_of_column_ray(checker.local(), solution.column_ray)));
  }
  const Shares shares = shares_of_row_ray(checker, solution.row_ray);
  Explanation moves;
  if (auto values = find_repair(search, shares, solution.row_ray)) {
    solution.value = std::move(*values);
    complete(checker.local(), solution);
    const std::vector<Sum> rows = checker.local().activities(solution.value);
    moves = list_violations(
        own, [&](bool is_row, Index k) { return is_row ? checker.row_allowance(k, rows[k]) : 0; });
  }
  Explanation explanation = list_proof(own, shares);
  explanation.moves = moves.moves;
  explanation.repair = std::move(moves.repair);
  return join_on_all(team, explanation);
}

std::vector<NamedLimit> largest_violations(Team& team, const Model& part,
                                           const Solution& solution) {
  const auto none = [](bool, Index) { return 0.0; };
  return join_on_all(team, list_violations(listed(team, part, solution), none)).repair;
}

Explanation join_on_all(Team& team, const Explanation& own) {
  std::string bytes;
  Explanation sent = own;
  const auto pack_size = [&](auto& list) -> auto& {
    pack(bytes, list.size());
    return list;
  };
  for_each_field(sent, pack_size, [&](const auto&... fields) { (pack(bytes, fields), ...); });
  const std::vector<char> all = join_on_all(team, std::vector(bytes.begin(), bytes.end()));
  std::string_view rest(all.data(), all.size());
  const auto unpack_size = [&](auto& list) -> auto& {
    list.resize(unpack_value<std::size_t>(rest));
    return list;
  };
  std::vector<Explanation> parts(team.size());
  for (Explanation& part : parts) {
    for_each_field(part, unpack_size, [&](auto&... fields) { (unpack(rest, fields), ...); });
  }
  return join(parts);
}

}  // namespace ritzlp
