// Makes a user's text safe to show.
#pragma once

#include <string>
#include <string_view>

namespace ritzlp::report {

// Valid UTF-8 on one line: each control character and each stray byte becomes U+FFFD.
std::string printable(std::string_view text);

// printable(), and inert as the content or a quoted attribute of an HTML or SVG element.
std::string escape_markup(std::string_view text);

}  // namespace ritzlp::report
