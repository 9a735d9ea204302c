#include "io/lp_builder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/number.hpp"
#include "io/readers.hpp"
#include "model/matrix.hpp"

namespace ritzlp {

Index LpBuilder::find_or_add(std::string_view name) {
  if (const Index j = columns_.find(name); j != NameTable::kMissing) return j;
  // A writer that prints a bad coefficient or constant must not create a variable with it.
  if (is_any_keyword(name, {"NAN", "INF", "INFINITY"})) {
    source_.fail(name.data(), quote(name) + " is not a finite number, and cannot name a column");
  }
  require_index_fits(source_, model_.cost.size(), name);
  model_.column_names.emplace_back(name);
  columns_.index_last();
  model_.cost.push_back(0);
  model_.column_lower.push_back(0);
  model_.column_upper.push_back(kInfinity);
  column_states_.emplace_back();
  return static_cast<Index>(model_.cost.size() - 1);
}

void LpBuilder::add_term(std::string_view column, double coefficient) {
  const Index j = find_or_add(column);
  Index& term = column_states_[j].term;
  if (term >= std::ssize(terms_) || terms_[term].column != j) {
    term = static_cast<Index>(terms_.size());
    terms_.push_back({j, 0});
  }
  terms_[term].coefficient += coefficient;
  if (std::abs(terms_[term].coefficient) >= kInfiniteFrom) {
    source_.fail(column.data(), fmt::format("the coefficient of {} is infinite", quote(column)));
  }
}

void LpBuilder::end_objective(Sense sense, double offset) {
  model_.sense = sense;
  model_.offset = offset;
  for (const Term& term : terms_) model_.cost[term.column] = term.coefficient;
  terms_.clear();
}

void LpBuilder::end_row(std::string_view name, double lower, double upper) {
  require_index_fits(source_, row_places_.size(), name);
  if (lower == kInfinity || upper == -kInfinity) {
    source_.fail(name.data(), "the row has an infinite side that nothing can reach");
  }
  for (const Term& term : terms_) {
    if (term.coefficient != 0) by_rows_.push(term.column, term.coefficient);
  }
  by_rows_.end_column();
  terms_.clear();
  model_.row_names.emplace_back(name);
  model_.row_lower.push_back(lower);
  model_.row_upper.push_back(upper);
  row_places_.push_back(name.data());
}

void LpBuilder::set_side(Flag side, std::string_view column, double value) {
  const Index j = find_or_add(column);
  const bool is_lower = side == kLowerGiven;
  Column& state = column_states_[j];
  replace_bound(source_, warnings_, column, is_lower, (state.flags & side) != 0,
                (is_lower ? model_.column_lower : model_.column_upper)[j], value);
  state.flags |= side;
  if (!is_lower) state.upper_place = column.data();
}

void LpBuilder::set_lower(std::string_view column, double value) {
  set_side(kLowerGiven, column, value);
}

void LpBuilder::set_upper(std::string_view column, double value) {
  set_side(kUpperGiven, column, value);
}

void LpBuilder::declare_integer(std::string_view column, bool binary) {
  const Index j = find_or_add(column);
  if (binary) column_states_[j].flags |= kBinary;
}

void LpBuilder::name_rows() {
  const auto generated = [](Index row) { return fmt::format("R{}", row + 1); };
  for (const auto& [row, first] : make_names_unique(model_.row_names, generated)) {
    warnings_.add(row_places_[row], model_.row_names[first],
                  "names more than one row; the later ones get a suffix");
  }
}

Model LpBuilder::finish() {
  by_rows_.rows = static_cast<Index>(model_.cost.size());
  model_.matrix = transpose(by_rows_);
  name_rows();
  for (Index j = 0; j < model_.columns(); ++j) {
    const Column& state = column_states_[j];
    if ((state.flags & kBinary) != 0) {
      model_.column_lower[j] = std::max(model_.column_lower[j], 0.0);
      model_.column_upper[j] = std::min(model_.column_upper[j], 1.0);
    } else if (model_.column_upper[j] < 0 && (state.flags & kLowerGiven) == 0) {
      warnings_.add(state.upper_place, model_.column_names[j],
                    "has a negative upper bound and keeps its lower bound 0, which is infeasible");
    }
  }
  return std::move(model_);
}

}  // namespace ritzlp
