// The one list of options, from which the command, the record, C and Python all take theirs. A new
// option is a member of Options and a row here.
#pragma once

#include <array>
#include <cmath>
#include <string>
#include <variant>

#include "ritzlp/options.hpp"

namespace ritzlp {

// The numbers that an option takes. `demand` completes a message that begins with the option.
struct OptionRange {
  bool (*contains)(double) = [](double) { return true; };
  const char* demand = "";
};

// Each condition is written so that NaN fails it.
namespace option_range {
constexpr OptionRange kFraction{[](double x) { return x > 0 && x < 1; },
                                "must lie between 0 and 1"};
constexpr OptionRange kPositive{[](double x) { return x > 0; }, "must be positive"};
constexpr OptionRange kNotNegative{[](double x) { return x >= 0; }, "must not be negative"};
constexpr OptionRange kFinite{[](double x) { return std::isfinite(x); }, "must be finite"};
}  // namespace option_range

// The headings of --help. An audit writes no solution, so it lacks the options of kOutput.
enum class OptionGroup { kMethod, kLimits, kOutput };

struct OptionRow {
  // The member's type is the option's kind. A string is the name of a file.
  using Member =
      std::variant<bool Options::*, int Options::*, double Options::*,
                   std::optional<double> Options::*, std::string Options::*,
                   Preconditioner Options::*, Heuristic Options::*, BasisChoice Options::*>;

  const char* name;  // in the record, in C and in Python
  Member member;
  OptionGroup group;
  // The command's flag and its value's placeholder, as --help shows them. A switch has no value:
  // its flag turns it on, or off if it begins with "--no-".
  std::string_view usage;
  const char* help;  // --help adds the default, and the names of an enumeration
  OptionRange range{};
  // For a switch that the preset turns off: the help of a second flag, which begins with "--no-".
  const char* help_of_negation = nullptr;

  constexpr std::string_view flag() const { return usage.substr(0, usage.find(' ')); }
  constexpr std::string_view placeholder() const { return usage.substr(usage.find(' ') + 1); }
};

// In the order of the record.
inline constexpr auto kOptionTable = [] {
  using enum OptionGroup;
  using namespace option_range;
  return std::to_array<OptionRow>({
      {"tol", &Options::tolerance, kMethod, "--tol X", "relative residuals and gap", kFraction},
      {"presolve", &Options::presolve, kMethod, "--no-presolve", "solve the model as it is"},
      {"time_limit", &Options::time_limit, kLimits, "--time-limit SECONDS",
       "counted from the process's start", kNotNegative},
      {"max_iterations", &Options::max_iterations, kLimits, "--max-iterations N",
       "interior-point iterations", kNotNegative},
      {"preconditioner", &Options::preconditioner, kMethod, "--preconditioner NAME", ""},
      {"heuristic", &Options::heuristic, kMethod, "--heuristic NAME", ""},
      {"basis", &Options::basis, kMethod, "--basis NAME", ""},
      {"eta", &Options::eta, kMethod, "--eta N", "CCF's starting fill; may be negative"},
      {"eta_max", &Options::eta_max, kMethod, "--eta-max N", "its cap under bocanegra and fontova"},
      {"ritz_beta", &Options::ritz_beta, kMethod, "--ritz-beta X", "ritz: act when kappa > 10^beta",
       kFinite},
      {"ritz_gamma", &Options::ritz_gamma, kMethod, "--ritz-gamma X",
       "ritz: switch when kappa > c 10^gamma", kFinite},
      {"ritz_c", &Options::ritz_c, kMethod, "--ritz-c X", "ritz: that c", kPositive},
      {"cg_tol", &Options::cg_tolerance, kMethod, "--cg-tol X", "CG's relative residual [adaptive]",
       kFraction},
      {"memory_mb", &Options::memory_mb, kLimits, "--memory MB",
       "for CCF's factor on each rank, and a crossover's", kPositive},
      {"ritz_values", &Options::ritz_values, kMethod, "--no-ritz-values",
       "withhold the Ritz values from ritz-cost, to measure what they are worth"},
      {"extensions", &Options::extensions, kMethod, "--extensions",
       "use what the paper does not have, also under the preset", OptionRange{},
       "use only what the paper has"},
      {"crossover", &Options::crossover, kOutput, "--crossover", "end at an optimal vertex"},
      {"checkpoint", &Options::checkpoint, kLimits, "--checkpoint FILE",
       "save state there, and resume from it"},
      {"checkpoint_every", &Options::checkpoint_every, kLimits, "--checkpoint-every S",
       "seconds between saves", kNotNegative},
      {"all_ranks", &Options::all_ranks, kLimits, "--all-ranks",
       "use every rank for every step, however small the model"},
      {"explain", &Options::explain, kOutput, "--no-explain",
       "give an infeasible or unbounded model its bare verdict"},
      {"iis", &Options::iis, kOutput, "--mark-iis",
       "mark an irreducible infeasible subset in the solution"},
      {"ranging", &Options::ranging, kOutput, "--ranging",
       "add sensitivity ranges to the solution; implies --crossover"},
  });
}();

// Calls visit(field) with the member of `options` that `row` describes.
void visit_option(auto& options, const OptionRow& row, auto visit) {
  std::visit([&](auto member) { visit(options.*member); }, row.member);
}

}  // namespace ritzlp
