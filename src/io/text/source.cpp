#include "io/text/source.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/text/decompress.hpp"
#include "io/text/encoding.hpp"

namespace ritzlp {

Source::Source(Bytes bytes, const std::string& path)
    : Source(decode_text(decompress(std::move(bytes), path), path), path, 1) {}

Source::Source(Bytes text, std::string path, Line first_line)
    : path_(std::move(path)),
      bytes_(std::move(text)),
      first_line_(first_line),
      released_(begin()) {}

Line Source::line_of(const char* at) const {
  if (at == end() && at != begin()) --at;
  return first_line_ - 1 + line_number(text(), at);
}

const char* Source::start_of(Line line) const {
  const char* p = begin();
  for (Line passed = first_line_; passed < line && p < end(); ++p) passed += ends_line(p);
  return p;
}

std::string Source::message(const char* at, std::string_view cause) const {
  return message_at(path_, line_of(at), cause);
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
    result.push_back(source.message(
        warning.at, describe_warning(warning.subject, warning.kind, warning.repeats)));
  }
  return result;
}

std::string describe_warning(std::string_view subject, std::string_view kind, std::size_t repeats) {
  const std::string more = repeats > 0 ? fmt::format(" ({} more like it)", repeats) : "";
  return fmt::format("{} {}{}", subject, kind, more);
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
