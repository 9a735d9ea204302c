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

// The section that this word opens on its own.
std::optional<Section> section_of(std::string_view word);

// The section that the lexer's next words spell, wherever they stand.
std::optional<Header> header_words(const LpLexer& lexer);

}  // namespace ritzlp::lp
