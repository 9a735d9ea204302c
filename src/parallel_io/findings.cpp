#include "parallel_io/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "comm/route.hpp"

namespace ritzlp {

Earliest::Earliest(Team& team, Moment own) {
  const std::vector<Moment> all = team.gather_all(own);
  rank = static_cast<int>(std::ranges::min_element(all) - all.begin());
  moment = all[rank];
}

void Findings::fail(Moment order, Line line, std::string_view cause) {
  fail_with_message(order, message_at(path_, line, cause));
}

void Findings::fail_with_message(Moment order, std::string message) {
  if (!is_first(order)) return;
  first_order_ = order;
  first_message_ = std::move(message);
}

bool Findings::has_fault() const { return team_.max(first_order_ == kNever ? 0 : 1) > 0; }

void Findings::refuse_if_faulty(std::optional<Line> reached) const {
  const Earliest first(team_, first_order_);
  if (first.moment == kNever) return;
  std::string message = first_message_;
  team_.broadcast(message, first.rank);
  throw Refusal{reached.value_or(line_at(first.moment)), std::move(message)};
}

Findings::Warning& Findings::of_kind(std::vector<Warning>& warnings, std::string_view kind) {
  const auto known = std::ranges::find(warnings, kind, &Warning::kind);
  return known != warnings.end() ? *known : warnings.emplace_back(Warning{std::string(kind), {}});
}

void Findings::merge(std::vector<Warning>& warnings, Warning more) {
  Warning& warning = of_kind(warnings, more.kind);
  more.count = warning.count += more.count;
  if (more.order < warning.order) warning = std::move(more);
}

void Findings::warn(Moment order, Line line, std::string_view subject, std::string_view kind) {
  Warning& warning = of_kind(warnings_, kind);
  ++warning.count;
  if (order < warning.order) warning = {warning.kind, quote(subject), order, line, warning.count};
}

void Findings::take(const Warnings& warnings, const Source& source, std::optional<Moment> origin) {
  for (const Warnings::Warning& warning : warnings.all()) {
    const Line line = source.line_of(warning.at);
    const Moment order = origin ? *origin + (warning.at - source.begin()) : first_moment(line);
    merge(warnings_,
          {std::string(warning.kind), warning.subject, order, line, warning.repeats + 1});
  }
}

std::vector<std::string> Findings::warnings() const {
  std::string own;
  for (const Warning& w : warnings_) {
    own += fmt::format("{}\n{}\n{} {} {}\n", w.kind, w.subject, w.order, w.line, w.count);
  }
  const std::vector<char> joined = join_on_all(team_, std::vector<char>(own.begin(), own.end()));
  std::istringstream text(std::string(joined.begin(), joined.end()));
  std::vector<Warning> all;
  for (Warning w; std::getline(text >> std::ws, w.kind) && std::getline(text, w.subject);) {
    text >> w.order >> w.line >> w.count;
    merge(all, w);
  }
  std::ranges::sort(all, {}, &Warning::order);
  std::vector<std::string> messages;
  messages.reserve(all.size());
  for (const Warning& w : all) {
    messages.push_back(message_at(path_, w.line, describe_warning(w.subject, w.kind, w.count - 1)));
  }
  return messages;
}

}  // namespace ritzlp
