// The sections and records of MPS. A builder gives them their meaning.
#pragma once

#include <fmt/core.h>

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "io/mps/mps_lines.hpp"
#include "io/mps/mps_rules.hpp"

namespace ritzlp::mps {

enum class Layout { kFree, kFixed };
enum class Section {
  kName,
  kSense,
  kObjective,
  kRows,
  kColumns,
  kRhs,
  kRanges,
  kBounds,
  kTriangle,  // of Q
  kMatrix,    // all of Q
  kEnd,
  kNotLp
};

// How far the file has come; sections within a stage may be in any order.
enum class Stage { kRows, kColumns, kLimits };

inline std::optional<Section> section_named(std::string_view word) {
  using enum Section;
  if (is_keyword(word, "NAME")) return kName;
  if (is_any_keyword(word, {"OBJSENSE", "OBJSENS"})) return kSense;
  if (is_keyword(word, "OBJNAME")) return kObjective;
  if (is_any_keyword(word, {"ROWS", "LAZYCONS"})) return kRows;
  if (is_keyword(word, "COLUMNS")) return kColumns;
  if (is_keyword(word, "RHS")) return kRhs;
  if (is_keyword(word, "RANGES")) return kRanges;
  if (is_keyword(word, "BOUNDS")) return kBounds;
  if (is_any_keyword(word, {"QUADOBJ", "QSECTION"})) return kTriangle;
  if (is_keyword(word, "QMATRIX")) return kMatrix;
  if (is_keyword(word, "ENDATA")) return kEnd;
  if (is_any_keyword(word, {"QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS",
                            "PWLOBJ", "USERCUTS", "SCENARIOS"})) {
    return kNotLp;
  }
  return std::nullopt;
}

inline std::optional<BoundType> bound_type_named(std::string_view word) {
  // In the order of BoundType.
  constexpr std::array<std::string_view, 9> kNames = {"UP", "LO", "FX", "FR", "MI",
                                                      "PL", "BV", "LI", "UI"};
  for (std::size_t k = 0; k < kNames.size(); ++k) {
    if (is_keyword(word, kNames[k])) return static_cast<BoundType>(k);
  }
  return std::nullopt;
}

// GLPK opens each file that it writes with one comment for each of these, in this order.
inline constexpr std::array<std::string_view, 6> kGlpkLabels = {
    "Problem:", "Class:", "Rows:", "Columns:", "Non-zeros:", "Format:"};

// All that the parser remembers of the lines that it has read.
struct State {
  Section section = Section::kName;
  Stage stage = Stage::kRows;
  bool has_rows = false, has_columns = false;
  std::optional<Sense> sense;
  std::string name, rhs_set, range_set, bound_set, first_free_row;
  Word objective, maximize_comment;
  std::size_t glpk_labels = 0;  // how many of kGlpkLabels the comments have had
  Word glpk_comment;            // the first of those

  bool operator==(const State&) const = default;
};

// Gives a model, or a part of one, what the file says of it as a whole. Calls warn(comment, kind)
// for each comment that changes its meaning.
template <class Warn>
void apply_headers(const State& end, Model& model, const Warn& warn) {
  model.name = end.name;
  model.sense = end.sense.value_or(Sense::kMinimize);
  if (!end.sense && !end.maximize_comment.text.empty()) {
    model.sense = Sense::kMaximize;
    warn(end.maximize_comment, kSenseInComment);
  }
  if (end.glpk_labels == kGlpkLabels.size() && model.offset != 0) {
    model.offset = -model.offset;
    warn(end.glpk_comment, kConstantOfGlpk);
  }
}

// Passes each record to a Builder, which has the methods of MpsBuilder that take records or answer
// questions. has_row() is true of no name before the stage of the columns, and has_column() of none
// before that of the limits.
template <class Builder>
class Parser {
 public:
  // Starts at `from`, where the file's state is `state`.
  Parser(const Source& source, LineMark from, State state, Layout layout, Builder& builder,
         Warnings& warnings)
      : source_(source),
        layout_(layout),
        warnings_(warnings),
        builder_(builder),
        lines_(source, from),
        state_(std::move(state)) {
    for (MpsLine& line : ahead_) lines_.next(line);
  }

  // Reads on until a header opens a later stage. Returns false if the text ends first. Throws
  // InputError.
  bool read_stage() {
    for (const Stage stage = state_.stage; state_.stage == stage;) {
      if (!next_line()) return false;
      if (state_.section == Section::kEnd) {
        read_trailer();
      } else if (is_comment()) {
        note_comment();
      } else if (const std::optional<Section> section = header()) {
        enter(*section);
      } else {
        read_record();
      }
    }
    return true;
  }

  const State& state() const { return state_; }
  std::size_t lines_read() const { return lines_read_; }
  // The end of the line that was read last.
  LineMark line_end() const {
    return {line_.begin + rest_of_line(line_.begin).size(), line_.number};
  }

 private:
  Word keep(std::string_view word) const { return {std::string(word), line_.number}; }

  [[noreturn]] void fail(std::string_view cause) const { source_.fail(line_.begin, cause); }

  [[noreturn]] void expected(std::string_view what) const {
    const std::string_view text = rest_of_line(line_.begin);
    const bool is_last = text.data() + text.size() == source_.end();
    fail(fmt::format("expected {}, found {}{}", what, quote(trim(text)),
                     is_last ? "; the file ends here without ENDATA" : ""));
  }

  // Lines are split a few turns early, so that their rows are in the cache when they are needed.
  bool next_line() {
    MpsLine& line = ahead_[lines_read_++ % ahead_.size()];
    line_ = line;
    lines_.next(line);
    builder_.start_line(line_.number);
    if (state_.section == Section::kColumns) {
      for (int k = 1; k < line.count; k += 2) builder_.prefetch_row(line.field[k]);
    }
    return line_.count > 0;
  }

  bool is_comment() const {
    if (line_.field[0].front() != '*') return false;
    // An indented name may begin with a star.
    return !line_.is_indented() || line_.count < 3 ||
           !(builder_.has_row(line_.field[1]) || builder_.has_row(line_.field[0]));
  }

  void note_comment() {
    if (state_.stage == Stage::kRows && is_keyword(line_.field[0], "*SENSE:MAXIMIZE")) {
      state_.maximize_comment = keep(line_.field[0]);
    }
    if (!state_.has_rows && state_.glpk_labels < kGlpkLabels.size() && line_.count > 1 &&
        line_.field[1] == kGlpkLabels[state_.glpk_labels]) {
      if (state_.glpk_labels++ == 0) state_.glpk_comment = keep(trim(rest_of_line(line_.begin)));
    }
  }

  // Records may start in the first column and headers may be indented, so the shape decides.
  std::optional<Section> header() const {
    if (line_.count > 1 && line_.is_indented() && state_.section > Section::kObjective) return {};
    if (line_.count == 1 && line_.is_indented() && state_.section == Section::kObjective &&
        state_.objective.text.empty()) {
      return {};
    }
    const std::optional<Section> section = section_named(line_.field[0]);
    if (!section || line_.count == 1) return section;
    if (*section == Section::kNotLp) {
      const bool is_entry = state_.section == Section::kColumns && builder_.has_row(line_.field[1]);
      return is_entry && line_.count > 2 ? std::nullopt : section;
    }
    if (*section == Section::kTriangle && line_.count == 2) return section;
    if (*section == Section::kName) return state_.stage == Stage::kRows ? section : std::nullopt;
    return *section <= Section::kObjective && line_.count == 2 ? section : std::nullopt;
  }

  void enter(Section section) {
    const std::string_view word = line_.field[0];
    if (section == Section::kNotLp) refuse_not_lp(source_, line_.begin, "section " + quote(word));
    if (state_.section == Section::kSense && !state_.sense) expected("MIN or MAX after OBJSENSE");
    if (section == Section::kTriangle && line_.count == 2 &&
        line_.field[1] !=
            (state_.objective.text.empty() ? state_.first_free_row : state_.objective.text)) {
      refuse_not_lp(source_, line_.begin, "the quadratic row " + quote(line_.field[1]));
    }
    if (section == Section::kName) state_.name = trim(rest_of_line(word.data() + word.size()));
    if (section == Section::kSense && line_.count == 2) read_sense(line_.field[1]);
    if (section == Section::kObjective && line_.count == 2) state_.objective = keep(line_.field[1]);
    if (section >= Section::kObjective) {
      const Stage stage = section < Section::kColumns    ? Stage::kRows
                          : section == Section::kColumns ? Stage::kColumns
                                                         : Stage::kLimits;
      if (stage < state_.stage) fail(fmt::format("section {} is out of order", quote(word)));
      state_.has_rows |= section == Section::kRows;
      if (stage > Stage::kRows && !state_.has_rows) expected("section ROWS");
      state_.stage = stage;
    }
    state_.section = section;
  }

  void read_record() {
    if (state_.section == Section::kSense && line_.count == 1) return read_sense(line_.field[0]);
    if (state_.section == Section::kObjective && state_.objective.text.empty()) {
      state_.objective = keep(trim(rest_of_line(line_.begin)));
      return;
    }
    if (state_.section < Section::kRows) expected("an MPS section such as NAME or ROWS");
    if (line_.count == 1 && !line_.is_indented()) expected("a known section");
    if (layout_ == Layout::kFixed && !is_marker() && !split_by_columns(line_)) {
      fail("the line does not keep to the columns of fixed MPS");
    }
    if (line_.count == 0) return;
    if (line_.count > 2) drop_dollar_comment();
    if (state_.section == Section::kColumns) return read_entries();
    if (state_.section == Section::kRows) return read_row();
    if (state_.section == Section::kBounds) return read_bound();
    state_.section >= Section::kTriangle ? read_quadratic() : read_sides();
  }

  // After a complete record, a field that starts with $ and is no known name opens a comment.
  void drop_dollar_comment() {
    for (int k = 2; k < line_.count; ++k) {
      const std::string_view field = line_.field[k];
      if (field.front() == '$' && !builder_.has_row(field) && !builder_.has_column(field)) {
        line_.count = k;
      }
    }
  }

  void read_sense(std::string_view word) {
    const bool maximize = is_any_keyword(word, {"MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"});
    if (!maximize && !is_any_keyword(word, {"MIN", "MINIMIZE", "MINIMISE", "MINIMUM"})) {
      expected("MIN or MAX after OBJSENSE");
    }
    const Sense sense = maximize ? Sense::kMaximize : Sense::kMinimize;
    if (state_.sense.value_or(sense) != sense) fail("OBJSENSE says both MIN and MAX");
    state_.sense = sense;
  }

  void read_row() {
    const char type = to_upper(line_.field[0].front());
    // Gurobi follows each of several objectives with a priority, a weight and two tolerances.
    if (type == 'N' && line_.count == 6) {
      refuse_not_lp(source_, line_.begin, "a multi-objective row");
    }
    if (line_.count != 2 || line_.field[0].size() != 1 ||
        (type != 'E' && type != 'L' && type != 'G' && type != 'N')) {
      expected("a row type (N, E, L or G) and a name");
    }
    if (type == 'N' && state_.first_free_row.empty()) state_.first_free_row = line_.field[1];
    builder_.add_row(type, line_.field[1]);
  }

  bool is_marker() const {
    if (state_.section != Section::kColumns || line_.count < 2) return false;
    const std::string_view word = line_.field[line_.count - 2];
    return is_keyword(word, "'MARKER'") ||
           (is_any_keyword(word, {"MARKER", "\"MARKER\""}) && !builder_.has_row(word));
  }

  void read_marker() {
    const std::string_view kind = line_.field[line_.count - 1];
    const bool integer = is_any_keyword(kind, {"'INTORG'", "\"INTORG\"", "INTORG"});
    if (!integer && !is_any_keyword(kind, {"'INTEND'", "\"INTEND\"", "INTEND"})) {
      refuse_not_lp(source_, line_.begin, fmt::format("marker {}", quote(kind)));
    }
    builder_.mark(integer);
  }

  void read_entries() {
    if (is_marker()) return read_marker();
    // In fixed MPS a blank name field continues the column.
    constexpr std::ptrdiff_t kThirdField = 14;
    const bool continues = layout_ == Layout::kFixed && state_.has_columns &&
                           line_.field[0].data() - line_.begin >= kThirdField;
    const int first = continues ? 0 : 1;
    if (line_.count != first + 2 && line_.count != first + 4) {
      expected("a column name and one or two pairs of row and value");
    }
    if (!continues) builder_.select_column(line_.field[0]);
    state_.has_columns = true;
    for (int k = first; k < line_.count; k += 2) {
      builder_.add_entry(line_.field[k], line_.field[k + 1]);
    }
  }

  // Only the first named set of a section is part of the model.
  bool is_chosen_set(std::string& chosen, std::string_view name) {
    if (chosen.empty()) chosen = name;
    if (chosen == name) return true;
    warnings_.add(name.data(), name, "is not the first set of its section, so it is ignored");
    return false;
  }

  void read_sides() {
    const bool is_rhs = state_.section == Section::kRhs;
    if (line_.count < 2 || line_.count > 5) expected("a set name and one or two rows with values");
    const int first = line_.count % 2;
    if (first == 1 && !is_chosen_set(is_rhs ? state_.rhs_set : state_.range_set, line_.field[0])) {
      // A malformed record must not pass as one of another set.
      for (int k = first; k < line_.count; k += 2) {
        if (!builder_.has_row(line_.field[k])) expected("a set name and rows with values");
        read_number(source_, line_.field[k + 1]);
      }
      return;
    }
    for (int k = first; k < line_.count; k += 2) {
      builder_.set_side(!is_rhs, line_.field[k], line_.field[k + 1]);
    }
  }

  void read_bound() {
    using enum BoundType;
    const std::optional<BoundType> type = bound_type_named(line_.field[0]);
    if (!type && is_any_keyword(line_.field[0], {"SC", "SI"})) {
      refuse_not_lp(source_, line_.begin, "a semi-continuous bound (SC, SI)");
    }
    if (!type) expected("a bound type (UP, LO, FX, FR, MI, PL, BV, LI or UI)");
    const bool needs_value = type != kFr && type != kMi && type != kPl && type != kBv;
    bool has_value = line_.count == 4;
    if (line_.count == 3) {
      const bool is_number = parse_number(line_.field[2]).has_value();
      has_value = needs_value ? is_number || !builder_.has_column(line_.field[2])
                              : is_number && !builder_.has_column(line_.field[2]) &&
                                    line_.field[1] != state_.bound_set;
    }
    if (line_.count < 2 || line_.count > 4 || (needs_value && !has_value)) {
      expected("a bound type, a set name, a column and a value");
    }
    const int column = line_.count - (has_value ? 2 : 1);
    // A record that has lost its column must not make one of the set's name.
    if (column == 1 && !state_.bound_set.empty() && !builder_.has_column(line_.field[1])) {
      expected("a bound type, a set name, a column and a value");
    }
    if (column == 2 && !is_chosen_set(state_.bound_set, line_.field[1])) {
      if (!builder_.has_column(line_.field[2])) expected("a bound on a known column");
      return;
    }
    builder_.set_bound(*type, line_.field[column], has_value ? line_.field[column + 1] : "");
  }

  void read_quadratic() {
    if (line_.count != 3 && line_.count != 5) {
      expected("a column name and one or two pairs of column and value");
    }
    const PairRule rule = state_.section == Section::kMatrix ? PairRule::kTwice : PairRule::kOnce;
    for (int k = 1; k < line_.count; k += 2) {
      const double value = read_number(source_, line_.field[k + 1]);
      if (std::abs(value) >= kInfiniteFrom) fail(infinite_coefficient(line_.field[k + 1]));
      if (value != 0) builder_.add_product(line_.field[0], line_.field[k], value, rule);
    }
  }

  // Some writers put a quadratic objective after ENDATA, as if it were a second model.
  void read_trailer() {
    const std::string_view word = line_.field[0];
    if (word.front() == '*') return;
    const std::optional<Section> section = section_named(word);
    if (section && section != Section::kEnd) {
      fail(fmt::format("section {} follows ENDATA", quote(word)));
    }
    warnings_.add(line_.begin, word, "follows ENDATA, so it is ignored");
  }

  const Source& source_;
  Layout layout_;
  Warnings& warnings_;
  Builder& builder_;
  MpsLines lines_;
  MpsLine line_;
  std::array<MpsLine, 4> ahead_;
  std::size_t lines_read_ = 0;
  State state_;
};

}  // namespace ritzlp::mps
