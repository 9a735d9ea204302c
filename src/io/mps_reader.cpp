// The sections and records of MPS. MpsBuilder gives them their meaning.
#include <fmt/core.h>

#include <optional>

#include "io/mps_builder.hpp"
#include "io/mps_lines.hpp"
#include "io/number.hpp"
#include "io/readers.hpp"

namespace ritzlp {
namespace {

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
  kEnd,
  kNotLp
};

std::optional<Section> section_named(std::string_view word) {
  using enum Section;
  if (is_keyword(word, "NAME")) return kName;
  if (is_any_keyword(word, {"OBJSENSE", "OBJSENS"})) return kSense;
  if (is_keyword(word, "OBJNAME")) return kObjective;
  if (is_any_keyword(word, {"ROWS", "LAZYCONS"})) return kRows;
  if (is_keyword(word, "COLUMNS")) return kColumns;
  if (is_keyword(word, "RHS")) return kRhs;
  if (is_keyword(word, "RANGES")) return kRanges;
  if (is_keyword(word, "BOUNDS")) return kBounds;
  if (is_keyword(word, "ENDATA")) return kEnd;
  if (is_any_keyword(word, {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS",
                            "INDICATORS", "GENCONS", "PWLOBJ", "USERCUTS", "SCENARIOS"})) {
    return kNotLp;
  }
  return std::nullopt;
}

std::optional<BoundType> bound_type_named(std::string_view word) {
  // In the order of BoundType.
  constexpr std::array<std::string_view, 9> kNames = {"UP", "LO", "FX", "FR", "MI",
                                                      "PL", "BV", "LI", "UI"};
  for (std::size_t k = 0; k < kNames.size(); ++k) {
    if (is_keyword(word, kNames[k])) return static_cast<BoundType>(k);
  }
  return std::nullopt;
}

class MpsReader {
 public:
  MpsReader(const Source& source, Layout layout, bool relax, Warnings& warnings)
      : source_(source), layout_(layout), warnings_(warnings), builder_(source, relax, warnings) {}

  Model read() {
    for (MpsLine& line : ahead_) lines_.next(line);
    while (section_ != Section::kEnd) {
      if (!next_line()) {
        source_.fail(source_.end(), "the file ends without ENDATA; it may be cut off");
      }
      if (is_comment()) {
        note_comment();
      } else if (const std::optional<Section> section = header()) {
        enter(*section);
      } else {
        read_record();
      }
    }
    check_trailer();
    Model model = builder_.finish();
    model.name = name_;
    model.sense = decide_sense();
    return model;
  }

  std::size_t lines_read() const { return lines_read_; }

 private:
  // How far the file has come; sections within a stage may be in any order.
  enum class Stage { kRows, kColumns, kLimits };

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
    if (section_ == Section::kColumns) {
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
    if (stage_ == Stage::kRows && is_keyword(line_.field[0], "*SENSE:MAXIMIZE")) {
      maximize_comment_ = line_.field[0];
    }
  }

  // Records may start in the first column and headers may be indented, so the shape decides.
  std::optional<Section> header() const {
    if (line_.count > 1 && line_.is_indented() && section_ > Section::kObjective) return {};
    if (line_.count == 1 && line_.is_indented() && section_ == Section::kObjective &&
        objective_.empty()) {
      return {};
    }
    const std::optional<Section> section = section_named(line_.field[0]);
    if (!section || line_.count == 1) return section;
    if (*section == Section::kNotLp) {
      const bool is_entry = section_ == Section::kColumns && builder_.has_row(line_.field[1]);
      return is_entry && line_.count > 2 ? std::nullopt : section;
    }
    if (*section == Section::kName) return stage_ == Stage::kRows ? section : std::nullopt;
    return *section <= Section::kObjective && line_.count == 2 ? section : std::nullopt;
  }

  void enter(Section section) {
    const std::string_view word = line_.field[0];
    if (section == Section::kNotLp) refuse_not_lp(source_, line_.begin, "section " + quote(word));
    if (section_ == Section::kSense && !sense_) expected("MIN or MAX after OBJSENSE");
    if (section == Section::kName) name_ = trim(rest_of_line(word.data() + word.size()));
    if (section == Section::kSense && line_.count == 2) read_sense(line_.field[1]);
    if (section == Section::kObjective && line_.count == 2) objective_ = line_.field[1];
    if (section >= Section::kObjective) {
      const Stage stage = section < Section::kColumns    ? Stage::kRows
                          : section == Section::kColumns ? Stage::kColumns
                                                         : Stage::kLimits;
      if (stage < stage_) fail(fmt::format("section {} is out of order", quote(word)));
      has_rows_ |= section == Section::kRows;
      if (stage > Stage::kRows && !has_rows_) expected("section ROWS");
      if (stage_ == Stage::kRows && stage > stage_) builder_.start_columns(objective_);
      if (stage == Stage::kLimits && stage > stage_) builder_.end_columns();
      stage_ = stage;
    }
    section_ = section;
  }

  void read_record() {
    if (section_ == Section::kSense && line_.count == 1) return read_sense(line_.field[0]);
    if (section_ == Section::kObjective && objective_.empty()) {
      objective_ = trim(rest_of_line(line_.begin));
      return;
    }
    if (section_ < Section::kRows) expected("an MPS section such as NAME or ROWS");
    if (line_.count == 1 && !line_.is_indented()) expected("a known section");
    if (layout_ == Layout::kFixed && !is_marker()) split_by_columns(source_, line_);
    if (line_.count == 0) return;
    if (line_.count > 2) drop_dollar_comment();
    if (section_ == Section::kColumns) return read_entries();
    if (section_ == Section::kRows) return read_row();
    if (section_ == Section::kBounds) return read_bound();
    read_sides();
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
    if (sense_.value_or(sense) != sense) fail("OBJSENSE says both MIN and MAX");
    sense_ = sense;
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
    builder_.add_row(type, line_.field[1]);
  }

  bool is_marker() const {
    if (section_ != Section::kColumns || line_.count < 2) return false;
    const std::string_view word = line_.field[line_.count - 2];
    return is_keyword(word, "'MARKER'") ||
           (is_any_keyword(word, {"MARKER", "\"MARKER\""}) && !builder_.has_row(word));
  }

  void read_marker() {
    const std::string_view kind = line_.field[line_.count - 1];
    in_integers_ = is_any_keyword(kind, {"'INTORG'", "\"INTORG\"", "INTORG"});
    if (!in_integers_ && !is_any_keyword(kind, {"'INTEND'", "\"INTEND\"", "INTEND"})) {
      refuse_not_lp(source_, line_.begin, fmt::format("marker {}", quote(kind)));
    }
  }

  void read_entries() {
    if (is_marker()) return read_marker();
    // In fixed MPS a blank name field continues the column.
    constexpr std::ptrdiff_t kThirdField = 14;
    const bool continues = layout_ == Layout::kFixed && builder_.has_columns() &&
                           line_.field[0].data() - line_.begin >= kThirdField;
    const int first = continues ? 0 : 1;
    if (line_.count != first + 2 && line_.count != first + 4) {
      expected("a column name and one or two pairs of row and value");
    }
    if (!continues) builder_.select_column(line_.field[0], in_integers_);
    for (int k = first; k < line_.count; k += 2) {
      builder_.add_entry(line_.field[k], line_.field[k + 1]);
    }
  }

  // Only the first named set of a section is part of the model.
  bool is_chosen_set(std::string_view& chosen, std::string_view name) {
    if (chosen.empty()) chosen = name;
    if (chosen == name) return true;
    warnings_.add(name.data(), name, "is not the first set of its section, so it is ignored");
    return false;
  }

  void read_sides() {
    const bool is_rhs = section_ == Section::kRhs;
    if (line_.count < 2 || line_.count > 5) expected("a set name and one or two rows with values");
    const int first = line_.count % 2;
    if (first == 1 && !is_chosen_set(is_rhs ? rhs_set_ : range_set_, line_.field[0])) {
      // A malformed record must not pass as one of another set.
      for (int k = first; k < line_.count; k += 2) {
        if (!builder_.has_row(line_.field[k])) expected("a set name and rows with values");
        read_number(source_, line_.field[k + 1]);
      }
      return;
    }
    for (int k = first; k < line_.count; k += 2) {
      if (is_rhs) {
        builder_.set_rhs(line_.field[k], line_.field[k + 1]);
      } else {
        builder_.set_range(line_.field[k], line_.field[k + 1]);
      }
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
                                    line_.field[1] != bound_set_;
    }
    if (line_.count < 2 || line_.count > 4 || (needs_value && !has_value)) {
      expected("a bound type, a set name, a column and a value");
    }
    const int column = line_.count - (has_value ? 2 : 1);
    // A record that has lost its column must not make one of the set's name.
    if (column == 1 && !bound_set_.empty() && !builder_.has_column(line_.field[1])) {
      expected("a bound type, a set name, a column and a value");
    }
    if (column == 2 && !is_chosen_set(bound_set_, line_.field[1])) {
      if (!builder_.has_column(line_.field[2])) expected("a bound on a known column");
      return;
    }
    builder_.set_bound(*type, line_.field[column], has_value ? line_.field[column + 1] : "");
  }

  // Some writers put a quadratic objective after ENDATA, as if it were a second model.
  void check_trailer() {
    while (next_line()) {
      const std::string_view word = line_.field[0];
      if (word.front() == '*') continue;
      const std::optional<Section> section = section_named(word);
      if (section && section != Section::kEnd) {
        fail(fmt::format("section {} follows ENDATA", quote(word)));
      }
      warnings_.add(line_.begin, word, "follows ENDATA, so it is ignored");
    }
  }

  Sense decide_sense() {
    if (sense_ || maximize_comment_.empty()) return sense_.value_or(Sense::kMinimize);
    warnings_.add(maximize_comment_.data(), maximize_comment_,
                  "is how PuLP marks the sense, so the objective is maximized");
    return Sense::kMaximize;
  }

  const Source& source_;
  Layout layout_;
  Warnings& warnings_;
  MpsBuilder builder_;
  MpsLines lines_{source_};
  MpsLine line_;
  std::array<MpsLine, 4> ahead_;
  std::size_t lines_read_ = 0;
  Section section_ = Section::kName;
  Stage stage_ = Stage::kRows;
  bool has_rows_ = false, in_integers_ = false;
  std::optional<Sense> sense_;
  std::string_view name_, objective_, maximize_comment_, rhs_set_, range_set_, bound_set_;
};

}  // namespace

bool opens_like_mps(const Source& source) {
  MpsLine line;
  if (!MpsLines(source).next(line)) return false;
  const std::optional<Section> first = section_named(line.field[0]);
  return line.field[0].front() == '*' || (first && *first <= Section::kRows);
}

// Fixed MPS without spaces in its names is also free MPS. Of two failures, the one that came
// further tells which layout was meant.
Model read_mps(const Source& source, bool relax, Warnings& warnings) {
  std::string message;
  std::size_t furthest = 0;
  for (const Layout layout : {Layout::kFree, Layout::kFixed}) {
    warnings = {};
    MpsReader reader(source, layout, relax, warnings);
    try {
      return reader.read();
    } catch (const InputError& error) {
      if (reader.lines_read() <= furthest) break;
      furthest = reader.lines_read();
      message = error.what();
    }
  }
  throw InputError(message);
}

}  // namespace ritzlp
