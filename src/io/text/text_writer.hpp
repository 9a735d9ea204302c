// Fast text output of names and numbers.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <ostream>
#include <string_view>

namespace ritzlp {

// Writes straight to a stream's buffer, past its locale and sentries.
class TextWriter {
 public:
  explicit TextWriter(std::ostream& stream) : buffer_(*stream.rdbuf()) {}

  TextWriter& operator<<(char c) {
    buffer_.sputc(c);
    return *this;
  }

  TextWriter& operator<<(std::string_view text) {
    buffer_.sputn(text.data(), static_cast<std::streamsize>(text.size()));
    return *this;
  }

  // The shortest text that reads back as the same double; whole numbers have no exponent.
  TextWriter& operator<<(double value) {
    constexpr double kExactIntegers = 1e15;
    std::array<char, 32> digits{};
    char* const first = digits.data();
    char* const limit = first + digits.size();
    const bool is_whole = std::abs(value) < kExactIntegers && value == std::trunc(value);
    const char* end = is_whole ? std::to_chars(first, limit, static_cast<std::int64_t>(value)).ptr
                               : std::to_chars(first, limit, value).ptr;
    return *this << std::string_view(first, end);
  }

 private:
  std::streambuf& buffer_;
};

}  // namespace ritzlp
