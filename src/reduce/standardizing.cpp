// The last step: slacks, shifts and scaling, which give the standard form.
#include <algorithm>

#include "model/matrix.hpp"
#include "reduce/coupling.hpp"

namespace ritzlp {
namespace {

double within_bounds(const StandardForm& form, Index j, double value) {
  return form.kind[j] == ColumnKind::kFree ? value : std::min(std::max(value, 0.0), form.upper[j]);
}

// The form's own columns, slacks and the copies that carry far bounds, each lie in one row, and
// take up what it lacks.
void fill_own_columns(const StandardForm& form, const Peers& peers,
                      const std::vector<char>& is_given, std::vector<double>& x) {
  const SparseMatrix& a = form.a;
  std::vector<double> activity = multiply(a, x);
  peers.combine_rows(activity, Combine::kSum);
  for (Index j = 0; j < a.columns(); ++j) {
    if (is_given[j] != 0 || a.length(j) != 1) continue;
    const Index i = a.index[a.start[j]];
    x[j] = within_bounds(form, j, (form.b[i] - activity[i]) / a.value[a.start[j]]);
  }
}

// The form's own rows each tie a free column to the copy with its bounds, and pass its reduced cost
// on to that copy.
void fill_own_rows(const StandardForm& form, Index given_rows, std::vector<double>& y) {
  const SparseMatrix& a = form.a;
  for (Index j = 0; j < a.columns(); ++j) {
    if (form.kind[j] != ColumnKind::kFree) continue;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.index[p] < given_rows) continue;
      y[a.index[p]] += (form.c[j] - column_dot(a, j, y.data())) / a.value[p];
    }
  }
}

// A point of the form has only the entries that this rank owns.
struct Standardizing final : Transform {
  explicit Standardizing(const Stage& its_stage) : stage(its_stage) {}

  PrimalDual forward(PrimalDual point) const override {
    const StandardForm& form = stage.form;
    const Ownership& ownership = stage.ownership.value();
    PrimalDual mapped{std::vector(form.a.columns(), 0.0), scaled_duals(point.y)};
    std::vector<char> is_given(form.a.columns(), 0);
    for (std::size_t j = 0; j < point.x.size(); ++j) {
      const Index source = map.source[j];
      if (source < 0) continue;
      mapped.x[source] = within_bounds(form, source, (point.x[j] - map.origin[j]) / map.unit[j]);
      is_given[source] = 1;
    }
    fill_own_columns(form, ownership.peers(), is_given, mapped.x);
    fill_own_rows(form, static_cast<Index>(point.y.size()), mapped.y);
    return {ownership.own_columns(std::move(mapped.x)), ownership.own_rows(std::move(mapped.y))};
  }

  PrimalDual forward_duals(PrimalDual point) const override {
    return {{}, stage.ownership.value().own_rows(scaled_duals(point.y))};
  }

  PrimalDual restore(PrimalDual point) const override {
    const Ownership& ownership = stage.ownership.value();
    return {map.values(ownership.all_columns(std::move(point.x))),
            map.duals(ownership.all_rows(std::move(point.y)))};
  }

  std::vector<double> scaled_duals(std::span<const double> y) const {
    std::vector<double> scaled(rows, 0.0);
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (map.dual_unit[i] != 0) scaled[i] = y[i] / map.dual_unit[i];
    }
    return scaled;
  }

  const Stage& stage;
  Index rows = 0;  // of the form
  FormMap map;
};

}  // namespace

void make_form(Stage& stage) {
  auto standardizing = std::make_unique<Standardizing>(stage);
  FormMap& map = standardizing->map;
  const Peers& peers = *stage.peers;
  const auto make = [&] { stage.form = make_standard_form({stage.model(), peers}, map); };
  stage.block != nullptr ? make() : plan_whole_form(stage, make);
  add_coupling(stage, map);
  standardizing->rows = stage.form.a.rows;
  ObjectiveMap& objective = stage.form.objective;
  objective.is_quadratic = stage.is_quadratic;
  objective.offset *= stage.sign;
  objective.scale *= stage.sign;
  objective.dual_form = stage.plan.is_dual;
  stage.ownership.emplace(stage.form, peers, std::span(map.source).first(peers.shared_columns()));
  stage.transforms.push_back(std::move(standardizing));
}

}  // namespace ritzlp
