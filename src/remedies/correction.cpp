#include "remedies/correction.hpp"

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "model/hessian.hpp"
#include "model/sum.hpp"

namespace ritzlp {
namespace {

// The last digit of a sum's terms. It is half of what the check forgives.
constexpr double kLastDigit = Sum::kRounding / 2;
// An error of this share of the tolerance is not worth correcting.
constexpr double kNegligible = 1e-3;
// Within the reach such an entry changes its row by less than the correction is accurate to.
constexpr double kLeastEntry = 1e-12;
// A price is cut off at this many times the reach, above what any violation may cost.
constexpr double kPriceOverReach = 10;

// How far a correction may move, in errors.
constexpr double kReach = 1e3, kLongReach = 1e6;

}  // namespace

double Correction::Variable::violation() const { return std::max({lower, -upper, 0.0}); }

double Correction::Variable::distance() const { return std::max(price > 0 ? -lower : upper, 0.0); }

Correction::Correction(const Checker& checker, const PrimalDual& point)
    : model_(checker.local().model),
      peers_(checker.local().peers),
      lines_(checker.local().all_rows() + checker.local().all_columns()),
      point_{clip(model_, point.x), point.y} {
  const Model& model = model_;
  const DataScale& scale = checker.scale();
  const SparseMatrix& a = model.matrix;
  const std::vector<double>&x = point_.x, &y = point_.y;
  clear_sideless(model, point_.y);
  objective_unit_ = sense_sign(model) * checker.objective_scale(x);
  const std::vector<Sum> activity = checker.local().activities(x);
  for (Index i = 0; i < model.rows(); ++i) {
    const double unit = scale.value_unit() * std::min(1.0, scale.row_entry(i)) + activity[i].size;
    const auto scaled = [&](double side) {
      return (side - activity[i].value - activity[i].rest) / unit;
    };
    rows_.push_back({unit, scaled(model.row_lower[i]), scaled(model.row_upper[i]),
                     y[i] * unit / objective_unit_, false});
    measure(rows_.back(), checker);
  }
  for (Index j = 0; j < model.columns(); ++j) {
    double unit = kInfinity;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      unit = std::min(unit, rows_[a.index[p]].unit / std::abs(a.value[p]));
    }
    if (std::isinf(unit)) unit = scale.value_unit() + std::abs(x[j]);
    const Sum negated = negated_price(model, j, x, y);
    const double price = -negated.value * unit / objective_unit_;
    const bool is_noise = std::abs(negated.value) <= kLastDigit * negated.size;
    columns_.push_back({unit, (model.column_lower[j] - x[j]) / unit,
                        (model.column_upper[j] - x[j]) / unit, price, is_noise});
    measure(columns_.back(), checker);
  }
  error_ = peers_.max(error_);
}

void Correction::measure(const Variable& variable, const Checker& checker) {
  const double negligible = kNegligible * checker.tolerance();
  const double violation = variable.violation();
  if (violation > std::max(kLastDigit, negligible * std::min(1.0, checker.scale().value_unit() /
                                                                      variable.unit))) {
    error_ = std::max(error_, violation);
  }
  // Of a price and the distance to its limit, the smaller is the one that should be zero.
  const double price = std::abs(variable.price), distance = variable.distance();
  if (variable.price_is_noise || price == 0 || distance <= kLastDigit) return;
  const double share_of_gap = negligible / (1 + lines_);
  const bool matters =
      std::isinf(distance)
          ? price > std::min(share_of_gap, negligible * checker.scale().cost_unit() *
                                               variable.unit / std::abs(objective_unit_))
          : price * distance > share_of_gap;
  if (matters) error_ = std::max(error_, std::min(price, distance));
}

// Whatever exceeds the error was found not to matter, and must not outweigh what does.
Correction::Variable Correction::magnify(Variable variable, double reach) const {
  if (variable.violation() > error_) {
    const double shift = variable.lower > 0 ? variable.lower : variable.upper;
    variable.lower -= shift;
    variable.upper -= shift;
  }
  const double price = std::abs(variable.price), distance = variable.distance();
  if (price > error_ && distance > error_) {
    if (variable.price_is_noise || price <= distance) {
      variable.price = 0;
    } else {
      (variable.price > 0 ? variable.lower : variable.upper) = 0;
    }
  }
  variable.lower = std::max(variable.lower / error_, -reach);
  variable.upper = std::min(variable.upper / error_, reach);
  variable.price =
      std::clamp(variable.price / error_, -kPriceOverReach * reach, kPriceOverReach * reach);
  // The scaling would take these for the size of the data.
  for (double* datum : {&variable.lower, &variable.upper, &variable.price}) {
    if (std::abs(*datum) < 1 / kLongReach) *datum = 0;
  }
  return variable;
}

Model Correction::make_model(bool reaches_far) const {
  const double reach = reaches_far ? kLongReach : kReach;
  const SparseMatrix& a = model_.matrix;
  Model correction;
  for (Index i = 0; i < model_.rows(); ++i) correction.add_row(0, 0);
  for (Index j = 0; j < model_.columns(); ++j) {
    const Variable column = magnify(columns_[j], reach);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const double entry = a.value[p] * column.unit / rows_[a.index[p]].unit;
      if (std::abs(entry) >= kLeastEntry) correction.matrix.push(a.index[p], entry);
    }
    correction.add_column(column.price, column.lower, column.upper, {});
  }
  std::vector<double> units;
  for (const Variable& column : columns_) units.push_back(column.unit);
  correction.hessian = scaled_hessian(model_, units, 1 / objective_unit_);
  for (Index i = 0; i < model_.rows(); ++i) {
    const Variable row = magnify(rows_[i], reach);
    const Entry up{i, 1}, down{i, -1};
    const bool is_equation = model_.row_lower[i] == model_.row_upper[i];
    if (is_equation) correction.row_lower[i] = correction.row_upper[i] = row.lower;
    if (!peers_.owns_row(i)) continue;
    if (!is_equation) correction.add_column(row.price, row.lower, row.upper, {&down, 1});
    correction.add_column(reach, 0, kInfinity, {&up, 1});
    correction.add_column(reach, 0, kInfinity, {&down, 1});
  }
  return correction;
}

PrimalDual Correction::apply(const PrimalDual& step) const {
  PrimalDual point = point_;
  for (Index j = 0; j < model_.columns(); ++j) point.x[j] += error_ * columns_[j].unit * step.x[j];
  point.x = clip(model_, point.x);
  for (Index i = 0; i < model_.rows(); ++i) {
    point.y[i] += error_ * objective_unit_ / rows_[i].unit * step.y[i];
  }
  clear_sideless(model_, point.y);
  return point;
}

}  // namespace ritzlp
