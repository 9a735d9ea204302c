#include "model/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/matrix.hpp"
#include "model/sum.hpp"

namespace ritzlp {
namespace {

constexpr double kEpsilon = Sum::kEpsilon, kRounding = Sum::kRounding;
// A share that rounding does not reach in a long sum either, in whatever order it is taken.
constexpr double kAboveRounding = 1e3 * kRounding;

// Large terms make a violation count for less, but only up to this size and that of the model's own
// data. Otherwise a diverging point would excuse itself.
constexpr double kLargestScale = 1e6;
// For the same reason, rounding excuses no more than this, unless Magnitudes allows it.
constexpr double kLargestRounding = 1e-6;
// In the gap, it excuses no more than this many tolerances.
constexpr double kMostExcusedTolerances = 100;

// What is forgiven in a sum, less what even its precision may hide.
double forgiven(const Sum& sum, double magnitude) {
  const double most = std::max(kLargestRounding, kAboveRounding * magnitude);
  return std::min(kRounding * sum.size, most) - kRounding * kEpsilon * sum.size;
}

double scale_of(const Sum& sum, double data_scale) {
  return std::min({sum.size, data_scale, kLargestScale});
}

// The distance from zero at which the limits of some row or column hold every feasible point.
double forced_magnitude(const Piece& piece) {
  const Model& model = piece.model;
  double largest = 0;
  for (const auto* lower : {&model.row_lower, &model.column_lower}) {
    for (const double limit : *lower) largest = std::max(largest, limit);
  }
  for (const auto* upper : {&model.row_upper, &model.column_upper}) {
    for (const double limit : *upper) largest = std::max(largest, -limit);
  }
  return piece.peers.max(largest);
}

// How large the values and the duals of an optimum have reason to be. Each term of the primal or
// the dual objective is a product of the two kinds, and counts only as far as the objective bears
// it out. A point that runs off along a ray gains nothing: its terms there have no price, or they
// cancel.
class Magnitudes {
 public:
  Magnitudes(const Piece& piece, std::span<const double> x, std::span<const double> y,
             std::span<const Sum> rows, double objective)
      : objective_(1 + std::abs(objective)), primal_(forced_magnitude(piece)) {
    const Model& model = piece.model;
    for (Index i = 0; i < model.rows(); ++i) {
      if (is_at_limit(rows[i].value, model.row_lower[i], model.row_upper[i])) {
        add(rows[i].value, y[i]);
      }
    }
    for (Index j = 0; j < model.columns(); ++j) {
      add(x[j], model.cost[j]);
      if (is_at_limit(x[j], model.column_lower[j], model.column_upper[j])) {
        add(x[j], model.cost[j] - column_dot(model.matrix, j, y.data()));
      }
    }
    primal_ = piece.peers.max(primal_);
    dual_ = piece.peers.max(dual_);
  }

  double primal() const { return primal_; }
  double dual() const { return dual_; }

 private:
  // Far above what an interior point leaves in a term that belongs at zero.
  static constexpr double kLeastShare = 1e-6;

  static bool is_at_limit(double value, double lower, double upper) {
    return std::min(std::abs(value - lower), std::abs(value - upper)) <
           kLeastShare * std::abs(value);
  }

  void add(double quantity, double price) {
    const double term = std::abs(quantity * price);
    if (!(term >= kLeastShare * objective_) || std::isinf(term)) return;
    const double borne_out = std::min(1.0, objective_ / term);
    primal_ = std::max(primal_, borne_out * std::abs(quantity));
    dual_ = std::max(dual_, borne_out * std::abs(price));
  }

  double objective_, primal_, dual_ = 0;
};

double largest_finite(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  return largest;
}

bool all_finite(std::span<const double> values, Index size) {
  return values.size() == static_cast<std::size_t>(size) &&
         std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

Verdict rejected(std::string reason) {
  Verdict verdict;
  verdict.reason = std::move(reason);
  return verdict;
}

double distance(double value, double lower, double upper) {
  return std::max({lower - value, value - upper, 0.0});
}

double violation(const Sum& sum, double lower, double upper, double data_scale, double magnitude) {
  const double excess = std::max(lower - sum.value, sum.value - upper) - forgiven(sum, magnitude);
  if (excess <= 0) return 0;
  const double side = sum.value < lower ? lower : upper;
  if (!std::isfinite(side) || !std::isfinite(excess)) return kInfinity;
  return excess / (1 + std::max(std::abs(side), scale_of(sum, data_scale)));
}

// Fills the two primal measures of a verdict.
Verdict measure_violation(const Piece& piece, std::span<const double> x, std::span<const Sum> rows,
                          double magnitude) {
  const Model& model = piece.model;
  const double scale = piece.peers.max(
      std::max({largest_finite(model.row_lower), largest_finite(model.row_upper),
                largest_finite(model.column_lower), largest_finite(model.column_upper)}));
  Verdict verdict;
  const auto add = [&](const Sum& sum, double lower, double upper) {
    verdict.primal_residual =
        std::max(verdict.primal_residual, violation(sum, lower, upper, scale, magnitude));
    verdict.largest_violation =
        std::max(verdict.largest_violation, distance(sum.value, lower, upper));
  };
  for (Index i = 0; i < model.rows(); ++i) add(rows[i], model.row_lower[i], model.row_upper[i]);
  for (Index j = 0; j < model.columns(); ++j) {
    add({x[j], 0}, model.column_lower[j], model.column_upper[j]);
  }
  verdict.primal_residual = piece.peers.max(verdict.primal_residual);
  verdict.largest_violation = piece.peers.max(verdict.largest_violation);
  return verdict;
}

Verdict measure_violation(const Piece& piece, std::span<const double> x) {
  if (!piece.peers.all(all_finite(x, piece.model.columns()))) {
    return {false, "", kInfinity, 0, 0, kInfinity};
  }
  const std::vector<Sum> rows = piece.activities(x);
  return measure_violation(piece, x, rows, forced_magnitude(piece));
}

// Sorts the multipliers of a minimization into the gap and the dual residual.
struct Duality {
  double objective_scale = 1;
  double gap = 0, residual = 0;
  double dual_objective = 0;  // without the offset

  // A multiplier prices the bound that its sign points to. Where that bound is missing, or so far
  // away that rounding in the multiplier would swamp the gap, the multiplier is a dual residual.
  void add(double multiplier, double scale, double value, double lower, double upper) {
    if (multiplier == 0) return;
    const double bound = multiplier > 0 ? lower : upper;
    const double as_gap = multiplier * (value - bound);
    const double as_residual = std::abs(multiplier) / scale;
    if (std::isinf(bound) ||
        (as_gap > 0 && std::abs(bound) > kFar * objective_scale / scale && as_residual < kNoise)) {
      residual = std::max(residual, as_residual);
      gap += multiplier * value;
    } else {
      gap += as_gap;
      dual_objective += multiplier * bound;
    }
  }

  static constexpr double kFar = 1e3, kNoise = 1e-12;
};

// What a row ray or a column ray proves, and how far it errs against the limits that are missing.
class RayEvidence {
 public:
  // A term of the margin: `weight` times a side or a cost.
  void add_datum(double weight, double datum) {
    margin_.add(weight * datum);
    largest_datum_ = std::max(largest_datum_, std::abs(datum));
  }
  void add_term(double term) { margin_.add(term); }

  // True if `sum` is zero but for rounding, which may then have hidden a term of either sign.
  bool absorbs(const Sum& sum) {
    if (!(std::abs(sum.value) <= kRounding * sum.size)) return false;
    leak_ = std::max(leak_, kEpsilon * sum.size);
    return true;
  }
  // `sum` should have been zero.
  void add_leak(const Sum& sum) {
    residual_ = std::max(residual_, std::abs(sum.value) / sum.size);
    leak_ = std::max(leak_, std::abs(sum.value));
  }

  // Collective. Takes in what the other pieces have found.
  void join(const Peers& peers) {
    margin_ = peers.total(margin_);
    for (double* largest : {&largest_datum_, &leak_, &residual_}) *largest = peers.max(*largest);
  }

  // The residual goes into the verdict's field `measure`.
  Verdict judge(double tolerance, double Verdict::*measure, const char* if_no_margin,
                const char* if_leaky) const {
    const double reach = std::max(kReachByTolerance / tolerance, kReachOverData * largest_datum_);
    Verdict verdict;
    verdict.*measure = residual_;
    if (!(margin_.value > kAboveRounding * margin_.size)) {
      verdict.reason = if_no_margin;
    } else if (residual_ > tolerance || leak_ * reach > margin_.value) {
      verdict.reason = if_leaky;
    }
    verdict.accepted = verdict.reason.empty();
    return verdict;
  }

 private:
  // The ray says nothing of points beyond margin / leak. That reach must grow as the tolerance
  // tightens, to 1e5 at the default, and lie well outside the data which the ray uses.
  static constexpr double kReachByTolerance = 1e-3, kReachOverData = 10;

  Sum margin_;
  double largest_datum_ = 0, leak_ = 0, residual_ = 0;
};

// The derived fields of a solution must be those of its point.
std::string find_inconsistency(const Piece& piece, const Solution& solution, double tolerance) {
  const auto& [model, peers] = piece;
  if (!peers.all(all_finite(solution.activity, model.rows()) &&
                 all_finite(solution.reduced_cost, model.columns()))) {
    return "activities or reduced costs are missing or not finite";
  }
  const auto differs = [&](double stated, const Sum& sum) {
    return !(std::abs(stated - sum.value) <=
             tolerance * (1 + std::abs(sum.value)) + kAboveRounding * sum.size);
  };
  const std::vector<Sum> rows = piece.activities(solution.value);
  const auto wrong_row = [&](Index i) {
    return piece.peers.owns_row(i) && differs(solution.activity[i], rows[i]);
  };
  if (const auto name = peers.first_row(model, find_first(model.rows(), wrong_row))) {
    return fmt::format("the activity of row {} is not that of the values", *name);
  }
  const auto wrong_column = [&](Index j) {
    Sum negated = column_sum(piece.model.matrix, j, solution.dual);
    negated.add(-piece.model.cost[j]);
    return differs(-solution.reduced_cost[j], negated);
  };
  if (const auto name = peers.first_column(model, find_first(model.columns(), wrong_column))) {
    return fmt::format("the reduced cost of column {} is not that of the duals", *name);
  }
  Sum objective;
  for (Index j = 0; j < model.columns(); ++j) objective.add(model.cost[j] * solution.value[j]);
  objective = peers.total(objective);
  objective.add(model.offset);
  return differs(solution.objective, objective) ? "the objective is not that of the values" : "";
}

}  // namespace

double linear_cost(const Piece& piece, std::span<const double> x) {
  const std::vector<double>& cost = piece.model.cost;
  return piece.peers.sum(std::inner_product(cost.begin(), cost.end(), x.begin(), 0.0));
}

void complete(const Piece& piece, Solution& solution) {
  const Model& model = piece.model;
  solution.activity = multiply(model.matrix, solution.value);
  piece.peers.combine_rows(solution.activity, Combine::kSum);
  solution.reduced_cost.resize(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    solution.reduced_cost[j] = model.cost[j] - column_dot(model.matrix, j, solution.dual.data());
  }
  solution.objective = model.offset + linear_cost(piece, solution.value);
}

std::vector<double> clip(const Model& model, std::span<const double> x) {
  std::vector<double> clipped(model.columns());
  for (Index j = 0; j < model.columns(); ++j) {
    clipped[j] = std::min(std::max(x[j], model.column_lower[j]), model.column_upper[j]);
  }
  return clipped;
}

bool has_crossed_bounds(const Piece& piece) {
  const Model& model = piece.model;
  const auto row = [&](Index i) { return crossed(model.row_lower[i], model.row_upper[i]); };
  const auto column = [&](Index j) {
    return crossed(model.column_lower[j], model.column_upper[j]);
  };
  return piece.peers.any(find_first(model.rows(), row) || find_first(model.columns(), column));
}

double primal_violation(const Piece& piece, std::span<const double> x) {
  return measure_violation(piece, x).primal_residual;
}

double suspect_violation(const Piece& piece, std::span<const double> x, double tolerance) {
  const Model& model = piece.model;
  // At the default tolerance these are 1e-5 of the model's own units, and 1e-12 of a row's terms,
  // which is as little as a Farkas ray can prove.
  const double negligible = 1e3 * tolerance, share = std::max(kAboveRounding, 1e-4 * tolerance);
  const std::vector<Sum> rows = piece.activities(x);
  double worst = 0;
  for (Index i = 0; i < model.rows(); ++i) {
    worst = std::max(worst, distance(rows[i].value, model.row_lower[i], model.row_upper[i]) /
                                std::max(negligible, share * rows[i].size));
  }
  return piece.peers.max(worst);
}

Verdict check_optimal(const Piece& piece, std::span<const double> x, std::span<const double> y,
                      double tolerance) {
  const auto& [model, peers] = piece;
  if (!peers.all(all_finite(x, model.columns()) && all_finite(y, model.rows()))) {
    return {false,    "values or duals are missing or not finite", kInfinity, kInfinity, kInfinity,
            kInfinity};
  }
  const std::vector<Sum> rows = piece.activities(x);
  const double sign = sense_sign(model);
  const double linear = linear_cost(piece, x);
  const double cost_scale = peers.max(largest_finite(model.cost));

  Duality duality;
  duality.objective_scale = 1 + std::abs(linear + model.offset);
  // A dual without its side must not cancel a cost, however small it is.
  std::vector<double> usable(y.begin(), y.end());
  for (Index i = 0; i < model.rows(); ++i) {
    if (std::isinf(sign * y[i] > 0 ? model.row_lower[i] : model.row_upper[i])) usable[i] = 0;
  }
  const Magnitudes magnitudes(piece, x, usable, rows, linear);
  double rounding = 0;
  // What only Magnitudes forgives must be worth nothing in the objective.
  double worth_forgiven = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    Sum negated = column_sum(model.matrix, j, usable);
    negated.add(-model.cost[j]);
    rounding += kRounding * negated.size * std::abs(x[j]);
    const double size = std::abs(negated.value);
    if (size <= forgiven(negated, magnitudes.dual())) {
      if (size > kLargestRounding) worth_forgiven += size * std::abs(x[j]);
      continue;
    }
    duality.add(-sign * negated.value, 1 + scale_of(negated, cost_scale), x[j],
                model.column_lower[j], model.column_upper[j]);
  }
  for (Index i = 0; i < model.rows(); ++i) {
    if (!peers.owns_row(i)) continue;
    duality.add(sign * y[i], 1, rows[i].value, model.row_lower[i], model.row_upper[i]);
    const double size = std::min(distance(rows[i].value, model.row_lower[i], model.row_upper[i]),
                                 forgiven(rows[i], magnitudes.primal()));
    if (size > kLargestRounding) worth_forgiven += size * std::abs(y[i]);
  }

  for (double* sum : {&duality.gap, &duality.dual_objective, &rounding, &worth_forgiven}) {
    *sum = peers.sum(*sum);
  }

  Verdict verdict = measure_violation(piece, x, rows, magnitudes.primal());
  verdict.dual_residual = peers.max(duality.residual);
  // The sum of products is the more accurate gap. But far out on a ray without cost it misses that
  // the objective has lost its digits, which the plain difference shows.
  const double excused = kMostExcusedTolerances * tolerance * duality.objective_scale;
  verdict.gap = std::max({worth_forgiven, std::abs(duality.gap) - std::min(rounding, excused),
                          std::abs(sign * linear - duality.dual_objective) - excused}) /
                duality.objective_scale;
  if (!std::isfinite(duality.gap + linear)) verdict.gap = kInfinity;
  const auto judge = [&](const char* what, double measure) {
    if (verdict.reason.empty() && !(measure <= tolerance)) {
      verdict.reason = fmt::format("the {} is {:.2e}, above {:.2e}", what, measure, tolerance);
    }
  };
  judge("primal residual", verdict.primal_residual);
  judge("dual residual", verdict.dual_residual);
  judge("gap", verdict.gap);
  verdict.accepted = verdict.reason.empty();
  return verdict;
}

Verdict check_farkas(const Piece& piece, std::span<const double> y, double tolerance) {
  const Model& model = piece.model;
  const Peers& peers = piece.peers;
  if (has_crossed_bounds(piece)) return {true, "", 0, 0, 0};
  if (!peers.all(all_finite(y, model.rows()))) {
    return rejected("the row ray is missing or not finite");
  }
  const auto counts = [&](Index i) { return y[i] != 0 && peers.owns_row(i); };
  const auto side = [&](Index i) { return y[i] > 0 ? model.row_lower[i] : model.row_upper[i]; };
  const auto lacks_side = [&](Index i) { return counts(i) && std::isinf(side(i)); };
  if (const auto name = peers.first_row(model, find_first(model.rows(), lacks_side))) {
    return rejected(fmt::format("the ray uses a side that row {} lacks", *name));
  }
  // margin = min of y' s over the sides - max of y' A x over the bounds.
  RayEvidence evidence;
  for (Index i = 0; i < model.rows(); ++i) {
    if (counts(i)) evidence.add_datum(y[i], side(i));
  }
  for (Index j = 0; j < model.columns(); ++j) {
    const Sum sum = column_sum(model.matrix, j, y);
    if (evidence.absorbs(sum)) continue;
    const double bound = sum.value > 0 ? model.column_upper[j] : model.column_lower[j];
    if (std::isinf(bound)) {
      evidence.add_leak(sum);
    } else {
      evidence.add_term(-sum.value * bound);
    }
  }
  evidence.join(peers);
  return evidence.judge(tolerance, &Verdict::dual_residual,
                        "the ray's combination of the rows can be satisfied",
                        "the ray's combination of the rows leans on an infinite bound");
}

Verdict check_ray(const Piece& piece, std::span<const double> direction, double tolerance) {
  const Model& model = piece.model;
  const Peers& peers = piece.peers;
  if (!peers.all(all_finite(direction, model.columns()))) {
    return rejected("the column ray is missing or not finite");
  }
  const auto blocked = [](double change, double lower, double upper) {
    return change != 0 && std::isfinite(change > 0 ? upper : lower);
  };
  const auto leaves = [&](Index j) {
    return blocked(direction[j], model.column_lower[j], model.column_upper[j]);
  };
  if (const auto name = peers.first_column(model, find_first(model.columns(), leaves))) {
    return rejected(fmt::format("the ray leaves the bounds of column {}", *name));
  }
  // margin = the gain in the objective.
  RayEvidence evidence;
  for (Index j = 0; j < model.columns(); ++j) {
    if (direction[j] != 0) evidence.add_datum(-sense_sign(model) * direction[j], model.cost[j]);
  }
  const std::vector<Sum> rows = piece.activities(direction);
  for (Index i = 0; i < model.rows(); ++i) {
    if (evidence.absorbs(rows[i])) continue;
    if (blocked(rows[i].value, model.row_lower[i], model.row_upper[i])) evidence.add_leak(rows[i]);
  }
  evidence.join(peers);
  return evidence.judge(tolerance, &Verdict::primal_residual,
                        "the ray does not improve the objective",
                        "the ray leaves the sides of a row");
}

Verdict check_solution(const Piece& piece, const Solution& solution, double tolerance) {
  switch (solution.status) {
    case Status::kOptimal: {
      Verdict verdict = check_optimal(piece, solution.value, solution.dual, tolerance);
      if (verdict.accepted) verdict.reason = find_inconsistency(piece, solution, tolerance);
      verdict.accepted = verdict.reason.empty();
      return verdict;
    }
    case Status::kInfeasible:
      return check_farkas(piece, solution.row_ray, tolerance);
    case Status::kUnbounded: {
      const Verdict start = measure_violation(piece, solution.value);
      if (!(start.primal_residual <= tolerance)) {
        return {false,
                "the ray starts from a point that is not feasible",
                start.primal_residual,
                0,
                0,
                start.largest_violation};
      }
      Verdict verdict = check_ray(piece, solution.column_ray, tolerance);
      verdict.largest_violation = start.largest_violation;
      return verdict;
    }
    default:
      return rejected(fmt::format("the status {} claims nothing", to_string(solution.status)));
  }
}

Verdict verify(const Model& model, const Solution& solution, double tolerance) {
  return check_solution(model, solution, tolerance);
}

}  // namespace ritzlp
