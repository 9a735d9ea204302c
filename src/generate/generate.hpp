// Models of any size: multicommodity flows shaped like the public ken and pds families, and the
// capacity expansion of a power system.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "generate/portion.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp {

enum class Family {
  kKen,     // many commodities on one small network, coupled by a few shared arcs
  kPds,     // eleven commodities on a network that repeats day by day, with shared capacities
  kEnergy,  // plants, stores and lines to build, whose capacities link all hours of their operation
};

// In the order of Family.
inline constexpr std::array<std::string_view, 3> kFamilyNames = {"ken", "pds", "energy"};

inline constexpr std::int64_t kMinGeneratedNonzeros = 1'000;
inline constexpr std::int64_t kMaxGeneratedNonzeros = 4'000'000'000;  // the columns fit an Index

// A feasible, bounded model with `nonzeros` entries to within 2%. The same arguments give the same
// model on every platform. Throws InputError for a size outside the limits above. Only
// `portion` of the model is ever held, and is returned in the sense of ModelPart. It has no names.
Model generate(Family family, std::int64_t nonzeros, std::uint64_t seed, Portion portion = {});

// Makes each column that has a cost dearer at the margin as it grows: by as much as that cost, at
// a size that is usual for the family. The model is a part whose columns begin at `first_column`.
void add_quadratic_costs(Family family, Model& model, Index first_column = 0);

}  // namespace ritzlp
