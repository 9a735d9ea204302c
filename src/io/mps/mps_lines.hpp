// Splits MPS text into lines of fields.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "io/text/source.hpp"

namespace ritzlp {

struct MpsLine {
  // More than any record has, so that a surplus shows.
  static constexpr int kMaxFields = 7;

  const char* begin = nullptr;
  Line number = 0;
  int count = 0;
  std::array<std::string_view, kMaxFields> field;

  bool is_indented() const { return field[0].data() != begin; }
};

// The start or the end of a line.
struct LineMark {
  const char* at;
  Line number;
};

inline LineMark first_line_of(const Source& source) {
  return {source.begin(), source.first_line()};
}

class MpsLines {
 public:
  MpsLines(const Source& source, LineMark from)
      : source_(source), cursor_(from.at), number_(from.number) {}

  // Reads the next line that is not blank, split at blanks. Returns false at the end of the text.
  bool next(MpsLine& line) {
    source_.passed(cursor_);
    const char* p = cursor_;
    int count = 0;
    line.begin = p;
    while (true) {
      p = skip_spaces(p);
      if (is_visible(*p)) {
        const char* end = skip_visible(p);
        if (count < MpsLine::kMaxFields) line.field[count++] = {p, end};
        p = end;
      } else if (!is_line_end(*p)) {
        ++p;
      } else if (count > 0 || *p == '\0') {
        break;
      } else {
        number_ += ends_line(p);
        line.begin = ++p;
      }
    }
    cursor_ = p + (*p != '\0');
    line.number = number_;
    number_ += ends_line(p);
    line.count = count;
    return count > 0;
  }

 private:
  static constexpr std::uint64_t kEachByte = 0x0101010101010101;

  // Eight characters, the first in the lowest byte. The text's padding makes this safe.
  static std::uint64_t load(const char* p) {
    std::uint64_t word = 0;
    std::memcpy(&word, p, sizeof word);
    return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
  }

  static const char* skip_spaces(const char* p) {
    for (;; p += 8) {
      const std::uint64_t others = load(p) ^ (kEachByte * ' ');
      if (others != 0) return p + std::countr_zero(others) / 8;
    }
  }

  static const char* skip_visible(const char* p) {
    for (;; p += 8) {
      // The lowest byte that borrows in the subtraction is the first one below '!'.
      const std::uint64_t word = load(p);
      const std::uint64_t blanks = (word - kEachByte * '!') & ~word & (kEachByte * 0x80);
      if (blanks != 0) return p + std::countr_zero(blanks) / 8;
    }
  }

  const Source& source_;
  const char* cursor_;
  Line number_;
};

// Splits a record again, by the columns of fixed MPS, so that names may hold spaces. Empty fields
// are left out. Returns false if there is text between the fields.
bool split_by_columns(MpsLine& line);

}  // namespace ritzlp
