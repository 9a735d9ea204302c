// An infeasible subset as a model of its own, without costs. A column keeps only the bounds that
// are in the subset, and a row only that side, though an equation stays one.
#include <algorithm>

#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

bool has(Sides sides, Sides one) { return sides == one || sides == Sides::kBoth; }

}  // namespace

void write_iis(const std::string& path, const Model& model, const Solution& solution) {
  if (solution.status != Status::kInfeasible || std::ssize(solution.row_iis) != model.rows() ||
      std::ssize(solution.column_iis) != model.columns()) {
    throw InputError(path + ": the solution has no infeasible subset of this model");
  }
  Model subset;
  subset.name = model.name;
  // No format has a row with crossed sides, so those become two rows.
  std::vector<Index> first{0};
  for (Index i = 0; i < model.rows(); ++i) {
    const double lower = model.row_lower[i], upper = model.row_upper[i];
    if (has(solution.row_iis[i], Sides::kLower)) {
      subset.add_row(lower, lower == upper ? upper : kInfinity, model.row_name(i));
    }
    if (has(solution.row_iis[i], Sides::kUpper)) {
      subset.add_row(lower == upper ? lower : -kInfinity, upper, model.row_name(i));
    }
    first.push_back(subset.rows());
  }
  const SparseMatrix& a = model.matrix;
  std::vector<Entry> entries;
  for (Index j = 0; j < model.columns(); ++j) {
    entries.clear();
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      for (Index i = first[a.index[p]]; i < first[a.index[p] + 1]; ++i) {
        entries.push_back({i, a.value[p]});
      }
    }
    const Sides bounds = solution.column_iis[j];
    if (entries.empty() && bounds == Sides::kNone) continue;
    subset.add_column(0, has(bounds, Sides::kLower) ? model.column_lower[j] : -kInfinity,
                      has(bounds, Sides::kUpper) ? model.column_upper[j] : kInfinity, entries,
                      model.column_name(j));
  }
  write_model(path, subset);
}

}  // namespace ritzlp
