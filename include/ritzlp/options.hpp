// The settings of a solve. The defaults suit every model.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "ritzlp/model.hpp"

namespace ritzlp {

enum class Heuristic { kRitzCost, kRitz, kBocanegra, kFontova };
enum class Preconditioner { kHybrid, kCcf, kSplitting, kCholesky };
enum class BasisChoice { kMaintained, kNorm };

// The command line's spellings: "ritz-cost", "ccf", "maintained" and so on.
RITZLP_API std::string_view to_string(Heuristic heuristic);
RITZLP_API std::string_view to_string(Preconditioner preconditioner);
RITZLP_API std::string_view to_string(BasisChoice choice);

struct Start;

struct Options {
  double tolerance = 1e-8;  // relative primal residual, dual residual and gap
  bool presolve = true;

  double time_limit = kInfinity;  // seconds from the call of solve()
  int max_iterations = 500;

  Preconditioner preconditioner = Preconditioner::kHybrid;
  Heuristic heuristic = Heuristic::kRitzCost;
  BasisChoice basis = BasisChoice::kMaintained;
  int eta = 1000;      // CCF's starting fill, from -m to m
  int eta_max = 1000;  // its cap under the bocanegra and fontova rules
  double ritz_beta = 5, ritz_gamma = 5, ritz_c = 5;
  // CG's relative residual. Unset, CG stops as soon as the step is accurate enough.
  std::optional<double> cg_tolerance;
  // Megabytes that CCF may take on each rank, work space included, and that a crossover's LU may.
  // Unset, CCF's limit follows the size of A.
  std::optional<double> memory_mb;
  // What the paper does not have: CCF's drop tolerance, centrality correctors, warm-started CG and
  // the pruned operator.
  bool extensions = true;

  // Where state is saved, and resumed from if it exists. Only rank 0 touches it. Empty: nowhere.
  std::string checkpoint;
  double checkpoint_every = 600;  // seconds

  // False withholds the Ritz values from ritz-cost, which shows what they are worth to it.
  bool ritz_values = true;

  bool crossover = false;                // go on from the interior optimum to a vertex
  std::shared_ptr<const Start> start{};  // an earlier solution to begin from; read on rank 0

  // Every rank takes part in every step. Otherwise a model that is too small to gain from that is
  // presolved on one rank, and solved on fewer than there are.
  bool all_ranks = false;

  bool explain = true;   // say why a model is infeasible or unbounded, and look for a repair
  bool iis = false;      // find an irreducible infeasible subset of an infeasible model
  bool ranging = false;  // find the ranges over which the vertex stays optimal; implies crossover

  // The paper's settings and rule, with no extensions.
  RITZLP_API static Options paper();
};

// Sets an option from text. The names are those of "options" in the JSON record, such as "tol" and
// "time_limit"; "preset" with "paper" sets them all. A switch takes true, false, 1 or 0. Throws
// InputError, and changes nothing, if the name or the value is not valid.
RITZLP_API void set_option(Options& options, std::string_view name, std::string_view value);

// Throws InputError, naming the setting, if one is out of range.
RITZLP_API void validate(const Options& options);

}  // namespace ritzlp
