#include "generate/generate.hpp"

#include <fmt/core.h>

#include "generate/families.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {

Model generate(Family family, std::int64_t nonzeros, std::uint64_t seed) {
  if (nonzeros < kMinGeneratedNonzeros || nonzeros > kMaxGeneratedNonzeros) {
    throw InputError(fmt::format("a generated model has from {} to {} nonzeros, not {}",
                                 kMinGeneratedNonzeros, kMaxGeneratedNonzeros, nonzeros));
  }
  Random random(seed);
  const bool is_ken = family == Family::kKen;
  Model model = is_ken ? generate_ken(nonzeros, random) : generate_pds(nonzeros, random);
  model.name = fmt::format("{}-{}-{}", is_ken ? "ken" : "pds", nonzeros, seed);
  return model;
}

}  // namespace ritzlp
