// Whether a solution has a basis, and the words for its statuses in a file.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "ritzlp/solution.hpp"

namespace ritzlp {

inline bool has_basis(const Solution& solution) {
  return !solution.column_basis.empty() || !solution.row_basis.empty();
}

// In the order of BasisStatus.
inline constexpr std::array<std::string_view, 4> kBasisWords = {"basic", "lower", "upper", "free"};

inline std::string_view basis_word(BasisStatus status) {
  return kBasisWords.at(static_cast<std::size_t>(status));
}

inline std::optional<BasisStatus> parse_basis_word(std::string_view text) {
  for (std::size_t k = 0; k < kBasisWords.size(); ++k) {
    if (kBasisWords[k] == text) return static_cast<BasisStatus>(k);
  }
  return std::nullopt;
}

}  // namespace ritzlp
