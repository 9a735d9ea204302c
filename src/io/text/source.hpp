// The text of a model file, and messages that point into it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/bytes.hpp"
#include "io/text/lines.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

// Readers keep pointers into the text; lines are counted only when a message needs one.
class Source {
 public:
  // Unpacks and decodes `bytes`. The text is UTF-8, and its only zeros are the padding at its end.
  Source(Bytes bytes, const std::string& path);
  // Whole lines of a file's text that are already decoded.
  Source(Bytes text, std::string path, Line first_line);

  const std::string& path() const { return path_; }
  std::string_view text() const { return bytes_.view(); }
  const char* begin() const { return text().data(); }
  const char* end() const { return begin() + text().size(); }
  Line first_line() const { return first_line_; }

  // The end of the text belongs to its last line.
  Line line_of(const char* at) const;
  const char* start_of(Line line) const;
  // "path:line: cause".
  std::string message(const char* at, std::string_view cause) const;
  [[noreturn]] void fail(const char* at, std::string_view cause) const;

  // Tells that the reader is done with the text before `at`, so that it need not stay resident.
  void passed(const char* at) const {
    constexpr std::ptrdiff_t kStride = 4 << 20;
    if (at - released_ < kStride) return;
    bytes_.release_before(at);
    released_ = at;
  }

 private:
  std::string path_;
  Bytes bytes_;
  Line first_line_;
  mutable const char* released_;
};

// The warnings of one reading. Each kind is given once, at its first place, with a count.
class Warnings {
 public:
  struct Warning {
    const char* at;
    std::string subject;  // quoted
    std::string_view kind;
    std::size_t repeats;
  };

  // `kind` must outlive this object. It follows the quoted `subject` in the message.
  void add(const char* at, std::string_view subject, std::string_view kind);
  const std::vector<Warning>& all() const { return warnings_; }
  std::vector<std::string> messages(const Source& source) const;

 private:
  std::vector<Warning> warnings_;
};

// A warning's message without its file and line.
std::string describe_warning(std::string_view subject, std::string_view kind, std::size_t repeats);

// In quotes, and shortened if it is long.
std::string quote(std::string_view text);

inline bool is_line_end(char c) { return c == '\n' || c == '\r' || c == '\0'; }
inline bool is_visible(char c) { return static_cast<unsigned char>(c) > ' '; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

// Compares without regard to letter case; `keyword` is in capitals.
inline bool is_keyword(std::string_view text, std::string_view keyword) {
  return std::equal(text.begin(), text.end(), keyword.begin(), keyword.end(),
                    [](char a, char b) { return to_upper(a) == b; });
}

inline bool is_any_keyword(std::string_view text,
                           std::initializer_list<std::string_view> keywords) {
  return std::any_of(keywords.begin(), keywords.end(),
                     [text](std::string_view keyword) { return is_keyword(text, keyword); });
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && !is_visible(text.front())) text.remove_prefix(1);
  while (!text.empty() && !is_visible(text.back())) text.remove_suffix(1);
  return text;
}

// From `at`, which is in a Source, to the end of its line.
inline std::string_view rest_of_line(const char* at) {
  const char* end = at;
  while (!is_line_end(*end)) ++end;
  return {at, end};
}

}  // namespace ritzlp
