#include "model/infinities.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ritzlp {
namespace {

bool stands_for_infinity(double value) {
  return std::abs(value) >= kStandsForInfinity && std::isfinite(value);
}

auto limits_of(auto& model) {
  return std::array{&model.row_lower, &model.row_upper, &model.column_lower, &model.column_upper};
}

}  // namespace

Model without_names(const Model& model) {
  return {{},
          model.sense,
          model.offset,
          model.matrix,
          model.cost,
          model.column_lower,
          model.column_upper,
          model.row_lower,
          model.row_upper,
          {},
          {},
          model.hessian};
}

double cheaper_bound(const Model& model, Index j) {
  const bool falls = (model.cost[j] > 0) == (model.sense == Sense::kMinimize);
  return falls ? model.column_lower[j] : model.column_upper[j];
}

std::optional<Model> spell_out_infinities(const Model& model) {
  const auto has_one = [](const std::vector<double>* values) {
    return std::ranges::any_of(*values, stands_for_infinity);
  };
  if (!has_one(&model.cost) && std::ranges::none_of(limits_of(model), has_one)) return std::nullopt;
  Model meant = model;
  for (std::vector<double>* limits : limits_of(meant)) {
    for (double& limit : *limits) limit *= stands_for_infinity(limit) ? kInfinity : 1;
  }
  for (Index j = 0; j < meant.columns(); ++j) {
    const double bound = cheaper_bound(meant, j);
    if (stands_for_infinity(meant.cost[j]) && std::isfinite(bound) &&
        meant.column_lower[j] < meant.column_upper[j]) {
      meant.column_lower[j] = meant.column_upper[j] = bound;
    }
  }
  return meant;
}

}  // namespace ritzlp
