// The grammar of CPLEX LP.
//
// The parser goes in small steps, such as one term or one bound, and all that it remembers between
// two of them is a State. So it can stop at the end of a piece of the text, even inside a sum, and
// another parser can go on from there.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/lp/lp_sections.hpp"
#include "io/text/source.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp::lp {

// Takes what the parser finds, in the file's order. Names are views into the Source, so that each
// also tells where a fault is.
class Sink {
 public:
  virtual ~Sink() = default;

  // Adds to the objective, or to the row that is open. Repeated terms add up.
  virtual void add_term(std::string_view column, double coefficient) = 0;
  // Adds half of this term to the objective. The two columns may be one.
  virtual void add_product(std::string_view one, std::string_view other, double coefficient) = 0;
  virtual void end_objective() = 0;
  // `name` is empty, but still in its place, for a row without one.
  virtual void open_row(std::string_view name) = 0;
  virtual void end_row(double lower, double upper) = 0;
  // Something can reach the bound.
  virtual void set_bound(std::string_view column, bool is_lower, double value) = 0;
  virtual void declare_integer(std::string_view column, bool binary) = 0;
  // May come more than once for a section.
  virtual void end_section() {}
};

inline bool is_unreachable(double lower, double upper) {
  return lower == kInfinity || upper == -kInfinity;
}
inline constexpr std::string_view kUnreachableRow =
    "the row has an infinite side that nothing can reach";

struct Limits {
  std::optional<double> lower, upper;
};

enum class Phase { kStart, kFirstTerm, kAfterTerm, kBetweenStatements, kDone };

struct State {
  Phase phase = Phase::kStart;
  Section section = Section::kMinimize;
  bool on_title_line = true, has_warned_of_constant = false;
  Sense sense = Sense::kMinimize;
  double offset = 0;   // of the objective, so far
  double bracket = 0;  // inside the objective's [ ] / 2, the sign before it
  // Of the row that is open: the limit to the left of its terms, and the sum of its constants.
  Limits limits;
  double constant = 0;
  // The columns so far whose names could also open a section, each followed by a blank.
  std::string keyword_columns;
  // How a section that is no part of an LP was opened, and where.
  std::string title;
  Line title_line = 0;
};

// Where a step begins.
struct Mark {
  const char* at;
  bool starts_line;
};

// Thrown where the fault of a piece can be named only from the whole text.
struct NeedsWholeText {};

// Parses from `from` on, and brings `state` up to date. If `is_piece`, more text follows, and the
// result is the first step that needs it. Throws InputError.
Mark parse(const Source& source, Mark from, bool is_piece, bool relax, State& state, Sink& sink,
           Warnings& warnings);

}  // namespace ritzlp::lp
