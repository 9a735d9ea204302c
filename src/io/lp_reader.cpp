// The grammar of CPLEX LP. LpBuilder collects the model.
#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "io/lp_builder.hpp"
#include "io/lp_lexer.hpp"
#include "io/number.hpp"
#include "io/readers.hpp"

namespace ritzlp {
namespace {

enum class Section { kMinimize, kMaximize, kRows, kBounds, kGenerals, kBinaries, kNotLp, kEnd };

struct Header {
  Section section;
  int tokens;
};

// The section that the lexer's next words spell, wherever they stand.
std::optional<Header> header_words(const LpLexer& lexer) {
  using enum Section;
  const std::string_view word = lexer.token().text;
  const auto is = [word](std::initializer_list<std::string_view> keywords) {
    return is_any_keyword(word, keywords);
  };
  const auto is_pair = [&](std::string_view first, std::string_view second) {
    return is_keyword(word, first) && is_keyword(lexer.peek().text, second);
  };
  if (is({"MIN", "MINIMIZE", "MINIMISE", "MINIMUM"})) return {{kMinimize, 1}};
  if (is({"MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"})) return {{kMaximize, 1}};
  if (is({"ST", "ST.", "S.T.", "S.T"})) return {{kRows, 1}};
  if (is_pair("SUBJECT", "TO") || is_pair("SUCH", "THAT") || is_pair("LAZY", "CONSTRAINTS")) {
    return {{kRows, 2}};
  }
  if (is_pair("GENERAL", "CONSTRAINTS") || is_pair("USER", "CUTS")) return {{kNotLp, 2}};
  if (is({"BOUND", "BOUNDS"})) return {{kBounds, 1}};
  if (is({"GEN", "GENERAL", "GENERALS", "INT", "INTEGER", "INTEGERS"})) return {{kGenerals, 1}};
  if (is({"BIN", "BINARY", "BINARIES"})) return {{kBinaries, 1}};
  if (is_keyword(word, "SEMI") && lexer.peek().kind == LpToken::kMinus) {
    LpLexer ahead = lexer;
    ahead.advance();
    const std::string_view last = ahead.peek().text;
    if (is_keyword({word.data(), last.data() + last.size()}, "SEMI-CONTINUOUS"))
      return {{kNotLp, 3}};
  }
  if (is({"SEMI", "SEMIS", "SOS", "SOS1", "SOS2", "PWL", "PWLOBJ", "GENCONS", "SCENARIO"})) {
    return {{kNotLp, 1}};
  }
  if (is({"END"})) return {{kEnd, 1}};
  return std::nullopt;
}

bool is_objective(Section section) { return section <= Section::kMaximize; }
bool is_infinity(const LpToken& token) {
  return token.kind == LpToken::kName && is_any_keyword(token.text, {"INF", "INFINITY"});
}

class LpReader {
 public:
  LpReader(const Source& source, bool relax, Warnings& warnings)
      : source_(source), relax_(relax), warnings_(warnings), builder_(source, warnings) {}

  Model read() {
    read_objective();
    while (section_ != Section::kEnd) {
      source_.passed(token().text.data());
      if (token().starts_line) on_title_line_ = false;
      if (const std::optional<Header> next = header(lexer_)) {
        enter(*next);
      } else {
        read_statement();
      }
    }
    if (token().kind != LpToken::kEnd) {
      if (header(lexer_)) fail(fmt::format("section {} follows End", quote(token().text)));
      warnings_.add(token().text.data(), token().text, "follows End, so the rest is ignored");
    }
    return builder_.finish();
  }

 private:
  struct Limits {
    std::optional<double> lower, upper;
  };

  const LpToken& token() const { return lexer_.token(); }

  LpToken take() {
    const LpToken taken = token();
    lexer_.advance();
    return taken;
  }

  [[noreturn]] void fail(std::string_view cause) const { source_.fail(token().text.data(), cause); }

  [[noreturn]] void expected(std::string_view what) const {
    const std::string_view text = token().text;
    if (token().kind == LpToken::kEnd) fail("the file ends without End; it may be cut off");
    if (text == "[" || text == "^" || text == "*") {
      refuse_not_lp(source_, text.data(), "a quadratic term");
    }
    if (text == "->") refuse_not_lp(source_, text.data(), "an indicator constraint");
    const char* word = text.data();
    while (word > source_.begin() && is_visible(word[-1])) --word;
    fail(fmt::format("expected {}, found {}", what, quote(trim(rest_of_line(word)))));
  }

  // The section that opens where a statement could begin. A keyword may also name a column, so it
  // opens a section only where what follows does not use it as one.
  std::optional<Header> header(const LpLexer& lexer) const {
    const LpToken& word = lexer.token();
    if (word.kind != LpToken::kName) return std::nullopt;
    const std::optional<Header> found = header_words(lexer);
    if (!found || found->tokens > 1) return found;
    const LpToken next = lexer.peek();
    if (next.kind == LpToken::kEnd) return found;
    if (is_objective(section_) && found->section == Section::kRows) return found;
    const bool in_list = section_ == Section::kGenerals || section_ == Section::kBinaries;
    if (!word.starts_line) {
      // Inside a line a known column stays one, as does any word of a list on lines of its own.
      if (builder_.has_column(word.text) || (in_list && !on_title_line_)) return std::nullopt;
    }
    const bool opens_bound =
        (next.starts_line || !word.starts_line) && found->section == Section::kBounds;
    const bool is_used = next.is_comparison() || (next.is_sign() && !opens_bound) ||
                         (!next.starts_line && is_keyword(next.text, "FREE")) ||
                         (in_list && builder_.has_column(word.text));
    return is_used ? std::nullopt : found;
  }

  // Whether a section opens where a term's column could stand. Inside a line the word is that
  // column, unless the rest of the text could then not be read.
  bool opens_section(const LpLexer& lexer) const {
    if (lexer.token().starts_line) return header(lexer).has_value();
    if (!is_objective(section_)) return false;
    const std::optional<Header> found = header(lexer);
    if (!found) return false;
    LpLexer ahead = lexer;
    ahead.advance();
    return found->tokens > 1 || !(ahead.token().is_sign() || header_words(ahead));
  }

  void enter(Header next) {
    if (is_objective(next.section)) fail("a second objective");
    const char* start = token().text.data();
    for (int k = 1; k < next.tokens; ++k) lexer_.advance();
    const std::string_view last = take().text;
    section_ = next.section;
    title_ = {start, last.data() + last.size()};
    on_title_line_ = true;
  }

  void read_statement() {
    if (token().kind == LpToken::kEnd) expected("End");
    if (section_ == Section::kRows) return read_row();
    if (section_ == Section::kBounds) return read_bound();
    // Writers leave such sections in the file when they are empty, so only a member is refused.
    if (section_ == Section::kNotLp) {
      refuse_not_lp(source_, title_.data(), "section " + quote(title_));
    }
    if (is_objective(section_)) expected("+, - or Subject To");
    if (token().kind != LpToken::kName) expected("a column");
    if (!relax_) refuse_integer(source_, token().text);
    if (token().starts_line && header_words(lexer_)) {
      warnings_.add(token().text.data(), token().text, "is read as a column, not as a section");
    }
    builder_.declare_integer(take().text, section_ == Section::kBinaries);
  }

  void read_objective() {
    const std::optional<Header> first = header_words(lexer_);
    if (!first || !is_objective(first->section)) expected("Minimize or Maximize");
    if (token().kind == LpToken::kLabel && source_.text().find(';') != std::string_view::npos) {
      fail("this is lp_solve's LP format, not CPLEX's; convert it to MPS");
    }
    section_ = first->section;
    lexer_.advance();
    if (is_keyword(trim(rest_of_line(token().text.data())), "MULTI-OBJECTIVES")) {
      refuse_not_lp(source_, token().text.data(), "a multi-objective section");
    }
    if (token().kind == LpToken::kLabel) lexer_.advance();
    const double constant = opens_section(lexer_) ? 0 : read_sum();
    builder_.end_objective(section_ == Section::kMaximize ? Sense::kMaximize : Sense::kMinimize,
                           constant);
    warn_of_commented_constant();
  }

  void warn_of_commented_constant() {
    const std::string_view objective(source_.begin(), token().text.data());
    const std::size_t at = objective.find("\\* constant term =");
    if (at == std::string_view::npos) return;
    warnings_.add(&objective[at], rest_of_line(&objective[at]),
                  "is how GLPK notes a constant; it is a comment, and not part of the objective");
  }

  double read_signs() {
    double sign = 1;
    while (token().is_sign()) sign *= take().kind == LpToken::kMinus ? -1 : 1;
    return sign;
  }

  // Terms go to the builder's open expression. Returns the sum of the constants.
  double read_sum() {
    double constant = 0;
    do {
      double factor = read_signs();
      if (token().kind == LpToken::kNumber) {
        factor *= read_number(source_, token().text);
        if (std::abs(factor) >= kInfiniteFrom) {
          fail(fmt::format("coefficient {} is infinite", quote(token().text)));
        }
        lexer_.advance();
        if (token().text == "*") {
          lexer_.advance();
        } else if (token().kind != LpToken::kName || opens_section(lexer_)) {
          constant += factor;
          continue;
        }
      }
      if (token().kind != LpToken::kName) expected("a number or a column");
      builder_.add_term(take().text, factor);
    } while (token().is_sign());
    return constant;
  }

  // A side of a row or a bound.
  double read_limit() {
    const double sign = read_signs();
    if (token().kind != LpToken::kNumber && !is_infinity(token())) expected("a number");
    return as_limit(sign * read_number(source_, take().text)) + 0.0;  // never -0
  }

  // Moves a copy of the lexer past a limit. Returns false if there is none.
  static bool skip_limit(LpLexer& ahead) {
    while (ahead.token().is_sign()) ahead.advance();
    if (ahead.token().kind != LpToken::kNumber && !is_infinity(ahead.token())) return false;
    ahead.advance();
    return true;
  }

  // Whether the row has the form "limit <= terms", as opposed to "terms <= limit". A row without
  // columns, such as 0 >= 1, has the second.
  bool opens_with_limit() const {
    LpLexer ahead = lexer_;
    if (!skip_limit(ahead) || !ahead.token().is_comparison()) return false;
    ahead.advance();
    if (!skip_limit(ahead)) return true;
    const bool ends_text = ahead.peek().kind == LpToken::kEnd;
    return !(ahead.token().kind == LpToken::kLabel || opens_section(ahead) || ends_text);
  }

  void read_left_limit(Limits& limits) {
    const double value = read_limit();
    if (!token().is_comparison()) expected("<=, >= or =");
    const LpToken::Kind comparison = take().kind;
    if (comparison != LpToken::kGreater) limits.lower = value;
    if (comparison != LpToken::kLess) limits.upper = value;
  }

  void read_right_limit(Limits& limits) {
    const bool sets_lower = token().kind != LpToken::kLess;
    const bool sets_upper = token().kind != LpToken::kGreater;
    if ((sets_lower && limits.lower) || (sets_upper && limits.upper)) {
      fail("the two comparisons of a range must both be <= or both be >=");
    }
    lexer_.advance();
    const double value = read_limit();
    if (sets_lower) limits.lower = value;
    if (sets_upper) limits.upper = value;
  }

  void read_row() {
    const std::string_view name =
        token().kind == LpToken::kLabel ? take().text : token().text.substr(0, 0);
    Limits limits;
    if (opens_with_limit()) read_left_limit(limits);
    const double constant = token().is_comparison() ? 0 : read_sum();
    if (token().is_comparison()) {
      read_right_limit(limits);
    } else if (!limits.lower && !limits.upper) {
      expected("+, -, <=, >= or =");
    }
    if (!token().starts_line && token().kind != LpToken::kLabel && !header(lexer_)) {
      expected("the row to end after the one number of its right side");
    }
    builder_.end_row(name, as_limit(limits.lower.value_or(-kInfinity) - constant),
                     as_limit(limits.upper.value_or(kInfinity) - constant));
  }

  void read_bound() {
    Limits limits;
    if (token().kind != LpToken::kName || is_infinity(token())) read_left_limit(limits);
    if (token().kind != LpToken::kName) expected("a column");
    const std::string_view column = take().text;
    if (token().is_comparison()) {
      read_right_limit(limits);
    } else if (!limits.lower && !limits.upper) {
      if (!is_keyword(token().text, "FREE")) expected("<=, >=, = or free");
      lexer_.advance();
      limits = {-kInfinity, kInfinity};
    }
    if (limits.lower) builder_.set_lower(column, *limits.lower);
    if (limits.upper) builder_.set_upper(column, *limits.upper);
  }

  const Source& source_;
  bool relax_;
  Warnings& warnings_;
  LpBuilder builder_;
  LpLexer lexer_{source_};
  Section section_ = Section::kMinimize;
  std::string_view title_;
  bool on_title_line_ = true;
};

}  // namespace

bool opens_like_lp(const Source& source) {
  if (trim(source.text()).starts_with('\\')) return true;
  const std::optional<Header> first = header_words(LpLexer(source));
  return first && is_objective(first->section);
}

Model read_lp(const Source& source, bool relax, Warnings& warnings) {
  return LpReader(source, relax, warnings).read();
}

}  // namespace ritzlp
