#include "ritzlp/options.hpp"

#include <cmath>

#include "ritzlp/error.hpp"

namespace ritzlp {

std::string_view to_string(Heuristic heuristic) {
  switch (heuristic) {
    case Heuristic::kRitzCost:
      return "ritz-cost";
    case Heuristic::kRitz:
      return "ritz";
    case Heuristic::kBocanegra:
      return "bocanegra";
    case Heuristic::kFontova:
      return "fontova";
  }
  return {};
}

std::string_view to_string(Preconditioner preconditioner) {
  switch (preconditioner) {
    case Preconditioner::kHybrid:
      return "hybrid";
    case Preconditioner::kCcf:
      return "ccf";
    case Preconditioner::kSplitting:
      return "splitting";
    case Preconditioner::kCholesky:
      return "cholesky";
  }
  return {};
}

std::string_view to_string(BasisChoice choice) {
  return choice == BasisChoice::kMaintained ? "maintained" : "norm";
}

Options Options::paper() {
  Options options;
  options.heuristic = Heuristic::kRitz;
  options.eta = 5;
  options.eta_max = 20;
  options.cg_tolerance = 1e-8;
  options.extensions = false;
  return options;
}

void validate(const Options& options) {
  // Each condition is written so that NaN fails it.
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw InputError(message);
  };
  const auto fraction = [](double value) { return value > 0 && value < 1; };
  require(fraction(options.tolerance), "tol must lie between 0 and 1");
  require(fraction(options.cg_tolerance.value_or(0.5)), "cg-tol must lie between 0 and 1");
  require(options.time_limit >= 0, "time-limit must not be negative");
  require(options.max_iterations >= 0, "max-iterations must not be negative");
  require(std::isfinite(options.ritz_beta), "ritz-beta must be finite");
  require(std::isfinite(options.ritz_gamma), "ritz-gamma must be finite");
  require(options.ritz_c > 0, "ritz-c must be positive");
  require(options.memory_mb.value_or(1) > 0, "memory must be positive");
  require(options.checkpoint_every >= 0, "checkpoint-every must not be negative");
}

}  // namespace ritzlp
