#include "io/text/lines.hpp"

#include <fmt/core.h>

#include <cstddef>

namespace ritzlp {

Line line_number(std::string_view text, const char* at) {
  // A block's count fits a byte, so the compiler turns the inner loop into vector instructions.
  constexpr std::ptrdiff_t kBlock = 224;
  Line line = 1;
  const char* p = text.data();
  for (; at - p >= kBlock; p += kBlock) {
    unsigned char ends = 0;
    for (std::ptrdiff_t k = 0; k < kBlock; ++k) ends += ends_line(p + k);
    line += ends;
  }
  for (; p < at; ++p) line += ends_line(p);
  return line;
}

std::string message_at(std::string_view path, Line line, std::string_view cause) {
  return fmt::format("{}:{}: {}", path, line, cause);
}

}  // namespace ritzlp
