#include "io/lp/lp_lexer.hpp"

#include <array>
#include <cstring>

namespace ritzlp {
namespace {

constexpr std::array<bool, 256> kEndsName = [] {
  std::array<bool, 256> table{};
  for (int c = 0; c <= ' '; ++c) table[c] = true;
  for (const char c : std::string_view("+-*^<>=:\\")) table[c] = true;
  return table;
}();

// Whatever its place in a name, such a character simply belongs to it.
constexpr std::array<bool, 256> kIsPlain = [] {
  std::array<bool, 256> table{};
  for (std::size_t c = 0; c < table.size(); ++c) {
    table[c] = !kEndsName[c] &&
               std::string_view("[]()").find(static_cast<char>(c)) == std::string_view::npos;
  }
  return table;
}();

bool ends_name(char c) { return kEndsName[static_cast<unsigned char>(c)]; }
bool is_plain(char c) { return kIsPlain[static_cast<unsigned char>(c)]; }

// Were these to open a name, 1/2 x, 4,5 x, 2(x + y) and 3×x could pass as something else.
bool starts_name(const char* p) {
  if ((*p & 0x80) == 0) return is_plain(*p) && *p != '/' && *p != ',' && *p != ';' && *p != '.';
  const std::string_view text(p, 3);
  return !text.starts_with("–") && !text.starts_with("—") && !text.starts_with("×") &&
         !text.starts_with("·");
}

const char* skip_digits(const char* p) {
  while (is_digit(*p)) ++p;
  return p;
}

const char* skip_number(const char* p) {
  p = skip_digits(p);
  if (*p == '.') p = skip_digits(p + 1);
  if (to_upper(*p) != 'E') return p;
  const char* exponent = p + (p[1] == '+' || p[1] == '-' ? 2 : 1);
  return is_digit(*exponent) ? skip_digits(exponent) : p;
}

// Subscripts such as x[-1] and flow(a-b) may hold operators, but no blanks. A bracket that does not
// close soon after its first operator is an ordinary character.
const char* skip_name(const char* p) {
  constexpr std::ptrdiff_t kMaxSearch = 1000;
  const char* first_operator = nullptr;
  for (std::size_t depth = 0;; ++p) {
    if (first_operator == nullptr) {
      while (is_plain(*p)) ++p;
    }
    if (!is_visible(*p) || *p == '\\' || (ends_name(*p) && depth == 0)) break;
    if (ends_name(*p) && first_operator == nullptr) first_operator = p;
    if (*p == '[' || *p == '(') ++depth;
    if ((*p == ']' || *p == ')') && depth > 0 && --depth == 0) first_operator = nullptr;
    if (first_operator != nullptr && p - first_operator > kMaxSearch) break;
  }
  return first_operator != nullptr ? first_operator : p;
}

// A backslash comments out the rest of its line, and \* also the lines up to a closing *\ .
const char* skip_comment(const char* p, bool is_piece) {
  const char* line_end = p + rest_of_line(p).size();
  const char* next = p[1] == '*' ? std::strchr(p + 2, '\\') : nullptr;
  if (is_piece && p[1] == '*' && next == nullptr) throw EndOfPiece{};
  return next != nullptr && next > line_end && next[-1] == '*' ? next + 1 : line_end;
}

}  // namespace

void LpLexer::skip_blanks_and_comments() {
  token_.starts_line = cursor_ == line_start_;
  while (*cursor_ != '\0' && (!is_visible(*cursor_) || *cursor_ == '\\')) {
    token_.starts_line |= is_line_end(*cursor_) || *cursor_ == '\\';
    cursor_ = *cursor_ == '\\' ? skip_comment(cursor_, is_piece_) : cursor_ + 1;
  }
}

void LpLexer::take(LpToken::Kind kind, const char* end) {
  token_.kind = kind;
  token_.text = {cursor_, end};
  cursor_ = end;
}

void LpLexer::read_name() {
  take(LpToken::kName, skip_name(cursor_));
  const char* next = cursor_;
  while (*next == ' ' || *next == '\t') ++next;
  if (*next != ':') return;
  token_.kind = LpToken::kLabel;
  cursor_ = next + 1;
}

void LpLexer::advance() {
  skip_blanks_and_comments();
  const char* p = cursor_;
  switch (*p) {
    case '\0':
      if (is_piece_) throw EndOfPiece{};
      return take(LpToken::kEnd, p);
    case '+':
      return take(LpToken::kPlus, p + 1);
    case '-':
      return p[1] == '>' ? take(LpToken::kOther, p + 2) : take(LpToken::kMinus, p + 1);
    case '<':
      return take(LpToken::kLess, p + (p[1] == '=' ? 2 : 1));
    case '>':
      return take(LpToken::kGreater, p + (p[1] == '=' ? 2 : 1));
    case '=':
      if (p[1] == '<') return take(LpToken::kLess, p + 2);
      if (p[1] == '>') return take(LpToken::kGreater, p + 2);
      return take(LpToken::kEqual, p + (p[1] == '=' ? 2 : 1));
    default:
      break;
  }
  if (is_digit(*p) || (*p == '.' && is_digit(p[1]))) {
    // A row's name may start with a digit, since its colon tells it from a number.
    if (token_.starts_line && *skip_name(p) == ':') return read_name();
    return take(LpToken::kNumber, skip_number(p));
  }
  if (starts_name(p)) return read_name();
  take(LpToken::kOther, p + 1);
}

}  // namespace ritzlp
