#include "report/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace ritzlp::report {
namespace {

std::string percent(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share < 0.1 ? 1 : 0);
}

std::string statement(const NamedLimit& member, double limit) {
  return fmt::format("{} {} {} {:.12g}", member.is_row ? "row" : "column", member.name,
                     member.is_upper ? "<=" : ">=", limit);
}

// A little beyond the value, at a number with few digits.
double rounded_outwards(const NamedLimit& move) {
  const double step = std::pow(10, std::floor(std::log10(std::abs(move.value - move.limit))) - 2);
  const double steps = move.value / step;
  return step * (move.is_upper ? std::ceil(steps) : std::floor(steps)) + 0.0;
}

template <class Entry>
std::span<const Entry> first(const std::vector<Entry>& entries, std::size_t most) {
  return std::span(entries).first(std::min(most, entries.size()));
}

Listing describe_suspects(const Result& result, std::size_t most_lines) {
  const Explanation& explanation = result.explanation;
  const bool is_ray = result.solution.status == Status::kUnbounded;
  const bool is_one = explanation.members == 1;
  Listing listing;
  if (is_ray) {
    listing.heading = fmt::format("The objective improves for ever along a ray of {} column{}",
                                  explanation.members, is_one ? "" : "s");
  } else {
    listing.heading =
        is_one ? "One limit cannot be met"
               : fmt::format("{} sides and bounds contradict each other", explanation.members);
  }
  listing.heading += is_one ? ":" : ". These have the largest share in that:";
  for (const NamedLimit& suspect : first(explanation.suspects, most_lines)) {
    listing.lines.push_back(
        {percent(suspect.share),
         is_ray ? fmt::format("column {} {}", suspect.name, suspect.is_upper ? "rises" : "falls")
                : statement(suspect, suspect.limit)});
  }
  return listing;
}

Listing describe_repair(const Explanation& explanation, std::size_t most_lines) {
  Listing listing{explanation.moves == 1
                      ? "Repair: the model is feasible once this limit has moved:"
                      : fmt::format("Repair: the model is feasible once {} limits have moved:",
                                    explanation.moves),
                  {}};
  for (const NamedLimit& move : first(explanation.repair, most_lines)) {
    const double limit = rounded_outwards(move);
    listing.lines.push_back(
        {fmt::format("{:+.3g}", limit - move.limit),
         fmt::format("{}, in place of {:.12g}", statement(move, limit), move.limit)});
  }
  if (const std::int64_t more = explanation.moves - std::ssize(listing.lines); more > 0) {
    listing.lines.push_back(
        {"", fmt::format("and {} more, which the solution's point violates", more)});
  }
  return listing;
}

}  // namespace

std::vector<Listing> describe_explanation(const Result& result, std::size_t most_lines) {
  const Explanation& explanation = result.explanation;
  if (explanation.suspects.empty()) return {};
  std::vector<Listing> listings{describe_suspects(result, most_lines)};
  if (explanation.members > std::ssize(listings.front().lines)) {
    Listing& families = listings.emplace_back(Listing{"By family of names:", {}});
    for (const NameFamily& family : first(explanation.families, most_lines)) {
      families.lines.push_back(
          {percent(family.share), fmt::format("{} ({})", family.name, family.members)});
    }
  }
  if (explanation.moves > 0) listings.push_back(describe_repair(explanation, most_lines));
  return listings;
}

Listing describe_violations(const Result& result) {
  constexpr std::size_t kMostLines = 5;
  Listing listing{result.violations.empty()
                      ? "No row or bound is violated."
                      : "These limits are violated most, in the model's own units:",
                  {}};
  for (const NamedLimit& limit : first(result.violations, kMostLines)) {
    listing.lines.push_back({fmt::format("{:.1e}", std::abs(limit.value - limit.limit)),
                             statement(limit, limit.limit)});
  }
  return listing;
}

}  // namespace ritzlp::report
