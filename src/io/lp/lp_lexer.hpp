// Splits CPLEX LP text into tokens.
#pragma once

#include <string_view>

#include "io/text/source.hpp"

namespace ritzlp {

struct LpToken {
  enum Kind { kEnd, kName, kLabel, kNumber, kPlus, kMinus, kLess, kGreater, kEqual, kOther };

  Kind kind = kEnd;
  std::string_view text;  // a label's is without its colon
  bool starts_line = false;

  bool is_sign() const { return kind == kPlus || kind == kMinus; }
  bool is_comparison() const { return kind == kLess || kind == kGreater || kind == kEqual; }
};

// Thrown where a token depends on text that follows the piece.
struct EndOfPiece {};

// A copy is a bookmark: it reads ahead without moving the original.
class LpLexer {
 public:
  explicit LpLexer(const Source& source) : LpLexer(source.begin(), true, false) {}
  // Begins at `from` in a Source. If that is a piece, whose whole lines more text follows, the
  // lexer throws EndOfPiece in place of giving the end.
  LpLexer(const char* from, bool starts_line, bool is_piece)
      : line_start_(starts_line ? from : nullptr), cursor_(from), is_piece_(is_piece) {
    advance();
  }

  const LpToken& token() const { return token_; }
  void advance();

  LpToken peek() const {
    LpLexer ahead = *this;
    ahead.advance();
    return ahead.token_;
  }

 private:
  void skip_blanks_and_comments();
  void read_name();
  void take(LpToken::Kind kind, const char* end);

  const char* line_start_;  // the first position, if that opens a line
  const char* cursor_;
  bool is_piece_;
  LpToken token_;
};

}  // namespace ritzlp
