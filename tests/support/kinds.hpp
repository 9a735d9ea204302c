// Every kind of awkward model that the tests build around a known answer.
#pragma once

#include "support/awkward_kinds.hpp"
#include "support/outsized_kinds.hpp"

namespace ritzlp::testing {

struct Kind {
  const char* name;
  Known (*make)(std::uint64_t seed);
  int sweep = 300;  // the models of a sweep
};

inline const std::vector<Kind> kKinds = {
    {"rounded", rounded, 500},
    {"large", large, 500},
    {"short", [](std::uint64_t seed) { return short_by_one(seed, 8); }, 500},
    {"short at 1e12", [](std::uint64_t seed) { return short_by_one(seed, 10); }},
    {"noise", noisy},
    {"forbidden", forbidden},
    {"far limits", far_limits},
    {"infinite limits", infinite_limits},
    {"penalties", penalties},
    {"big M", big_m},
    {"timestamps", timestamps},
    {"reactances", tiny_reactances},
    {"constant", huge_constant},
    {"small units", small_units},
};

}  // namespace ritzlp::testing
