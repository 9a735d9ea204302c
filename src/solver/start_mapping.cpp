#include "solver/start_mapping.hpp"

#include <algorithm>
#include <cmath>

#include "io/encoding.hpp"
#include "io/name_table.hpp"
#include "model/matrix.hpp"

namespace ritzlp {
namespace {

// Copies the finite `numbers` to the places in `matched` that have their names. Returns how many.
Index match(const std::vector<std::string>& names, const std::vector<double>& numbers,
            const std::function<std::string(Index)>& own_name, std::vector<double>& matched) {
  NameTable table(names);
  table.index_all();
  Index count = 0;
  for (Index k = 0; k < std::ssize(matched); ++k) {
    Index source = k;
    if (!names.empty()) {
      const std::string name = own_name(k);
      // Most starts are in the model's order, and a model in memory may repeat a name.
      if (k >= std::ssize(names) || names[k] != name) source = table.find(name);
      // A solution file holds a name that is not UTF-8 in a repaired spelling.
      if (source == NameTable::kMissing) source = table.find(to_valid_utf8(name));
    }
    if (source < 0 || source >= std::ssize(numbers) || !std::isfinite(numbers[source])) continue;
    matched[k] = numbers[source];
    ++count;
  }
  return count;
}

double within_bounds(const StandardForm& form, Index j, double value) {
  return form.kind[j] == ColumnKind::kFree ? value : std::min(std::max(value, 0.0), form.upper[j]);
}

// The form's own columns, slacks and the copies that carry far bounds, each lie in one row, and
// take up what it lacks.
void fill_own_columns(const StandardForm& form, const std::vector<char>& is_given,
                      std::vector<double>& x) {
  const SparseMatrix& a = form.a;
  const std::vector<double> activity = multiply(a, x);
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

}  // namespace

MatchedStart match_start(const Model& model, const Start& start) {
  MatchedStart matched{{std::vector(model.columns(), 0.0), std::vector(model.rows(), 0.0)}};
  std::vector<double>& x = matched.point.x;
  matched.columns = match(
      start.column_names, start.value, [&](Index j) { return model.column_name(j); }, x);
  matched.rows = match(
      start.row_names, start.dual, [&](Index i) { return model.row_name(i); }, matched.point.y);
  for (Index j = 0; j < model.columns(); ++j) {
    x[j] = std::min(std::max(x[j], model.column_lower[j]), model.column_upper[j]);
  }
  return matched;
}

PrimalDual map_to_form(const Reduction& reduction, const StandardForm& form,
                       const PrimalDual& point) {
  const PrimalDual reduced =
      reduction.dualized(reduction.postsolve() ? reduction.postsolve()->reduce(point) : point);
  const FormMap& map = reduction.map();
  PrimalDual mapped{std::vector(form.a.columns(), 0.0), std::vector(form.a.rows, 0.0)};
  std::vector<char> is_given(form.a.columns(), 0);
  for (std::size_t j = 0; j < reduced.x.size(); ++j) {
    const Index source = map.source[j];
    if (source < 0) continue;
    mapped.x[source] = within_bounds(form, source, (reduced.x[j] - map.origin[j]) / map.unit[j]);
    is_given[source] = 1;
  }
  for (std::size_t i = 0; i < reduced.y.size(); ++i) {
    if (map.dual_unit[i] != 0) mapped.y[i] = reduced.y[i] / map.dual_unit[i];
  }
  fill_own_columns(form, is_given, mapped.x);
  fill_own_rows(form, static_cast<Index>(reduced.y.size()), mapped.y);
  return mapped;
}

}  // namespace ritzlp
