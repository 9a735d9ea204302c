#include "io/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "io/source.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1, whose bytes are their code points.
constexpr std::array<char16_t, 32> kWindows1252 = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

bool is_scalar_value(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

int utf8_length(char32_t code) { return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000); }

std::string encode_utf8(char32_t code) {
  constexpr std::array<unsigned, 5> kLeadBits = {0, 0, 0xC0, 0xE0, 0xF0};
  std::string bytes(utf8_length(code), '\0');
  for (std::size_t k = bytes.size() - 1; k > 0; --k, code >>= 6) {
    bytes[k] = static_cast<char>(0x80 | (code & 0x3F));
  }
  bytes[0] = static_cast<char>(kLeadBits[bytes.size()] | code);
  return bytes;
}

// Removes one character from the front: UTF-8 if it is valid, else one byte of Windows-1252.
char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const int length = lead >= 0xF8 ? 1 : 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
  const std::string_view tail = text.substr(1, length - 1);
  if (length > 1 && std::ssize(tail) == length - 1 &&
      std::all_of(tail.begin(), tail.end(), is_utf8_continuation)) {
    char32_t code = lead & (0x7FU >> length);
    for (const char c : tail) code = code << 6 | (c & 0x3F);
    if (utf8_length(code) == length && is_scalar_value(code)) {
      text.remove_prefix(length);
      return code;
    }
  }
  text.remove_prefix(1);
  return lead >= 0x80 && lead < 0xA0 ? kWindows1252[lead - 0x80] : lead;
}

// What word processors and web pages put in place of ASCII. Left alone, it would join a name.
std::optional<std::string_view> plain_form(char32_t code) {
  if (code == 0xFEFF || code == 0x200B || code == 0x200E || code == 0x200F || code == 0x2060) {
    return "";
  }
  if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000) {
    return " ";
  }
  if (code == 0x2028 || code == 0x2029) return "\n";
  if (code == 0x2212) return "-";
  if (code == 0x2264) return "<=";
  if (code == 0x2265) return ">=";
  return std::nullopt;
}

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
  std::size_t width;
  bool big_endian;

  char32_t unit(std::string_view text, std::size_t offset) const {
    char32_t code = 0;
    for (std::size_t k = 0; k < width; ++k) {
      code =
          code << 8 | static_cast<unsigned char>(text[offset + (big_endian ? k : width - 1 - k)]);
    }
    return code;
  }

  bool opens(std::string_view text) const {
    if (text.size() < 2 * width) return false;
    const auto is_ascii = [](char32_t code) { return code > 0 && code < 0x80; };
    return unit(text, 0) == 0xFEFF || (is_ascii(unit(text, 0)) && is_ascii(unit(text, width)));
  }
};

Bytes narrow(std::string_view text, WideEncoding encoding, const std::string& path) {
  const auto fail = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: the UTF-{} text is {}", path, 8 * encoding.width, cause));
  };
  if (text.size() % encoding.width != 0) fail("cut off");
  Bytes result;
  for (std::size_t offset = 0; offset < text.size(); offset += encoding.width) {
    char32_t code = encoding.unit(text, offset);
    if (encoding.width == 2 && code >> 10 == 0xD800 >> 10 && offset + 2 < text.size()) {
      offset += 2;
      const char32_t low = encoding.unit(text, offset);
      if (low >> 10 == 0xDC00 >> 10) code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
    }
    if (!is_scalar_value(code)) fail(fmt::format("malformed at byte {}", offset));
    result.append(encode_utf8(code));
  }
  return result;
}

}  // namespace

Bytes narrow_wide_text(Bytes bytes, const std::string& path) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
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
    const char32_t code = take_character(rest);
    result.append(plain_form(code).value_or(encode_utf8(code)));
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
  while (!text.empty()) result += encode_utf8(take_character(text));
  return result;
}

}  // namespace ritzlp
