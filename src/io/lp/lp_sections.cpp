#include "io/lp/lp_sections.hpp"

namespace ritzlp::lp {

std::optional<Section> section_of(std::string_view word) {
  using enum Section;
  const auto is = [word](std::initializer_list<std::string_view> keywords) {
    return is_any_keyword(word, keywords);
  };
  if (is({"MIN", "MINIMIZE", "MINIMISE", "MINIMUM"})) return kMinimize;
  if (is({"MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"})) return kMaximize;
  if (is({"ST", "ST.", "S.T.", "S.T"})) return kRows;
  if (is({"BOUND", "BOUNDS"})) return kBounds;
  if (is({"GEN", "GENERAL", "GENERALS", "INT", "INTEGER", "INTEGERS"})) return kGenerals;
  if (is({"BIN", "BINARY", "BINARIES"})) return kBinaries;
  if (is({"SEMI", "SEMIS", "SOS", "SOS1", "SOS2", "PWL", "PWLOBJ", "GENCONS", "SCENARIO"})) {
    return kNotLp;
  }
  if (is({"END"})) return kEnd;
  return std::nullopt;
}

std::optional<Header> header_words(const LpLexer& lexer) {
  using enum Section;
  const std::string_view word = lexer.token().text;
  const auto is_pair = [&](std::string_view first, std::string_view second) {
    return is_keyword(word, first) && is_keyword(lexer.peek().text, second);
  };
  if (is_pair("SUBJECT", "TO") || is_pair("SUCH", "THAT") || is_pair("LAZY", "CONSTRAINTS")) {
    return {{kRows, 2}};
  }
  if (is_pair("GENERAL", "CONSTRAINTS") || is_pair("USER", "CUTS")) return {{kNotLp, 2}};
  if (is_keyword(word, "SEMI") && lexer.peek().kind == LpToken::kMinus) {
    LpLexer ahead = lexer;
    ahead.advance();
    const std::string_view last = ahead.peek().text;
    if (is_keyword({word.data(), last.data() + last.size()}, "SEMI-CONTINUOUS"))
      return {{kNotLp, 3}};
  }
  if (const std::optional<Section> section = section_of(word)) return {{*section, 1}};
  return std::nullopt;
}

}  // namespace ritzlp::lp
