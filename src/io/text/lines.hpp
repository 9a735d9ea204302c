// The lines of a text, and messages that name one.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ritzlp {

// The number of a line in its file. The first is 1.
using Line = std::int64_t;

// Whether the character at `p` is the last one of its line.
inline bool ends_line(const char* p) { return (p[0] == '\n') | ((p[0] == '\r') & (p[1] != '\n')); }

// Lines end in LF, CRLF or CR; the first is line 1.
Line line_number(std::string_view text, const char* at);

// "path:line: cause".
std::string message_at(std::string_view path, Line line, std::string_view cause);

}  // namespace ritzlp
