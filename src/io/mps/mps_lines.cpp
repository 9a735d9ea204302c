#include "io/mps/mps_lines.hpp"

#include "io/text/encoding.hpp"

namespace ritzlp {
namespace {

// Removes `count` characters, not bytes, from the front.
std::string_view take(std::string_view& text, std::size_t count) {
  std::size_t length = 0;
  for (; count > 0 && length < text.size(); --count) {
    ++length;
    while (length < text.size() && is_utf8_continuation(text[length])) ++length;
  }
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

}  // namespace

bool split_by_columns(MpsLine& line) {
  struct Field {
    std::size_t gap, width;
    bool may_open_comment;
  };
  // Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, with numbers allowed to run on into the
  // blanks after them. Columns 73 to 80 are for card numbers.
  constexpr std::array<Field, 6> kFields = {
      {{1, 2, false}, {1, 8, false}, {2, 8, true}, {2, 14, false}, {1, 8, true}, {2, 22, false}}};
  std::string_view rest = rest_of_line(line.begin);
  const auto skip_blanks = [&](std::size_t width) { return trim(take(rest, width)).empty(); };
  line.count = 0;
  for (const Field& field : kFields) {
    if (!skip_blanks(field.gap)) return false;
    if (field.may_open_comment && rest.starts_with("$ ")) return true;
    const std::string_view text = trim(take(rest, field.width));
    if (!text.empty()) line.field[line.count++] = text;
  }
  return skip_blanks(1);
}

}  // namespace ritzlp
