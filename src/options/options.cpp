#include "ritzlp/options.hpp"

#include <fmt/core.h>

#include "options/option_table.hpp"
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
  for (const OptionRow& row : kOptionTable) {
    visit_option(options, row, [&]<class Value>(const Value& field) {
      if constexpr (std::is_convertible_v<Value, std::optional<double>>) {
        const std::optional<double> number = field;
        if (!number || row.range.contains(*number)) return;
        throw InputError(fmt::format("{} {}", row.flag().substr(2), row.range.demand));
      }
    });
  }
}

}  // namespace ritzlp
