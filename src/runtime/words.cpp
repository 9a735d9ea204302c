#include "runtime/words.hpp"

#include <fmt/core.h>

#include <string_view>

#include "ritzlp/error.hpp"
#include "runtime/start_up.hpp"

namespace ritzlp::runtime {
namespace {

constexpr std::string_view kBlanks = " \t\n\r\f\v";

bool is_in(std::string_view set, char c) { return set.find(c) != std::string_view::npos; }

// What a backslash makes plain within `quote`, or outside quotes if that is 0.
std::string_view escapable(char quote) {
  if (quote == 0) return "\"' ";
  return quote == '"' ? "\"\\" : "";
}

// Removes the word at the front of `text`.
std::string take_word(std::string_view& text, const char* name) {
  std::string word;
  char quote = 0;
  for (; !text.empty() && (quote != 0 || !is_in(kBlanks, text[0])); text.remove_prefix(1)) {
    const char c = text[0];
    if (c == '\\' && text.size() > 1 && is_in(escapable(quote), text[1])) {
      text.remove_prefix(1);
      word += text[0];
    } else if (c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '"' || (c == '\'' && (word.empty() || word.back() == '=')))) {
      quote = c;
    } else {
      word += c;
    }
  }
  if (quote != 0) throw InputError(fmt::format("{} has a {} that is not closed", name, quote));
  return word;
}

}  // namespace

Words words_of(const char* name) {
  const std::string setting = variable(name);
  std::string_view text = setting;
  Words words;
  for (std::size_t at = 0; (at = text.find_first_not_of(kBlanks)) != std::string_view::npos;) {
    text.remove_prefix(at);
    words.push_back(take_word(text, name));
  }
  return words;
}

}  // namespace ritzlp::runtime
