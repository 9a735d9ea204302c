#include "generate/generate.hpp"

#include <fmt/core.h>

#include "generate/families.hpp"
#include "model/hessian.hpp"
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

void add_quadratic_costs(Family family, Model& model, Index first_column) {
  // In the order of Family: two flows, and the MW of a large plant.
  constexpr std::array kUsualSize = {100.0, 100.0, 10'000.0};
  std::vector<double> curvatures;
  for (const double cost : model.cost) {
    curvatures.push_back(std::abs(cost) / kUsualSize[static_cast<int>(family)]);
  }
  model.hessian = diagonal_hessian(curvatures, first_column);
}

}  // namespace ritzlp
