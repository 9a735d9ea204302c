#include "io/source.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/decompress.hpp"
#include "io/encoding.hpp"

namespace ritzlp {

Source::Source(Bytes bytes, std::string path)
    : path_(std::move(path)),
      bytes_(normalize_text(narrow_wide_text(decompress(std::move(bytes), path_), path_), path_)),
      released_(begin()) {}

std::string Source::message(const char* at, std::string_view cause) const {
  // The end of the file belongs to its last line.
  if (at == end() && at != begin()) --at;
  return fmt::format("{}:{}: {}", path_, line_number(text(), at), cause);
}

void Source::fail(const char* at, std::string_view cause) const {
  throw InputError(message(at, cause));
}

void Warnings::add(const char* at, std::string_view subject, std::string_view kind) {
  for (Warning& warning : warnings_) {
    if (warning.kind != kind) continue;
    ++warning.repeats;
    return;
  }
  warnings_.push_back({at, quote(subject), kind, 0});
}

std::vector<std::string> Warnings::messages(const Source& source) const {
  std::vector<std::string> result;
  for (const Warning& warning : warnings_) {
    result.push_back(
        source.message(warning.at, fmt::format("{} {}", warning.subject, warning.kind)));
    if (warning.repeats > 0) result.back() += fmt::format(" ({} more like it)", warning.repeats);
  }
  return result;
}

std::size_t line_number(std::string_view text, const char* at) {
  std::size_t line = 1;
  for (const char* p = text.data(); p < at; ++p) line += *p == '\n' || (*p == '\r' && p[1] != '\n');
  return line;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kMaxLength = 80;
  std::size_t length = std::min(text.size(), kMaxLength);
  while (length > 0 && length < text.size() && is_utf8_continuation(text[length])) --length;
  std::string shown = to_valid_utf8(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return !is_visible(c); }, ' ');
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

}  // namespace ritzlp
