// The sections of a CPLEX LP file, and the words that open them.
#pragma once

#include <optional>

#include "io/lp/lp_lexer.hpp"

namespace ritzlp::lp {

enum class Section { kMinimize, kMaximize, kRows, kBounds, kGenerals, kBinaries, kNotLp, kEnd };

inline bool is_objective(Section section) { return section <= Section::kMaximize; }

struct Header {
  Section section;
  int tokens;
};

// Every name in a file is asked, and most are long or end in a number.
inline bool may_open_section(std::string_view word) {
  constexpr std::size_t kLongest = 8;
  return word.size() >= 2 && word.size() <= kLongest && !is_digit(word[word.size() - 2]);
}

// The section that this word opens on its own.
std::optional<Section> section_of(std::string_view word);

// The section that the lexer's next words spell, wherever they stand.
std::optional<Header> header_words(const LpLexer& lexer);

}  // namespace ritzlp::lp
