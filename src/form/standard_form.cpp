#include "form/standard_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "check/check.hpp"
#include "form/scaling.hpp"
#include "model/hessian.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// Shifting a column to a bound this far from zero would cost it the digits that the check needs.
constexpr double kFarBound = 1e6;

bool has_far_bounds(double lower, double upper) {
  return lower < -kFarBound && upper > kFarBound && (lower > -kInfinity || upper < kInfinity);
}

struct Cost {
  double linear = 0, curvature = 0;
};

class Builder {
 public:
  Builder(const Model& model, StandardForm& form) : form_(form) {
    form.a.rows = model.rows();
    form.b.assign(model.rows(), 0.0);
    const std::size_t columns = static_cast<std::size_t>(model.columns()) + model.rows();
    form.a.start.reserve(columns + 1);
    form.a.index.reserve(model.matrix.nonzeros() + model.rows());
    form.a.value.reserve(model.matrix.nonzeros() + model.rows());
    form.c.reserve(columns);
    form.upper.reserve(columns);
  }

  struct Placement {
    Index source;
    double origin, unit;
  };

  // Adds a variable. `entries` is used up.
  Placement add(std::vector<Entry>& entries, Cost cost, double lower, double upper, bool owned) {
    if (has_far_bounds(lower, upper)) {
      // The column goes free, and a copy of it carries the bounds.
      if (owned) {
        const Index link = add_row();
        std::vector<Entry> copy{{link, -1.0}};
        add_shifted(copy, {}, lower, upper);
        entries.push_back({link, 1.0});
      }
      return add_shifted(entries, cost, -kInfinity, kInfinity);
    }
    return add_shifted(entries, cost, lower, upper);
  }

  void add_slack(std::vector<Entry>& entries, double lower, double upper) {
    add_shifted(entries, {}, lower, upper);
  }

 private:
  Index add_row() {
    form_.b.push_back(0);
    return form_.a.rows++;
  }

  Placement add_shifted(std::vector<Entry>& entries, Cost cost, double lower, double upper) {
    const bool free = lower == -kInfinity && upper == kInfinity;
    const bool flip = std::abs(upper) < std::abs(lower);
    const double origin = free ? 0 : flip ? upper : lower, unit = flip ? -1 : 1;
    form_.objective.offset += (cost.linear + cost.curvature * origin / 2) * origin;
    for (Entry& entry : entries) {
      form_.b[entry.row] -= entry.value * origin;
      entry.value *= unit;
    }
    if (lower == upper) return {-1, origin, 0};

    form_.c.push_back((cost.linear + cost.curvature * origin) * unit);
    form_.set_last_curvature(cost.curvature);
    form_.upper.push_back(upper - lower);
    form_.kind.push_back(free                        ? ColumnKind::kFree
                         : std::isinf(upper - lower) ? ColumnKind::kNonnegative
                                                     : ColumnKind::kBoxed);
    for (const Entry& entry : entries) form_.a.push(entry.row, entry.value);
    form_.a.end_column();
    return {form_.a.columns() - 1, origin, unit};
  }

  StandardForm& form_;
};

// Each row may bring a slack, and each column a row and a copy. A linking column takes a place
// among the rows too.
void require_room(const Model& model) {
  Offset far = 0;
  for (Index j = 0; j < model.columns(); ++j) {
    far += has_far_bounds(model.column_lower[j], model.column_upper[j]) ? 1 : 0;
  }
  if (Offset{model.rows()} + model.columns() + far < std::numeric_limits<Index>::max()) return;
  throw RuntimeError("one rank's rows and columns together exceed 2,147,483,646; use more ranks");
}

// A row may be far from binding, as when its switch is off. Its side would then set the size of the
// starting point. So it is scaled down to the usual size, and its slack, which takes up that side,
// is measured in larger units.
void shrink_loose_rows(StandardForm& form, Index first_slack, Scaling& scaling,
                       const Peers& peers) {
  SparseMatrix& a = form.a;
  std::vector<double> firm = form.b, sizes;
  std::vector<Index> loose;
  for (Index j = first_slack; j < a.columns(); ++j) {
    const Offset p = a.start[j];
    const double needed = form.b[a.index[p]] / a.value[p];
    if (!(needed > 0 && needed <= form.upper[j])) continue;
    loose.push_back(j);
    sizes.push_back(std::abs(std::exchange(firm[a.index[p]], 0)));
  }
  double unit = typical_magnitude(firm, peers), largest_firm = 0;
  if (unit == 0) unit = 1;
  for (const double side : firm) largest_firm = std::max(largest_firm, std::abs(side) / unit);
  for (double& size : sizes) size /= unit;
  const OutsizedCut cut(sizes, largest_firm, peers);
  if (std::isinf(cut.least())) return;

  std::vector<double> factor(a.rows, 1.0);
  for (std::size_t k = 0; k < loose.size(); ++k) {
    if (!cut.is_outsized(sizes[k])) continue;
    const Index j = loose[k];
    const double down = factor[a.index[a.start[j]]] = std::ldexp(1.0, -std::ilogb(sizes[k]));
    a.value[a.start[j]] /= down;
    form.upper[j] *= down;
  }
  peers.combine_rows(factor, Combine::kMin);
  for (Offset p = 0; p < a.nonzeros(); ++p) a.value[p] *= factor[a.index[p]];
  for (Index i = 0; i < a.rows; ++i) {
    form.b[i] *= factor[i];
    scaling.row[i] *= factor[i];
  }
}

// A column with tiny entries has been given a large unit, of which a quadratic cost would make a
// huge one. The iteration starts with values near one, so such a column gets a smaller unit again.
void shrink_stiff_columns(StandardForm& form, const FormMap& map, Scaling& scaling,
                          const Peers& peers) {
  constexpr double kStiff = 4;
  if (!peers.any(!form.q.empty())) return;
  const auto factor_of = [&](Index j) {
    const double q = form.curvature(j);
    return q > kStiff ? std::ldexp(1.0, -std::ilogb(q) / 2) : 1;
  };
  std::vector<double> factors(form.c.size()), shared(peers.shared_columns());
  for (Index j = 0; j < form.a.columns(); ++j) factors[j] = factor_of(j);
  for (std::size_t k = 0; k < shared.size(); ++k) shared[k] = factors[map.source[k]];
  peers.combine_columns(shared, Combine::kMin);
  for (std::size_t k = 0; k < shared.size(); ++k) factors[map.source[k]] = shared[k];
  for (Index j = 0; j < form.a.columns(); ++j) {
    const double factor = factors[j];
    for (Offset p = form.a.start[j]; p < form.a.start[j + 1]; ++p) form.a.value[p] *= factor;
    if (j < std::ssize(form.q)) form.q[j] *= factor * factor;
    form.c[j] *= factor;
    form.upper[j] /= factor;
    scaling.column[j] *= factor;
  }
}

void apply_scaling(StandardForm& form, Index first_slack, FormMap& map, const Peers& peers) {
  Scaling scaling = equilibrate(form.a, peers, std::span(map.source).first(peers.shared_columns()));
  for (Index i = 0; i < form.a.rows; ++i) form.b[i] *= scaling.row[i];
  for (Index j = 0; j < form.a.columns(); ++j) {
    form.c[j] *= scaling.column[j];
    form.upper[j] /= scaling.column[j];
  }
  shrink_loose_rows(form, first_slack, scaling, peers);
  double primal_unit = typical_magnitude(form.b, peers);
  if (primal_unit == 0) primal_unit = typical_magnitude(form.upper, peers);
  if (primal_unit == 0) primal_unit = 1;
  // The slope of the objective, one unit away from the bound.
  std::vector<double> slopes = form.c;
  for (Index j = 0; j < std::ssize(form.q); ++j) {
    form.q[j] *= scaling.column[j] * scaling.column[j] * primal_unit;
    slopes[j] = std::abs(slopes[j]) + form.q[j];
  }
  double dual_unit = typical_magnitude(slopes, peers);
  if (dual_unit == 0) dual_unit = 1;
  for (double& value : form.b) value /= primal_unit;
  for (double& value : form.upper) value /= primal_unit;
  for (double& value : form.c) value /= dual_unit;
  for (double& value : form.q) value /= dual_unit;
  shrink_stiff_columns(form, map, scaling, peers);
  form.objective.scale *= primal_unit * dual_unit;
  for (std::size_t j = 0; j < map.source.size(); ++j) {
    if (map.source[j] >= 0) map.unit[j] *= primal_unit * scaling.column[map.source[j]];
  }
  for (std::size_t i = 0; i < map.dual_unit.size(); ++i) {
    map.dual_unit[i] *= dual_unit * scaling.row[i];
  }
}

}  // namespace

// The check knows only the constants that the model shows. One that presolve has found must not
// blur the optimum either, so it is left out if it dwarfs the rest.
double ObjectiveMap::relative(double difference, double objective) const {
  constexpr double kDwarfing = 100;
  const double whole = (*this)(objective), own = std::abs(scale) * (1 + std::abs(objective));
  const double shown = std::min(std::abs(whole), std::abs(whole - constant));
  return std::abs(scale * difference) / (unit + (shown > kDwarfing * own ? own : shown));
}

StandardForm make_standard_form(const LocalModel& local, FormMap& map) {
  const auto& [model, peers] = local;
  require_room(model);
  StandardForm form;
  Builder builder(model, form);
  const double sign = sense_sign(model);
  const SparseMatrix& a = model.matrix;
  map = {};
  map.dual_unit.assign(model.rows(), sign);
  // A row without sides stays empty, with a dual of zero.
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] == -kInfinity && model.row_upper[i] == kInfinity) map.dual_unit[i] = 0;
  }

  std::vector<Entry> entries;
  for (Index j = 0; j < model.columns(); ++j) {
    entries.clear();
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] != 0 && map.dual_unit[a.index[p]] != 0) {
        entries.push_back({a.index[p], a.value[p]});
      }
    }
    const Builder::Placement placement =
        builder.add(entries, {sign * model.cost[j], sign * curvature(model, j)},
                    model.column_lower[j], model.column_upper[j], peers.owns_column(j));
    map.source.push_back(placement.source);
    map.origin.push_back(placement.origin);
    map.unit.push_back(placement.unit);
  }
  const Index first_slack = form.a.columns();
  for (Index i = 0; i < model.rows(); ++i) {
    if (map.dual_unit[i] == 0 || !peers.owns_row(i)) continue;
    entries.assign(1, {i, -1.0});
    builder.add_slack(entries, model.row_lower[i], model.row_upper[i]);
  }
  peers.combine_rows(form.b, Combine::kSum);
  for (Index i = 0; i < model.rows(); ++i) {
    if (!peers.owns_row(i)) form.b[i] = 0;
  }
  form.objective = {model.offset + sign * peers.sum(form.objective.offset), sign};
  apply_scaling(form, first_slack, map, peers);
  return form;
}

std::vector<double> FormMap::values(std::span<const double> x) const {
  std::vector<double> result(origin);
  for (std::size_t j = 0; j < result.size(); ++j) {
    if (source[j] >= 0) result[j] += unit[j] * x[source[j]];
  }
  return result;
}

std::vector<double> FormMap::duals(std::span<const double> y) const {
  std::vector<double> result(dual_unit);
  for (std::size_t i = 0; i < result.size(); ++i) result[i] *= y[i];
  return result;
}

}  // namespace ritzlp
