// The KKT methods that there are.
#pragma once

#include <memory>
#include <vector>

#include "kkt/method.hpp"

namespace ritzlp {

// Each is collective, and refers to `system`.
std::unique_ptr<KktMethod> make_incomplete_ccf(KktSystem& system);
std::unique_ptr<KktMethod> make_complete_ccf(KktSystem& system);
std::unique_ptr<KktMethod> make_splitting(KktSystem& system);
std::unique_ptr<KktMethod> make_baseline(KktSystem& system);

inline std::vector<std::unique_ptr<KktMethod>> make_methods(KktSystem& system) {
  std::vector<std::unique_ptr<KktMethod>> methods;
  for (const auto make : {make_incomplete_ccf, make_complete_ccf, make_splitting, make_baseline}) {
    methods.push_back(make(system));
  }
  return methods;
}

}  // namespace ritzlp
