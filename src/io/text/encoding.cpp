#include "io/text/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/converter.hpp"
#include "io/text/lines.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

using namespace std::string_view_literals;

// What word processors and web pages put in place of ASCII. Left alone, it would join a name.
struct Substitute {
  std::string_view first, last, plain;  // a range of characters, in UTF-8
};
constexpr std::array<Substitute, 12> kSubstitutes = {{{"\u00A0", "\u00A0", " "},
                                                      {"\u2000", "\u200A", " "},
                                                      {"\u200B", "\u200B", ""},
                                                      {"\u200E", "\u200F", ""},
                                                      {"\u2028", "\u2029", "\n"},
                                                      {"\u202F", "\u202F", " "},
                                                      {"\u2060", "\u2060", ""},
                                                      {"\u2212", "\u2212", "-"},
                                                      {"\u2264", "\u2264", "<="},
                                                      {"\u2265", "\u2265", ">="},
                                                      {"\u3000", "\u3000", " "},
                                                      {"\uFEFF", "\uFEFF", ""}}};

// UTF-8 sorts as its characters do.
std::string_view plain_form(std::string_view character) {
  const auto found = std::ranges::lower_bound(kSubstitutes, character, {}, &Substitute::last);
  return found != kSubstitutes.end() && found->first <= character ? found->plain : character;
}

// `text` is valid UTF-8.
void append_plain_form(Bytes& result, std::string_view text) {
  while (!text.empty()) {
    const auto next = std::find_if_not(text.begin() + 1, text.end(), is_utf8_continuation);
    result.append(plain_form({text.begin(), next}));
    text = {next, text.end()};
  }
}

// Removes some characters from the front, and returns them in UTF-8: as they are if they are valid,
// or else one byte as Windows-1252. That has five gaps, which Latin-1 fills.
std::string_view take_characters(std::string_view& text) {
  thread_local Converter validator("UTF-8", "UTF-32LE");
  const char* const start = text.data();
  if (!validator.take(text).empty()) return {start, text.data()};
  thread_local Converter windows("WINDOWS-1252", "UTF-8"), latin("ISO-8859-1", "UTF-8");
  std::string_view byte = text.substr(0, 1);
  text.remove_prefix(1);
  const std::string_view character = windows.take(byte);
  return character.empty() ? latin.take(byte) : character;
}

bool is_ascii(char c) { return static_cast<signed char>(c) >= 0; }
bool is_plain_ascii(char c) { return static_cast<signed char>(c) > 0; }

std::size_t plain_ascii_prefix(std::string_view text) {
  // Without an early exit inside a block, the compiler turns the loop into vector instructions.
  constexpr std::size_t kBlock = 256;
  std::size_t length = 0;
  for (; length + kBlock <= text.size(); length += kBlock) {
    unsigned char others = 0;
    for (std::size_t k = 0; k < kBlock; ++k) others |= is_plain_ascii(text[length + k]) ? 0 : 1;
    if (others != 0) break;
  }
  while (length < text.size() && is_plain_ascii(text[length])) ++length;
  return length;
}

struct WideEncoding {
  const char* name;
  std::string_view byte_order_mark;
  std::string_view two_ascii;  // with an x for each byte that is not zero

  bool opens(std::string_view text) const {
    const auto fits = [](char shape, char c) { return shape == 'x' ? is_plain_ascii(c) : c == 0; };
    return text.size() >= two_ascii.size() &&
           (text.starts_with(byte_order_mark) ||
            std::equal(two_ascii.begin(), two_ascii.end(), text.begin(), fits));
  }
};

// UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
constexpr std::array<WideEncoding, 4> kWideEncodings = {{{"UTF-32LE", "\xFF\xFE\0\0"sv, "x...x..."},
                                                         {"UTF-32BE", "\0\0\xFE\xFF"sv, "...x...x"},
                                                         {"UTF-16LE", "\xFF\xFE", "x.x."},
                                                         {"UTF-16BE", "\xFE\xFF", ".x.x"}}};

Bytes narrow(std::string_view text, const WideEncoding& encoding, const std::string& path) {
  const std::size_t width = encoding.byte_order_mark.size();
  const auto fail = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: the UTF-{} text is {}", path, 8 * width, cause));
  };
  if (text.size() % width != 0) fail("cut off");
  Converter converter(encoding.name, "UTF-8");
  Bytes result;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view characters = converter.take(rest);
    if (characters.empty()) fail(fmt::format("malformed at byte {}", text.size() - rest.size()));
    result.append(characters);
  }
  return result;
}

}  // namespace

Bytes narrow_wide_text(Bytes bytes, const std::string& path) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (encoding.opens(bytes.view())) return narrow(bytes.view(), encoding, path);
  }
  return bytes;
}

Bytes normalize_text(Bytes bytes, const std::string& path) {
  std::string_view rest = bytes.view();
  std::size_t plain = plain_ascii_prefix(rest);
  if (plain == rest.size()) return bytes;
  Bytes result;
  while (true) {
    result.append(rest.substr(0, plain));
    rest.remove_prefix(plain);
    if (rest.empty()) return result;
    if (rest.front() == '\0') {
      throw InputError(message_at(path, line_number(bytes.view(), rest.data()), kZeroByte));
    }
    std::string_view others(rest.begin(), std::ranges::find_if(rest, is_ascii));
    rest.remove_prefix(others.size());
    while (!others.empty()) append_plain_form(result, take_characters(others));
    plain = plain_ascii_prefix(rest);
  }
}

Bytes decode_text(Bytes bytes, const std::string& path) {
  return normalize_text(narrow_wide_text(std::move(bytes), path), path);
}

bool is_plain_text(std::string_view text) { return plain_ascii_prefix(text) == text.size(); }

std::string to_valid_utf8(std::string_view text) {
  if (is_plain_text(text)) return std::string(text);
  std::string result;
  while (!text.empty()) result += take_characters(text);
  return result;
}

}  // namespace ritzlp
