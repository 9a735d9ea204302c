// A model that was built around its answer, and how a solution is held against that answer.
#pragma once

#include <numeric>
#include <string>

#include "support/planted.hpp"

namespace ritzlp::testing {

using Vector = std::vector<double>;

struct Known {
  Model model;
  Status status = Status::kOptimal;
  double least = 0, most = 0;  // of a right objective
  bool may_be_infeasible = false;
  // If there are any, the objective is taken with these costs of the first columns instead. That
  // leaves out a constant that would hide an error.
  Vector judged_costs = {};
};

inline Known with_optimum(Model model, double objective, double unit = 1) {
  const double margin = 1e-6 * (unit + std::abs(objective));
  return {std::move(model), Status::kOptimal, objective - margin, objective + margin};
}

// "right", "no verdict" or "wrong". The solution has its values.
inline std::string outcome(const Known& known, const Solution& found) {
  if (found.status > Status::kUnbounded) return "no verdict";
  if (!verify(known.model, found).accepted) return "wrong";
  if (found.status == Status::kInfeasible && known.may_be_infeasible) return "right";
  if (found.status != known.status) return "wrong";
  if (found.status != Status::kOptimal) return "right";
  const Vector& costs = known.judged_costs;
  const double objective =
      costs.empty() ? found.objective
                    : std::inner_product(costs.begin(), costs.end(), found.value.begin(), 0.0);
  return objective >= known.least && objective <= known.most ? "right" : "wrong";
}

}  // namespace ritzlp::testing
