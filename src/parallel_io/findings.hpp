// The faults and the warnings that the ranks find in a file. They find them in any order, so each
// comes with a number that tells when a single reader would have.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "comm/team.hpp"
#include "io/text/source.hpp"

namespace ritzlp {

// That number, for what a single reader finds as it reads: a line has four moments. They are for a
// column's name, for the two pairs of row and value, and for a fault that ends the parsing.
using Moment = std::int64_t;
inline constexpr Moment kMomentsALine = 4;
inline constexpr Moment kNever = std::numeric_limits<Moment>::max();
constexpr Moment first_moment(Line line) { return kMomentsALine * line; }
constexpr Moment last_moment(Line line) { return first_moment(line + 1) - 1; }
constexpr Line line_at(Moment moment) { return moment / kMomentsALine; }

// A line after all those of any file.
inline constexpr Line kPastTheEnd = Line{1} << 56;

// Thrown on all ranks at once.
struct Refusal {
  Line reached;  // how far a single reader would have come
  std::string message;
};

// Collective. The lowest of the ranks' moments, and the first rank that has it.
struct Earliest {
  Earliest(Team& team, Moment own);
  Moment moment;
  int rank;
};

class Findings {
 public:
  Findings(Team& team, std::string path) : team_(team), path_(std::move(path)) {}

  // Whether a fault at `order` would be this rank's first.
  bool is_first(Moment order) const { return order < first_order_; }
  void fail(Moment order, Line line, std::string_view cause);
  void fail(Moment moment, std::string_view cause) { fail(moment, line_at(moment), cause); }
  void fail_with_message(Moment order, std::string message);
  // Collective.
  bool has_fault() const;
  // Collective. Throws the first fault as a Refusal, if there is one. Unless `reached` is given,
  // the order of the faults must be their moments.
  void refuse_if_faulty(std::optional<Line> reached = {}) const;

  // As Warnings::add().
  void warn(Moment order, Line line, std::string_view subject, std::string_view kind);
  // Their order is that of their lines, or with an `origin`, that plus their position in the
  // source.
  void take(const Warnings& warnings, const Source& source, std::optional<Moment> origin = {});
  // Collective.
  std::vector<std::string> warnings() const;

 private:
  struct Warning {
    std::string kind, subject;  // the subject is quoted
    Moment order = kNever;
    Line line = 0;
    std::size_t count = 0;
  };
  static Warning& of_kind(std::vector<Warning>& warnings, std::string_view kind);
  static void merge(std::vector<Warning>& warnings, Warning more);

  Team& team_;
  std::string path_;
  Moment first_order_ = kNever;
  std::string first_message_;
  std::vector<Warning> warnings_;
};

}  // namespace ritzlp
