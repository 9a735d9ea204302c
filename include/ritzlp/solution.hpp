// The answer to a model, and the check that stands behind its status.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp {

enum class Status {
  kOptimal,
  kInfeasible,
  kUnbounded,
  kNumericalFailure,
  kTimeLimit,
  kIterationLimit,
  kInterrupted,
};

// "optimal", "time_limit" and so on.
RITZLP_API std::string_view to_string(Status status);
RITZLP_API std::optional<Status> parse_status(std::string_view text);

// Where a column or a row's activity stands at a vertex. kFree is nonbasic without bounds.
enum class BasisStatus : std::uint8_t { kBasic, kLower, kUpper, kFree };

// Which sides of a row, or which bounds of a column.
enum class Sides : std::uint8_t { kNone, kLower, kUpper, kBoth };

// In the model's own order and sense: reduced_cost = cost + Q value - A' dual, also when
// maximizing.
struct Solution {
  Status status = Status::kNumericalFailure;
  double objective = 0.0;
  std::vector<double> value, reduced_cost;  // by column
  std::vector<double> activity, dual;       // by row
  // Infeasible: multipliers y, positive on a row's lower side and negative on its upper side, whose
  // combination y' A x cannot reach the combined sides within the column bounds.
  std::vector<double> row_ray;
  // Unbounded: an improving direction that stays feasible from the feasible point `value`.
  std::vector<double> column_ray;
  // Empty unless the point is a vertex that a crossover found.
  std::vector<BasisStatus> column_basis{}, row_basis{};
  // With Options::ranging: the basis stays optimal while one column's cost, or one row's side, lies
  // between these. A row with two sides has the range of the one that its activity is nearer to.
  std::vector<double> cost_lower{}, cost_upper{}, side_lower{}, side_upper{};
  // With Options::iis: bounds and sides that contradict each other.
  std::vector<Sides> column_iis{}, row_iis{};
};

struct Verdict {
  bool accepted = false;
  std::string reason;  // why not
  double primal_residual = 0.0, dual_residual = 0.0, gap = 0.0;
  double largest_violation = 0.0;  // of a row or a bound, in the model's own units
};

// Checks an optimal, infeasible or unbounded solution against the model alone. Any other status
// proves nothing and is not accepted.
RITZLP_API Verdict verify(const Model& model, const Solution& solution, double tolerance = 1e-8);

}  // namespace ritzlp
