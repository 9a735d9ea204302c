#include "cli/petsc_options.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>
#include <utility>

#include "comm/petsc.hpp"

namespace ritzlp::cli {
namespace {

// Names, with their dash, and values. PETSc ignores the case of names.
std::vector<std::pair<std::string, std::string>> unused_options() {
  PetscInt count = 0;
  char **names = nullptr, **values = nullptr;
  check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<std::pair<std::string, std::string>> options;
  for (PetscInt k = 0; k < count; ++k) {
    std::string name = std::string("-") + names[k];
    for (char& letter : name) {
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    options.emplace_back(name, values[k] != nullptr ? values[k] : "");
  }
  check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return options;
}

bool only_observes(std::string_view name) {
  const auto prefixes = {"-ksp_monitor", "-ksp_view", "-ksp_converged_reason",
                         "-ksp_converged_rate"};
  return std::any_of(prefixes.begin(), prefixes.end(),
                     [name](std::string_view prefix) { return name.starts_with(prefix); });
}

const char* reason(std::string_view name) {
  if (name == "-ksp_rtol") return "give --cg-tol, or give it on the command line";
  if (name == "-ksp_atol" || name == "-ksp_divtol" || name == "-ksp_max_it") {
    return "the interior-point method decides when CG stops, unless --cg-tol is given";
  }
  if (name.starts_with("-pc_")) return "--preconditioner and --eta choose the preconditioner";
  return "the Ritz values need plain CG, as the solver sets it up";
}

}  // namespace

std::vector<std::string> remove_overridden_options() {
  std::vector<std::string> sentences;
  for (const auto& [name, value] : unused_options()) {
    if (!(name.starts_with("-ksp_") || name.starts_with("-pc_")) || only_observes(name)) continue;
    check(PetscOptionsClearValue(nullptr, name.c_str()));
    const bool holds = (name == "-ksp_type" && value == KSPCG) ||
                       (name == "-pc_type" && value == PCSHELL) ||
                       (name == "-ksp_norm_type" && value == "natural");
    if (!holds) sentences.push_back(name + " has no effect: " + reason(name));
  }
  return sentences;
}

}  // namespace ritzlp::cli
