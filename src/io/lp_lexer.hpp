// Splits CPLEX LP text into tokens.
#pragma once

#include <string_view>

#include "io/source.hpp"

namespace ritzlp {

struct LpToken {
  enum Kind { kEnd, kName, kLabel, kNumber, kPlus, kMinus, kLess, kGreater, kEqual, kOther };

  Kind kind = kEnd;
  std::string_view text;  // a label's is without its colon
  bool starts_line = false;

  bool is_sign() const { return kind == kPlus || kind == kMinus; }
  bool is_comparison() const { return kind == kLess || kind == kGreater || kind == kEqual; }
};

// A copy is a bookmark: it reads ahead without moving the original.
class LpLexer {
 public:
  explicit LpLexer(const Source& source) : begin_(source.begin()), cursor_(begin_) { advance(); }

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

  const char* begin_;
  const char* cursor_;
  LpToken token_;
};

}  // namespace ritzlp
