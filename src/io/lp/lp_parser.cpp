// Any move of the lexer may throw EndOfPiece, and the step is then taken again with more text. So a
// step tells the sink nothing, and changes nothing in the state that it reads, before its last
// move.
#include "io/lp/lp_parser.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/number.hpp"
#include "io/readers.hpp"

namespace ritzlp::lp {
namespace {

bool is_infinity(const LpToken& token) {
  return token.kind == LpToken::kName && is_any_keyword(token.text, {"INF", "INFINITY"});
}

// A cheap test for the places that every statement passes.
bool may_be_header(const LpToken& token) {
  return token.kind == LpToken::kName && may_open_section(token.text);
}

class Parser {
 public:
  Parser(const Source& source, bool is_piece, bool relax, State& state, Sink& sink,
         Warnings& warnings)
      : source_(source),
        is_piece_(is_piece),
        relax_(relax),
        state_(state),
        sink_(sink),
        warnings_(warnings) {}

  Mark run(Mark mark) {
    try {
      lexer_ = LpLexer(mark.at, mark.starts_line, is_piece_);
      while (state_.phase != Phase::kDone) {
        mark = {token().text.data(), token().starts_line};
        step();
      }
    } catch (const EndOfPiece&) {
      find_title_line();
      if (is_objective(state_.section) && state_.phase != Phase::kBetweenStatements) {
        warn_of_commented_constant(mark.at);
      }
    }
    return mark;
  }

 private:
  void step() {
    if (state_.phase == Phase::kStart) return open_objective();
    if (state_.phase == Phase::kBetweenStatements) return read_statement();
    if (state_.bracket != 0) return read_in_bracket();
    if (state_.phase == Phase::kFirstTerm || token().is_sign()) return read_term();
    is_objective(state_.section) ? end_objective() : end_row();
  }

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
      if (!is_objective(state_.section))
        refuse_not_lp(source_, text.data(), "a quadratic term in a row");
      if (state_.bracket == 0) fail("a quadratic term of the objective belongs in + [ ] / 2");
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
    if (!may_be_header(word)) return std::nullopt;
    const std::optional<Header> found = header_words(lexer);
    if (!found || found->tokens > 1) return found;
    const LpToken next = lexer.peek();
    if (next.kind == LpToken::kEnd) return found;
    if (is_objective(state_.section) && found->section == Section::kRows) return found;
    const bool in_list =
        state_.section == Section::kGenerals || state_.section == Section::kBinaries;
    if (!word.starts_line) {
      // Inside a line a known column stays one, as does any word of a list on lines of its own.
      if (has_keyword_column(word.text) || (in_list && !state_.on_title_line)) return std::nullopt;
    }
    const bool opens_bound =
        (next.starts_line || !word.starts_line) && found->section == Section::kBounds;
    const bool is_used = next.is_comparison() || (next.is_sign() && !opens_bound) ||
                         (!next.starts_line && is_keyword(next.text, "FREE")) ||
                         (in_list && has_keyword_column(word.text));
    return is_used ? std::nullopt : found;
  }

  // Whether a section opens where a term's column could stand. Inside a line the word is that
  // column, unless the rest of the text could then not be read.
  bool opens_section(const LpLexer& lexer) const {
    if (!may_be_header(lexer.token())) return false;
    if (lexer.token().starts_line) return header(lexer).has_value();
    if (!is_objective(state_.section)) return false;
    const std::optional<Header> found = header(lexer);
    if (!found) return false;
    LpLexer ahead = lexer;
    ahead.advance();
    return found->tokens > 1 || !(ahead.token().is_sign() || header_words(ahead));
  }

  bool has_keyword_column(std::string_view name) const {
    return fmt::format(" {}", state_.keyword_columns).find(fmt::format(" {} ", name)) !=
           std::string::npos;
  }

  // Every column's name passes through here on its way to the sink.
  std::string_view as_column(std::string_view name) {
    // A writer that prints a bad coefficient or constant must not create a variable with it.
    if (is_any_keyword(name, {"NAN", "INF", "INFINITY"})) {
      source_.fail(name.data(), quote(name) + " is not a finite number, and cannot name a column");
    }
    if (may_open_section(name) && section_of(name) && !has_keyword_column(name)) {
      (state_.keyword_columns += name) += ' ';
    }
    return name;
  }

  void enter(Header next) {
    if (is_objective(next.section)) fail("a second objective");
    sink_.end_section();
    const char* start = token().text.data();
    for (int k = 1; k < next.tokens; ++k) lexer_.advance();
    const std::string_view last = take().text;
    state_.section = next.section;
    state_.on_title_line = true;
    title_ = next.section == Section::kNotLp ? start : nullptr;
    state_.title = title_ != nullptr ? std::string(start, last.data() + last.size()) : "";
    state_.title_line = 0;
  }

  void read_statement() {
    source_.passed(token().text.data());
    if (state_.section == Section::kEnd) return read_after_end();
    if (token().starts_line) state_.on_title_line = false;
    if (may_be_header(token())) {
      if (const std::optional<Header> next = header(lexer_)) return enter(*next);
    }
    if (token().kind == LpToken::kEnd) expected("End");
    if (state_.section == Section::kRows) return open_row();
    if (state_.section == Section::kBounds) return read_bound();
    // Writers leave such sections in the file when they are empty, so only a member is refused.
    if (state_.section == Section::kNotLp) {
      find_title_line();
      throw InputError(message_at(source_.path(), state_.title_line,
                                  not_part_of_lp("section " + quote(state_.title))));
    }
    if (is_objective(state_.section)) expected("+, - or Subject To");
    read_integer();
  }

  void find_title_line() {
    if (title_ != nullptr) state_.title_line = source_.line_of(std::exchange(title_, nullptr));
  }

  void read_after_end() {
    if (token().kind != LpToken::kEnd) {
      if (header(lexer_)) fail(fmt::format("section {} follows End", quote(token().text)));
      warnings_.add(token().text.data(), token().text, "follows End, so the rest is ignored");
    }
    state_.phase = Phase::kDone;
  }

  void read_integer() {
    if (token().kind != LpToken::kName) expected("a column");
    if (!relax_) refuse_integer(source_, token().text);
    const bool looks_like_header = token().starts_line && header_words(lexer_);
    const std::string_view name = take().text;
    if (looks_like_header)
      warnings_.add(name.data(), name, "is read as a column, not as a section");
    sink_.declare_integer(as_column(name), state_.section == Section::kBinaries);
  }

  void open_objective() {
    const std::optional<Header> first = header_words(lexer_);
    if (!first || !is_objective(first->section)) expected("Minimize or Maximize");
    if (token().kind == LpToken::kLabel && is_piece_) throw NeedsWholeText{};
    if (token().kind == LpToken::kLabel && source_.text().find(';') != std::string_view::npos) {
      fail("this is lp_solve's LP format, not CPLEX's; convert it to MPS");
    }
    state_.section = first->section;
    state_.sense = first->section == Section::kMaximize ? Sense::kMaximize : Sense::kMinimize;
    lexer_.advance();
    if (is_keyword(trim(rest_of_line(token().text.data())), "MULTI-OBJECTIVES")) {
      refuse_not_lp(source_, token().text.data(), "a multi-objective section");
    }
    if (token().kind == LpToken::kLabel) lexer_.advance();
    if (opens_section(lexer_)) return end_objective();
    state_.phase = Phase::kFirstTerm;
  }

  void end_objective() {
    sink_.end_objective();
    state_.phase = Phase::kBetweenStatements;
    warn_of_commented_constant(token().text.data());
  }

  void warn_of_commented_constant(const char* end) {
    const std::string_view objective(source_.begin(), end);
    const std::size_t at = objective.find("\\* constant term =");
    if (at == std::string_view::npos || std::exchange(state_.has_warned_of_constant, true)) return;
    warnings_.add(&objective[at], rest_of_line(&objective[at]),
                  "is how GLPK notes a constant; it is a comment, and not part of the objective");
  }

  double read_signs() {
    double sign = 1;
    while (token().is_sign()) sign *= take().kind == LpToken::kMinus ? -1 : 1;
    return sign;
  }

  // Whether the token is the word for infinity as a cost: before a column of the objective.
  bool is_infinite_cost() const {
    if (!is_objective(state_.section) || !is_infinity(token())) return false;
    LpLexer ahead = lexer_;
    ahead.advance();
    return !ends_term(ahead);
  }

  // Whether a number before this token is a constant, and no coefficient.
  bool ends_term(const LpLexer& lexer) const {
    return lexer.token().text != "*" &&
           (lexer.token().kind != LpToken::kName || opens_section(lexer));
  }

  void read_term() {
    double factor = read_signs();
    if (token().text == "[" && is_objective(state_.section)) {
      lexer_.advance();
      state_.bracket = factor;
      state_.phase = Phase::kFirstTerm;
      return;
    }
    if (token().kind == LpToken::kNumber || is_infinite_cost()) {
      const std::string_view number = take().text;
      factor *= read_number(source_, number);
      const bool is_constant = ends_term(lexer_);
      if (std::abs(factor) >= kInfiniteFrom) {
        if (is_constant || !is_objective(state_.section)) {
          source_.fail(number.data(), fmt::format("coefficient {} is infinite", quote(number)));
        }
        factor = as_cost(factor);
      }
      if (is_constant) {
        (is_objective(state_.section) ? state_.offset : state_.constant) += factor;
        state_.phase = Phase::kAfterTerm;
        return;
      }
      if (token().text == "*") lexer_.advance();
    }
    if (token().kind != LpToken::kName) expected("a number or a column");
    sink_.add_term(as_column(take().text), factor);
    state_.phase = Phase::kAfterTerm;
  }

  // A name that the closing bracket follows at once ends there.
  std::string_view take_factor() {
    if (token().kind != LpToken::kName) expected("a column");
    const std::string_view word = token().text;
    int depth = 0;
    for (std::size_t k = 0; k < word.size(); ++k) {
      depth += word[k] == '[' ? 1 : word[k] == ']' ? -1 : 0;
      if (depth >= 0) continue;
      lexer_ = LpLexer(&word[k], false, is_piece_);
      return word.substr(0, k);
    }
    return take().text;
  }

  void take_two(std::string_view what) {
    if (token().kind != LpToken::kNumber || read_number(source_, token().text) != 2) expected(what);
    lexer_.advance();
  }

  void read_in_bracket() {
    if (token().text == "]") {
      lexer_.advance();
      if (token().text != "/") expected("/ 2 after the objective's quadratic terms");
      lexer_.advance();
      take_two("2 after ] /");
      state_.bracket = 0;
      state_.phase = Phase::kAfterTerm;
      return;
    }
    if (state_.phase == Phase::kAfterTerm && !token().is_sign()) expected("+, - or ]");
    double factor = state_.bracket * read_signs();
    if (token().kind == LpToken::kNumber) {
      const std::string_view number = take().text;
      factor *= read_number(source_, number);
      if (std::abs(factor) >= kInfiniteFrom) {
        source_.fail(number.data(), fmt::format("coefficient {} is infinite", quote(number)));
      }
      if (token().text == "*") lexer_.advance();
    }
    const std::string_view one = take_factor();
    if (token().text != "^" && token().text != "*") expected("^ 2 or * inside [ ]");
    const bool is_square = take().text == "^";
    if (is_square) take_two("the exponent 2");
    const std::string_view other = is_square ? one : take_factor();
    as_column(one);
    sink_.add_product(one, as_column(other), factor);
    state_.phase = Phase::kAfterTerm;
  }

  // A side of a row or a bound.
  double read_limit() {
    const double sign = read_signs();
    if (token().kind != LpToken::kNumber && !is_infinity(token())) expected("a number");
    const LpToken limit = take();
    if (limit.kind == LpToken::kName) return sign * kInfinity;
    return as_limit(sign * read_number(source_, limit.text)) + 0.0;  // never -0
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

  void open_row() {
    const std::string_view name =
        token().kind == LpToken::kLabel ? take().text : token().text.substr(0, 0);
    Limits limits;
    if (opens_with_limit()) read_left_limit(limits);
    sink_.open_row(name);
    state_.limits = limits;
    state_.phase = token().is_comparison() ? Phase::kAfterTerm : Phase::kFirstTerm;
  }

  void end_row() {
    Limits limits = state_.limits;
    if (token().is_comparison()) {
      read_right_limit(limits);
    } else if (!limits.lower && !limits.upper) {
      expected("+, -, <=, >= or =");
    }
    if (!token().starts_line && token().kind != LpToken::kLabel && !header(lexer_)) {
      expected("the row to end after the one number of its right side");
    }
    const double constant = std::exchange(state_.constant, 0);
    sink_.end_row(as_limit(limits.lower.value_or(-kInfinity) - constant),
                  as_limit(limits.upper.value_or(kInfinity) - constant));
    state_.limits = {};
    state_.phase = Phase::kBetweenStatements;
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
    as_column(column);
    if (is_unreachable(limits.lower.value_or(0), limits.upper.value_or(0))) {
      source_.fail(column.data(), unreachable_bound(column));
    }
    if (limits.lower) sink_.set_bound(column, true, *limits.lower);
    if (limits.upper) sink_.set_bound(column, false, *limits.upper);
  }

  const Source& source_;
  bool is_piece_, relax_;
  State& state_;
  Sink& sink_;
  Warnings& warnings_;
  LpLexer lexer_{source_.end(), false, false};
  const char* title_ = nullptr;  // the place of State::title, until its line is needed
};

}  // namespace

Mark parse(const Source& source, Mark from, bool is_piece, bool relax, State& state, Sink& sink,
           Warnings& warnings) {
  return Parser(source, is_piece, relax, state, sink, warnings).run(from);
}

}  // namespace ritzlp::lp
