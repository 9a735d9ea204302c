#include "generate/generate.hpp"

#include <fmt/core.h>

#include "generate/families.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

Model generate(Family family, std::int64_t nonzeros, std::uint64_t seed, Portion portion) {
  if (nonzeros < kMinGeneratedNonzeros || nonzeros > kMaxGeneratedNonzeros) {
    throw InputError(fmt::format("a generated model has from {} to {} nonzeros, not {}",
                                 kMinGeneratedNonzeros, kMaxGeneratedNonzeros, nonzeros));
  }
  Random random(seed);
  Selection selection(nonzeros, portion);
  Model model = family == Family::kKen   ? generate_ken(nonzeros, random, selection)
                : family == Family::kPds ? generate_pds(nonzeros, random, selection)
                                         : generate_energy(nonzeros, seed, selection);
  model.name = fmt::format("{}-{}-{}", kFamilyNames[static_cast<int>(family)], nonzeros, seed);
  return model;
}

}  // namespace ritzlp
