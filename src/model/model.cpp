#include "ritzlp/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "model/matrix.hpp"
#include "model/validate.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

std::string name_or_default(const std::vector<std::string>& names, char prefix, Index index,
                            Index first = 0) {
  return names.empty() ? default_name(prefix, first + index) : names[index];
}

// Keeps the list either empty or complete.
void append_name(std::vector<std::string>& names, char prefix, Index index, std::string name) {
  if (name.empty() && names.empty()) return;
  while (static_cast<Index>(names.size()) <= index) {
    names.push_back(default_name(prefix, std::ssize(names)));
  }
  if (!name.empty()) names.back() = std::move(name);
}

}  // namespace

void validate_sizes(const Model& model) {
  const auto disagrees = [](const SparseMatrix& a) {
    return a.start.empty() || a.start.front() != 0 || a.index.size() != a.value.size() ||
           a.start.back() != static_cast<Offset>(a.index.size());
  };
  if (model.rows() < 0 || disagrees(model.matrix)) {
    throw InputError("model: the matrix's start, index and value arrays do not agree");
  }
  if (disagrees(model.hessian)) {
    throw InputError("model: the hessian's start, index and value arrays do not agree");
  }
  const auto require = [](std::size_t size, Index expected, const char* what) {
    if (size != static_cast<std::size_t>(expected)) {
      throw InputError(fmt::format("model: {} has {} entries, not {}", what, size, expected));
    }
  };
  require(model.cost.size(), model.columns(), "cost");
  require(model.column_lower.size(), model.columns(), "column_lower");
  require(model.column_upper.size(), model.columns(), "column_upper");
  require(model.row_lower.size(), model.rows(), "row_lower");
  require(model.row_upper.size(), model.rows(), "row_upper");
  if (model.hessian.columns() > 0) require(model.hessian.columns(), model.columns(), "hessian");
  if (!model.row_names.empty()) require(model.row_names.size(), model.rows(), "row_names");
  if (!model.column_names.empty()) {
    require(model.column_names.size(), model.columns(), "column_names");
  }
}

Index Model::add_row(double lower, double upper, std::string row_name) {
  append_name(row_names, 'r', rows(), std::move(row_name));
  row_lower.push_back(lower);
  row_upper.push_back(upper);
  return matrix.rows++;
}

Index Model::add_column(double column_cost, double lower, double upper,
                        std::span<const Entry> entries, std::string column_name) {
  append_name(column_names, 'c', columns(), std::move(column_name));
  cost.push_back(column_cost);
  column_lower.push_back(lower);
  column_upper.push_back(upper);
  for (const Entry& entry : entries) matrix.push(entry.row, entry.value);
  matrix.end_column();
  if (hessian.columns() > 0) hessian.end_column();
  return columns() - 1;
}

std::string Model::row_name(Index row) const { return name_or_default(row_names, 'r', row); }

std::string Model::column_name(Index column) const {
  return name_or_default(column_names, 'c', column);
}

void validate(const Model& model) {
  validate_sizes(model);
  validate_numbers(model, {model.rows(), model.columns()});
  validate_symmetry(model);
}

void validate_symmetry(const Model& model) {
  SparseMatrix q = model.hessian;
  q.rows = q.columns();
  const SparseMatrix mirrored = transpose(q);
  std::vector<double> difference(q.columns(), 0.0);
  for (Index j = 0; j < q.columns(); ++j) {
    add_column_to(q, j, 1, difference.data());
    add_column_to(mirrored, j, -1, difference.data());
    for (const SparseMatrix* each : {&model.hessian, &mirrored}) {
      for (Offset p = each->start[j]; p < each->start[j + 1]; ++p) {
        if (difference[each->index[p]] == 0) continue;
        throw InputError(fmt::format("model: the hessian is not symmetric in columns {} and {}",
                                     model.column_name(j), model.column_name(each->index[p])));
      }
    }
  }
}

void validate_numbers(const Model& model, const PartPlace& place) {
  const auto row_name = [&](Index whole) {
    const Index i = whole - place.first_row;
    return i >= 0 && i < model.rows() ? name_or_default(model.row_names, 'r', i, place.first_row)
                                      : std::to_string(whole);
  };
  if (!std::isfinite(model.offset)) throw InputError("model: the objective offset is not finite");
  for (Index i = 0; i < model.rows(); ++i) {
    if (std::isnan(model.row_lower[i]) || std::isnan(model.row_upper[i])) {
      throw InputError(
          fmt::format("model: row {} has a side that is NaN", row_name(place.first_row + i)));
    }
  }
  std::vector<Index> rows;
  for (Index j = 0; j < model.columns(); ++j) {
    const auto fail = [&](const std::string& cause) {
      throw InputError(fmt::format("model: column {} {}",
                                   name_or_default(model.column_names, 'c', j, place.first_column),
                                   cause));
    };
    if (!std::isfinite(model.cost[j])) fail("has a cost that is not finite");
    if (std::isnan(model.column_lower[j]) || std::isnan(model.column_upper[j])) {
      fail("has a bound that is NaN");
    }
    const auto check = [&](const SparseMatrix& a, Index all_rows, const char* where) {
      if (a.start[j + 1] < a.start[j] || a.start[j + 1] > a.nonzeros()) {
        fail(fmt::format("has a bad start{}", where));
      }
      for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
        const Index i = a.index[p];
        if (i < 0 || i >= all_rows)
          fail(fmt::format("refers to row {}{}, which does not exist", i, where));
        if (!std::isfinite(a.value[p]))
          fail(fmt::format("has an entry{} that is not finite", where));
      }
      const auto first = a.index.begin() + a.start[j], last = first + a.length(j);
      if (std::adjacent_find(first, last, std::greater_equal()) == last) return;
      rows.assign(first, last);
      std::ranges::sort(rows);
      if (const auto twice = std::ranges::adjacent_find(rows); twice != rows.end()) {
        fail(fmt::format("has two entries in row {}{}",
                         &a == &model.matrix ? row_name(*twice) : std::to_string(*twice), where));
      }
    };
    check(model.matrix, place.all_rows, "");
    if (model.hessian.columns() > 0) check(model.hessian, place.all_columns, " in the hessian");
  }
}

}  // namespace ritzlp
