// The check of a point and of its duals.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp {
namespace {

constexpr double kEpsilon = Sum::kEpsilon, kRounding = Sum::kRounding;

// Large terms make an error count for less, but only up to these sizes and those of the model's own
// data. Otherwise a diverging point would excuse itself, and large sides would hide a shortfall.
constexpr double kLargestRowScale = 1e3, kLargestColumnScale = 1e6;
// In the gap, rounding excuses no more than this many tolerances.
constexpr double kMostExcusedTolerances = 100;

// The size that the values, or the duals, of a solution have reason to reach.
class Magnitude {
 public:
  // `unit` is the usual size of the data, and `largest` the largest that is accounted for.
  Magnitude(double unit, double largest) : largest_(largest) {
    // No solve is accurate to much less than this share of its largest number.
    constexpr double kLeastShare = 1e-4;
    // A million units need no reason, and a thousand times what has one.
    constexpr double kUsual = 1e6, kBeyond = 1e3;
    floor_ = std::min(1.0, std::max(unit, kLeastShare * largest));
    credible_ = kBeyond * std::max(kUsual * floor_, largest);
  }

  double largest() const { return largest_; }
  // What an error is relative to where no terms meet in it.
  double floor() const { return floor_; }
  // The part of a number whose rounding is forgiven. A point gains nothing by running off.
  double credible(double number) const { return std::min(std::abs(number), credible_); }

 private:
  double largest_, floor_, credible_;
};

// Each term of the primal or the dual objective is a product of a quantity and a price, and
// accounts for them only as far as the objective bears it out. Along a ray the terms have no price,
// or they cancel.
class Magnitudes {
 public:
  Magnitudes(const Checker& checker, double objective)
      : checker_(checker), objective_(objective), primal_(checker.scale().forced_magnitude()) {}

  void add_rows(std::span<const Sum> rows, std::span<const double> y) {
    const Model& model = checker_.local().model;
    for (Index i = 0; i < model.rows(); ++i) {
      const double activity = rows[i].value;
      if (is_at_limit(activity, model.row_lower[i], model.row_upper[i])) {
        add(activity, y[i], std::max(1.0, checker_.scale().row_entry(i)));
      }
    }
  }

  void add_columns(std::span<const double> x, std::span<const double> y) {
    const Model& model = checker_.local().model;
    for (Index j = 0; j < model.columns(); ++j) {
      const double slope = quadratic_sum(model, j, x).value;
      add(x[j], model.cost[j]);
      if (slope != 0) add(x[j], slope);
      if (is_at_limit(x[j], model.column_lower[j], model.column_upper[j])) {
        add(x[j], model.cost[j] + slope - column_dot(model.matrix, j, y.data()));
      }
    }
  }

  // Both are collective.
  Magnitude primal() const {
    return {checker_.scale().value_unit(), checker_.local().peers.max(primal_)};
  }
  Magnitude dual() const {
    return {checker_.scale().cost_unit(), checker_.local().peers.max(dual_)};
  }

 private:
  // Far above what an interior point leaves in a term that belongs at zero.
  static constexpr double kLeastShare = 1e-6;

  static bool is_at_limit(double value, double lower, double upper) {
    return std::min(std::abs(value - lower), std::abs(value - upper)) <
           kLeastShare * std::abs(value);
  }

  void add(double quantity, double price, double entry = 1) {
    const double term = std::abs(quantity * price);
    if (!(term >= kLeastShare * objective_) || std::isinf(term)) return;
    const double borne_out = std::min(1.0, objective_ / term);
    primal_ = std::max(primal_, borne_out * std::abs(quantity) / entry);
    dual_ = std::max(dual_, borne_out * std::abs(price));
  }

  const Checker& checker_;
  double objective_, primal_, dual_ = 0;
};

// The activity less one of the sides, with the digits that its own size has no room for.
double beyond(const Sum& activity, double side) {
  return std::isinf(side) ? -side : (activity.value - side) + activity.rest;
}

// An entry that is noise is itself the rounding of a zero. Its term is forgiven, but no further
// than the error that large terms would allow.
double forgiven_noise(const Checker& checker, double term) {
  return std::min(std::abs(term), kLargestRowScale * checker.tolerance());
}

// The error that the last digits of its terms may leave in each row. A value that is at its bound
// has none of its own, which leaves that of the data.
std::vector<double> row_rounding(const Checker& checker, std::span<const double> x,
                                 const Magnitude& magnitude) {
  const auto& [model, peers] = checker.local();
  const SparseMatrix& a = model.matrix;
  std::vector<double> rounding(model.rows(), 0.0), noise;  // most models have no noise
  for (Index j = 0; j < model.columns(); ++j) {
    const bool at_bound = x[j] == model.column_lower[j] || x[j] == model.column_upper[j];
    const double error = (at_bound ? kEpsilon : kRounding) * magnitude.credible(x[j]);
    for (Offset p = a.start[j]; p < a.start[j + 1] && error > 0; ++p) {
      rounding[a.index[p]] += error * std::abs(a.value[p]);
      if (!checker.scale().is_noise(a.value[p])) continue;
      noise.resize(model.rows(), 0.0);
      noise[a.index[p]] += a.value[p] * x[j];
    }
  }
  peers.combine_rows(rounding, Combine::kSum);
  if (peers.all(noise.empty())) return rounding;
  noise.resize(model.rows(), 0.0);
  peers.combine_rows(noise, Combine::kSum);
  for (Index i = 0; i < model.rows(); ++i) rounding[i] += forgiven_noise(checker, noise[i]);
  return rounding;
}

// Fills the two primal measures of a verdict.
Verdict measure_violation(const Checker& checker, std::span<const double> x,
                          std::span<const Sum> rows, const Magnitude& magnitude) {
  const auto& [model, peers] = checker.local();
  const DataScale& scale = checker.scale();
  Verdict verdict;
  const auto add = [&](const Sum& sum, double lower, double upper, double rounding, double entry) {
    const double below = -beyond(sum, lower), above = beyond(sum, upper);
    // Even twice the precision hides something of huge terms.
    const double excess = std::max(below, above) - rounding + kRounding * kEpsilon * sum.size;
    verdict.largest_violation = std::max({verdict.largest_violation, below, above});
    if (excess <= 0) return;
    const double terms = std::max(std::abs(below > above ? lower : upper),
                                  std::min(sum.size, scale.largest_limit()));
    const double relative =
        excess / (magnitude.floor() * std::min(1.0, entry) + std::min(terms, kLargestRowScale));
    verdict.primal_residual =
        std::max(verdict.primal_residual, std::isnan(relative) ? kInfinity : relative);
  };
  const std::vector<double> rounding = row_rounding(checker, x, magnitude);
  for (Index i = 0; i < model.rows(); ++i) {
    add(rows[i], model.row_lower[i], model.row_upper[i], rounding[i], scale.row_entry(i));
  }
  for (Index j = 0; j < model.columns(); ++j) {
    add({x[j], 0}, model.column_lower[j], model.column_upper[j],
        kRounding * magnitude.credible(x[j]), 1);
  }
  verdict.primal_residual = peers.max(verdict.primal_residual);
  verdict.largest_violation = peers.max(verdict.largest_violation);
  return verdict;
}

enum class Limit { kOrdinary, kFar, kEquation };

// Sorts the multipliers of a minimization into the gap and the dual residual. Two of these may be
// filled at once, so each has a cache line of its own.
class alignas(64) Duality {
 public:
  Duality(double objective_scale, double tolerance)
      : objective_scale_(objective_scale), tolerance_(tolerance) {}

  struct Multiplier {
    double value;
    double error;  // what it would leave in the dual residual
    double scale;  // and what that is relative to
  };

  // A multiplier prices the limit that its sign points to. Where that limit is missing, or so far
  // away that the multiplier's last digits would swamp the gap, it is a dual residual instead.
  void add(const Multiplier& multiplier, const Sum& quantity, double limit, Limit kind) {
    constexpr double kDistant = 1e3, kNoise = 1e-12;
    if (multiplier.value == 0) return;
    const double product = multiplier.value * beyond(quantity, limit);
    const double residual = multiplier.error / multiplier.scale;
    const bool is_distant = std::abs(limit) > kDistant * objective_scale_ / multiplier.scale;
    const double allowed = kind == Limit::kFar ? tolerance_ : is_distant ? kNoise : 0;
    if (std::isinf(limit) || (product > 0 && residual <= allowed &&
                              std::abs(multiplier.value * quantity.value) < product)) {
      residual_ = std::max(residual_, residual);
      debt_.add(multiplier.value, quantity.value);
    } else {
      (product > 0 && kind != Limit::kEquation ? products_ : debt_).add(product);
    }
  }

  void join(const Duality& other) {
    residual_ = std::max(residual_, other.residual_);
    products_.join(other.products_);
    debt_.join(other.debt_);
  }

  double residual(const Peers& peers) const { return peers.max(residual_); }
  // The residuals may narrow the difference of the objectives, but they excuse no product.
  double gap(const Peers& peers) const {
    const double products = peers.total(products_).value;
    return std::max(products, std::abs(products + peers.total(debt_).value));
  }

 private:
  double objective_scale_, tolerance_, residual_ = 0;
  Sum products_;  // of a multiplier and the distance to its limit
  Sum debt_;      // the rest of the objectives' difference, which the residuals cause
};

Limit kind_of(const DataScale& scale, double size) {
  return scale.limits().is_outsized(size) ? Limit::kFar : Limit::kOrdinary;
}

// Returns the rounding that they leave in the gap.
double add_reduced_costs(const Checker& checker, std::span<const double> x,
                         std::span<const double> y, const Magnitude& primal, const Magnitude& dual,
                         Duality& duality) {
  const Model& model = checker.local().model;
  const SparseMatrix& a = model.matrix;
  const DataScale& scale = checker.scale();
  const double largest_price = std::max(scale.largest_cost(), dual.largest());
  double rounding = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    if (is_fixed(model, j)) continue;
    const Sum negated = negated_price(model, j, x, y);
    double credible = std::abs(model.cost[j]) - kEpsilon * negated.size, noise = 0;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      credible += std::abs(a.value[p]) * dual.credible(y[a.index[p]]);
      if (scale.is_noise(a.value[p])) noise += a.value[p] * y[a.index[p]];
    }
    for_each_quadratic(model, j, [&](Index k, double entry) {
      credible += std::abs(entry) * primal.credible(x[k]);
    });
    const double forgiven = kRounding * credible + forgiven_noise(checker, noise);
    rounding += (kRounding * negated.size + std::abs(noise)) * std::abs(x[j]);
    const double terms = std::min(
        {negated.size, std::max(largest_price, std::abs(model.cost[j])), kLargestColumnScale});
    const double value = -sense_sign(model) * negated.value;
    const double bound = value > 0 ? model.column_lower[j] : model.column_upper[j];
    duality.add({value, std::max(0.0, std::abs(value) - forgiven),
                 dual.floor() * std::min(1.0, scale.column_entry(a, j)) + terms},
                {x[j], 0}, bound, kind_of(scale, std::abs(bound)));
  }
  return rounding;
}

void add_duals(const Checker& checker, std::span<const Sum> rows, std::span<const double> y,
               const Magnitude& dual, Duality& duality) {
  const auto& [model, peers] = checker.local();
  const DataScale& scale = checker.scale();
  const double sign = sense_sign(model);
  for (Index i = 0; i < model.rows(); ++i) {
    if (!peers.owns_row(i)) continue;
    const double side = sign * y[i] > 0 ? model.row_lower[i] : model.row_upper[i];
    const bool is_equation = model.row_lower[i] == model.row_upper[i];
    duality.add({sign * y[i], std::abs(y[i]), dual.floor()}, rows[i], side,
                is_equation ? Limit::kEquation : kind_of(scale, scale.side_size(i, side)));
  }
}

// The terms that have only fixed columns, or the others.
Sum cost_of(const LocalModel& local, std::span<const double> x, bool fixed) {
  Sum sum;
  for (Index j = 0; j < local.model.columns(); ++j) {
    const bool is_held = is_fixed(local.model, j);
    if (is_held == fixed) sum.add(local.model.cost[j], x[j]);
    for_each_quadratic(local.model, j, [&](Index k, double entry) {
      if ((is_held && is_fixed(local.model, k)) == fixed) add_half_product(sum, entry, x[k], x[j]);
    });
  }
  return local.peers.total(sum);
}

void judge(Verdict& verdict, const char* what, double measure, double tolerance) {
  if (verdict.reason.empty() && !(measure <= tolerance)) {
    verdict.reason = fmt::format("the {} is {:.2e}, above {:.2e}", what, measure, tolerance);
  }
  verdict.accepted = verdict.reason.empty();
}

}  // namespace

double Checker::row_allowance(Index i, const Sum& activity) const {
  const double terms = std::min({activity.size, scale_->largest_limit(), kLargestRowScale});
  return tolerance_ * (scale_->value_unit() * std::min(1.0, scale_->row_entry(i)) + terms) +
         kRounding * activity.size;
}

double Checker::constant() const {
  return local_.model.offset + cost_of(local_, local_.model.column_lower, true).value;
}

double Checker::objective_scale(std::span<const double> x) const {
  const double varying = cost_of(local_, x, false).value;
  return scale_->cost_unit() * scale_->value_unit() +
         std::min(std::abs(varying), std::abs(varying + constant()));
}

Verdict Checker::feasible(std::span<const double> x) const {
  if (!local_.peers.all(all_finite(x, local_.model.columns()))) {
    return {false, "values are missing or not finite", kInfinity, 0, 0, kInfinity};
  }
  Verdict verdict = measure_violation(*this, x, local_.activities(x),
                                      {scale_->value_unit(), scale_->forced_magnitude()});
  judge(verdict, "primal residual", verdict.primal_residual, tolerance_);
  return verdict;
}

Verdict Checker::optimal(std::span<const double> x, std::span<const double> y) const {
  const auto& [model, peers] = local_;
  if (!peers.all(all_finite(x, model.columns()) && all_finite(y, model.rows()))) {
    return {false,    "values or duals are missing or not finite", kInfinity, kInfinity, kInfinity,
            kInfinity};
  }
  std::vector<Sum> rows;
  std::future<void> summed = run_aside([&] { rows = row_sums(local_.model.matrix, x); });
  // A dual without its side must not cancel a cost, however small it is.
  std::vector<double> cleared;
  if (find_first(model.rows(), [&](Index i) { return is_sideless(local_.model, i, y[i]); })) {
    cleared.assign(y.begin(), y.end());
    clear_sideless(model, cleared);
  }
  const std::span<const double> usable = cleared.empty() ? y : cleared;
  const double objective = objective_scale(x);
  Magnitudes magnitudes(*this, objective);
  magnitudes.add_columns(x, usable);
  summed.get();
  peers.add_rows(rows);
  magnitudes.add_rows(rows, usable);
  const Magnitude primal = magnitudes.primal(), dual = magnitudes.dual();

  Duality duality(objective, tolerance_);
  double rounding = 0;
  std::future<void> priced =
      run_aside([&] { rounding = add_reduced_costs(*this, x, usable, primal, dual, duality); });
  Verdict verdict = measure_violation(*this, x, rows, primal);
  Duality of_rows(objective, tolerance_);
  add_duals(*this, rows, y, dual, of_rows);
  priced.get();
  duality.join(of_rows);
  verdict.dual_residual = duality.residual(peers);
  const double most_excused =
      kMostExcusedTolerances * tolerance_ * std::max(objective, primal.floor() * dual.floor());
  const double gap = duality.gap(peers) - std::min(peers.sum(rounding), most_excused);
  verdict.gap = std::isfinite(gap + objective) ? std::max(0.0, gap) / objective : kInfinity;
  judge(verdict, "primal residual", verdict.primal_residual, tolerance_);
  judge(verdict, "dual residual", verdict.dual_residual, tolerance_);
  judge(verdict, "gap", verdict.gap, tolerance_);
  return verdict;
}

}  // namespace ritzlp
