#include "crossover/check_basis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "crossover/basis.hpp"
#include "model/basis_status.hpp"
#include "model/hessian.hpp"
#include "model/infinities.hpp"
#include "ritzlp/basis.hpp"

namespace ritzlp::crossover {
namespace {

// The columns or the rows of a model.
struct Group {
  const std::vector<BasisStatus>& status;
  const std::vector<double>&lower, &upper;
  std::vector<double>&new_lower, &new_upper;

  // Where a nonbasic member stands.
  double anchor(std::size_t k) const {
    return status[k] == BasisStatus::kFree    ? 0
           : status[k] == BasisStatus::kLower ? lower[k]
                                              : upper[k];
  }

  // The first member whose status does not suit its bounds, or -1.
  Index find_misfit() const {
    for (std::size_t k = 0; k < status.size(); ++k) {
      if (status[k] == BasisStatus::kBasic) continue;
      const bool has_bound = std::isfinite(lower[k]) || std::isfinite(upper[k]);
      if (status[k] == BasisStatus::kFree ? has_bound : std::isinf(anchor(k))) {
        return static_cast<Index>(k);
      }
    }
    return -1;
  }

  // Fixes the nonbasic members. The values must be feasible with these bounds.
  void tighten() const {
    new_lower = lower;
    new_upper = upper;
    for (std::size_t k = 0; k < status.size(); ++k) {
      if (status[k] != BasisStatus::kBasic) new_lower[k] = new_upper[k] = anchor(k);
    }
  }

  // Leaves only the bounds that the statuses name. The duals must be feasible with these.
  void loosen() const {
    for (std::size_t k = 0; k < status.size(); ++k) {
      const bool fixed = lower[k] == upper[k] && status[k] != BasisStatus::kBasic;
      new_lower[k] = fixed || status[k] == BasisStatus::kLower ? lower[k] : -kInfinity;
      new_upper[k] = fixed || status[k] == BasisStatus::kUpper ? upper[k] : kInfinity;
    }
  }
};

// A reduced cost in the last digits of its terms is zero. verify() has seen that it has the sign of
// its column's bound.
void keep_bounds_of_rounded(const Model& model, const Solution& solution, Model& face) {
  constexpr double kLastDigits = 1e3 * Sum::kEpsilon;
  for (Index j = 0; j < model.columns(); ++j) {
    if (solution.column_basis[j] != BasisStatus::kBasic) continue;
    const Sum negated = negated_price(model, j, solution.value, solution.dual);
    if (std::abs(negated.value) > kLastDigits * negated.size) continue;
    face.column_lower[j] = model.column_lower[j];
    face.column_upper[j] = model.column_upper[j];
  }
}

std::vector<Index> basic_variables(const Solution& solution) {
  std::vector<Index> basic;
  Index j = 0;
  for (const auto* statuses : {&solution.column_basis, &solution.row_basis}) {
    for (const BasisStatus status : *statuses) {
      if (status == BasisStatus::kBasic) basic.push_back(j);
      ++j;
    }
  }
  return basic;
}

}  // namespace

std::string find_fault_in_statuses(const Checker& checker, const Solution& solution) {
  const Model& model = checker.local().model;
  const double tolerance = checker.tolerance();
  if (std::ssize(solution.column_basis) != model.columns() ||
      std::ssize(solution.row_basis) != model.rows()) {
    return "the basis lacks the statuses of some columns or rows";
  }
  if (const auto basic = std::ssize(basic_variables(solution)); basic != model.rows()) {
    return fmt::format("the basis has {} members for {} rows", basic, model.rows());
  }
  Model face;
  face.sense = model.sense;
  face.offset = model.offset;
  face.matrix = model.matrix;
  face.cost = model.cost;
  const Group columns{solution.column_basis, model.column_lower, model.column_upper,
                      face.column_lower, face.column_upper};
  const Group rows{solution.row_basis, model.row_lower, model.row_upper, face.row_lower,
                   face.row_upper};
  if (const Index j = columns.find_misfit(); j >= 0) {
    return fmt::format("the status {} does not suit the bounds of column {}",
                       basis_word(columns.status[j]), model.column_name(j));
  }
  if (const Index i = rows.find_misfit(); i >= 0) {
    return fmt::format("the status {} does not suit the sides of row {}",
                       basis_word(rows.status[i]), model.row_name(i));
  }

  columns.tighten();
  rows.tighten();
  const auto measure = [&] { return checker.with(face).optimal(solution.value, solution.dual); };
  if (const double error = measure().primal_residual; !(error <= tolerance)) {
    return fmt::format("a nonbasic column or row is off its bound by {:.2e}, above {:.2e}", error,
                       tolerance);
  }
  columns.loosen();
  rows.loosen();
  keep_bounds_of_rounded(model, solution, face);
  const double error = measure().dual_residual;
  if (error <= tolerance) return {};
  return fmt::format("a reduced cost or dual contradicts its status by {:.2e}, above {:.2e}", error,
                     tolerance);
}

}  // namespace ritzlp::crossover

namespace ritzlp {

Verdict verify_basis(const Model& given, const Solution& solution, double tolerance) {
  const std::optional<Model> meant = spell_out_infinities(given);
  const Model& model = meant ? *meant : given;
  const Checker checker(model, tolerance);
  Verdict verdict = checker.solution(solution);
  if (!verdict.accepted) return verdict;
  if (is_quadratic(model)) return {false, "a quadratic model has no basis"};
  verdict.reason = solution.status == Status::kOptimal
                       ? crossover::find_fault_in_statuses(checker, solution)
                       : "only an optimal solution has a basis";
  if (verdict.reason.empty()) {
    const crossover::LogicalForm form(model);
    crossover::Watch unlimited({});
    if (!crossover::Basis(form, unlimited).choose(crossover::basic_variables(solution))) {
      verdict.reason = "the basis is singular";
    }
  }
  verdict.accepted = verdict.reason.empty();
  return verdict;
}

}  // namespace ritzlp
