// The values of the public enumerations, for the command line, the record and the C interface.
#pragma once

#include <array>
#include <cstddef>

#include "ritzlp/options.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

// Each counts from 0 to this value. A new one goes at the end, since C programs hold the numbers.
constexpr Sense last_of(Sense) { return Sense::kMaximize; }
constexpr Status last_of(Status) { return Status::kInterrupted; }
constexpr Heuristic last_of(Heuristic) { return Heuristic::kFontova; }
constexpr Preconditioner last_of(Preconditioner) { return Preconditioner::kCholesky; }
constexpr BasisChoice last_of(BasisChoice) { return BasisChoice::kNorm; }

template <class Enum>
constexpr auto enumerators() {
  std::array<Enum, static_cast<std::size_t>(last_of(Enum{})) + 1> all{};
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = static_cast<Enum>(k);
  return all;
}

}  // namespace ritzlp
