// Random damage to a model's text.
#pragma once

#include <algorithm>
#include <random>

#include "io/files.hpp"

namespace ritzlp::test {

// Copies, drops or swaps a line, or replaces a word by another one.
inline std::string mutated(const std::string& text, std::mt19937& random) {
  Names lines, words{"1e30", "-1e30", "0", "1,5", "BV", "FX", "\xC2\xA0", std::string(1, '\0')};
  std::istringstream by_line(text), by_word(text);
  for (std::string line; std::getline(by_line, line);) lines.push_back(line);
  for (std::string word; by_word >> word;) words.push_back(word);
  const std::size_t from = random() % lines.size(), kind = random() % 6;
  const std::size_t to = std::min(from + random() % 6, lines.size() - 1);
  if (kind < 2) lines.insert(lines.begin() + std::ptrdiff_t(to), std::string(lines[from]));
  if (kind == 2) lines[from].clear();
  if (kind == 3) lines[from].swap(lines[to]);
  if (std::string& line = lines[from]; kind > 3) {
    const std::size_t start = line.rfind(' ', random() % (line.size() + 1)) + 1;
    line.replace(start, line.find(' ', start) - start, words[random() % words.size()]);
  }
  std::string result;
  for (const std::string& line : lines) result += line + '\n';
  return result;
}

}  // namespace ritzlp::test
