// From the encodings that editors save to the one that the readers scan.
#pragma once

#include <string>
#include <string_view>

#include "io/text/bytes.hpp"

namespace ritzlp {

// Converts UTF-16 or UTF-32, known by a byte-order mark or by the zeros in its first characters,
// to UTF-8. Returns anything else as it is. Throws InputError if such text is cut off or malformed.
Bytes narrow_wide_text(Bytes bytes, const std::string& path);

// Returns valid UTF-8 in which a byte that was not UTF-8 is taken as Windows-1252, invisible marks
// are gone, and typographic blanks, minus signs and comparisons are their ASCII forms. Throws
// InputError for a zero byte.
Bytes normalize_text(Bytes bytes, const std::string& path);

inline constexpr std::string_view kZeroByte =
    "a zero byte: this is not a text file, or it is damaged";

// Both of the above, in that order.
Bytes decode_text(Bytes bytes, const std::string& path);

// Whether `text` has only ASCII characters and no zero, so that decoding leaves it as it is.
bool is_plain_text(std::string_view text);

// `text`, with each byte that is not UTF-8 taken as Windows-1252.
std::string to_valid_utf8(std::string_view text);

inline bool is_utf8_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

}  // namespace ritzlp
