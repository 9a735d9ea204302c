#include "io/mps/mps_builder.hpp"

#include <cmath>
#include <numeric>

#include "io/number.hpp"
#include "io/readers.hpp"
#include "model/reserve.hpp"

namespace ritzlp {
namespace {

using mps::kNotGiven;

// Few files spend fewer bytes than these on each; for those that do, the arrays grow.
constexpr std::size_t kTextPerEntry = 16, kTextPerColumn = 64, kTextPerRow = 128;

}  // namespace

MpsBuilder::MpsBuilder(const Source& source, bool relax, Warnings& warnings)
    : source_(source), relax_(relax), warnings_(warnings) {
  const std::size_t rows = source.text().size() / kTextPerRow;
  reserve_large(row_names_, rows);
  reserve_large(row_places_, rows);
}

void MpsBuilder::add_row(char type, std::string_view name) {
  require_index_fits(source_, row_names_.size(), name);
  row_names_.emplace_back(name);
  row_places_.push_back(name.data());
  row_types_.push_back(type);
}

void MpsBuilder::start_columns(const mps::Word& objective) {
  if (const auto repeats = rows_.index_all(); !repeats.empty()) {
    const Index k = repeats.front().first;
    source_.fail(row_places_[k], mps::row_declared_twice(row_names_[k]));
  }
  Index objective_row = std::find(row_types_.begin(), row_types_.end(), 'N') - row_types_.begin();
  if (!objective.text.empty()) {
    const char* at = source_.start_of(objective.line);
    objective_row = rows_.find(objective.text);
    if (objective_row == NameTable::kMissing) source_.fail(at, mps::undeclared_row(objective.text));
    if (row_types_[objective_row] != 'N') source_.fail(at, mps::objective_not_free(objective.text));
  }
  row_states_.reserve(row_types_.size());
  for (Index k = 0; k < std::ssize(row_types_); ++k) {
    if (row_types_[k] != 'N') {
      row_states_.push_back({model_.matrix.rows++});
    } else {
      row_states_.push_back({k == objective_row ? kObjective : kDropped});
    }
  }
  rhs_.assign(row_types_.size(), kNotGiven);

  const std::size_t entries = source_.text().size() / kTextPerEntry;
  const std::size_t columns = source_.text().size() / kTextPerColumn;
  reserve_large(model_.matrix.index, entries);
  reserve_large(model_.matrix.value, entries);
  reserve_large(model_.matrix.start, columns);
  reserve_large(model_.column_names, columns);
  reserve_large(model_.cost, columns);
  reserve_large(column_places_, columns);
}

void MpsBuilder::select_column(std::string_view name) {
  if (!has_columns() || model_.column_names.back() != name) {
    require_index_fits(source_, model_.cost.size(), name);
    if (has_columns()) model_.matrix.end_column();
    model_.column_names.emplace_back(name);
    model_.cost.push_back(0);
    column_places_.push_back(name.data());
    column_flags_.push_back(0);
  }
  if (!in_integers_) return;
  if (!relax_) refuse_integer(source_, name);
  column_flags_.back() |= mps::kInteger;
}

void MpsBuilder::add_entry(std::string_view row, std::string_view number) {
  Row& state = row_states_[find_row(row)];
  const double value = read_number(source_, number);
  if (value == 0 || state.index == kDropped) return;
  if (std::abs(value) >= kInfiniteFrom && state.index != kObjective) {
    source_.fail(number.data(), mps::infinite_coefficient(number));
  }
  const auto column = static_cast<Index>(model_.cost.size() - 1);
  if (state.last_column == column) {
    source_.fail(row.data(), mps::duplicate_entry(model_.column_names.back(), row));
  }
  state.last_column = column;
  if (state.index == kObjective) {
    model_.cost.back() = as_cost(value);
  } else {
    model_.matrix.push(state.index, value);
  }
}

void MpsBuilder::end_columns() {
  if (has_columns()) model_.matrix.end_column();
  if (const auto repeats = columns_.index_all(); !repeats.empty()) {
    join_split_columns(repeats);
    columns_.index_all();
  }
  reserve_large(model_.column_lower, model_.cost.size());
  reserve_large(model_.column_upper, model_.cost.size());
  model_.column_lower.assign(model_.cost.size(), 0);
  model_.column_upper.assign(model_.cost.size(), kInfinity);
}

// A column whose records are not adjacent was read as several pieces with one name.
void MpsBuilder::join_split_columns(const std::vector<std::pair<Index, Index>>& repeats) {
  const SparseMatrix pieces = std::exchange(model_.matrix, {});
  std::vector<Index> first(pieces.columns()), order(pieces.columns());
  std::iota(first.begin(), first.end(), 0);
  order = first;
  for (const auto& [piece, first_piece] : repeats) first[piece] = first_piece;
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return first[a] < first[b]; });

  const auto refuse = [&](Index piece, Index column, Index row) {
    const auto is_row = [row](const Row& state) { return state.index == row; };
    const auto k =
        std::find_if(row_states_.begin(), row_states_.end(), is_row) - row_states_.begin();
    source_.fail(column_places_[piece],
                 mps::duplicate_entry(model_.column_names[column], row_names_[k]));
  };
  model_.matrix.rows = pieces.rows;
  std::vector<Index> last_column(pieces.rows, -1);
  Index column = -1;
  const std::vector<double> costs = model_.cost;
  const std::vector<std::uint8_t> flags = column_flags_;
  std::vector<const char*> places;
  for (const Index piece : order) {
    if (first[piece] == piece) {
      if (++column > 0) model_.matrix.end_column();
      model_.column_names[column].swap(model_.column_names[piece]);
      model_.cost[column] = 0;
      column_flags_[column] = 0;
      places.push_back(column_places_[piece]);
    }
    if (costs[piece] != 0 && model_.cost[column] != 0) refuse(piece, column, kObjective);
    model_.cost[column] += costs[piece];
    column_flags_[column] |= flags[piece];
    for (Offset p = pieces.start[piece]; p < pieces.start[piece + 1]; ++p) {
      const Index row = pieces.index[p];
      if (std::exchange(last_column[row], column) == column) refuse(piece, column, row);
      model_.matrix.push(row, pieces.value[p]);
    }
  }
  model_.matrix.end_column();
  model_.column_names.resize(places.size());
  model_.cost.resize(places.size());
  column_flags_.resize(places.size());
  column_places_ = std::move(places);
}

Index MpsBuilder::find_row(std::string_view name) const {
  const Index k = rows_.find(name);
  if (k != NameTable::kMissing) return k;
  source_.fail(name.data(), mps::undeclared_row(name));
}

Index MpsBuilder::find_or_add_column(std::string_view name) {
  // Bounds mostly come in the order of the columns, and a look ahead is cheaper than a cache miss.
  constexpr Index kNearby = 3;
  const Index stop = last_bounded_ + std::min(kNearby, model_.columns() - last_bounded_);
  for (Index j = last_bounded_; j < stop; ++j) {
    if (model_.column_names[j] == name) return last_bounded_ = j;
  }
  const Index j = columns_.find(name);
  if (j != NameTable::kMissing) return last_bounded_ = j;
  warnings_.add(name.data(), name, mps::kOnlyInBounds);
  require_index_fits(source_, model_.cost.size(), name);
  model_.column_names.emplace_back(name);
  columns_.index_last();
  column_places_.push_back(name.data());
  column_flags_.push_back(0);
  model_.cost.push_back(0);
  model_.column_lower.push_back(0);
  model_.column_upper.push_back(kInfinity);
  model_.matrix.end_column();
  return last_bounded_ = model_.columns() - 1;
}

void MpsBuilder::set_side(bool is_range, std::string_view row, std::string_view number) {
  if (is_range) range_.resize(row_types_.size(), kNotGiven);
  const Index k = find_row(row);
  if (!mps::set_once((is_range ? range_ : rhs_)[k], as_limit(read_number(source_, number)))) {
    source_.fail(row.data(), mps::duplicate_side(row, is_range));
  }
  row_places_[k] = row.data();
}

void MpsBuilder::set_bound(mps::BoundType type, std::string_view column, std::string_view number) {
  const Index j = find_or_add_column(column);
  const double value = mps::read_bound_value(source_, relax_, type, column, number);
  mps::for_each_bound(type, value, [&](mps::ColumnFlag side, double bound) {
    const bool is_lower = side == mps::kLowerGiven;
    replace_bound(source_, warnings_, column, is_lower, (column_flags_[j] & side) != 0,
                  (is_lower ? model_.column_lower : model_.column_upper)[j], bound);
    column_flags_[j] |= side;
  });
  column_places_[j] = column.data();
}

void MpsBuilder::add_product(std::string_view one, std::string_view other, double value,
                             PairRule rule) {
  const auto find = [&](std::string_view name) {
    const Index j = columns_.find(name);
    if (j == NameTable::kMissing) source_.fail(name.data(), mps::undeclared_column(name));
    return j;
  };
  add_quadratic_term({find(one), find(other), value, line_, rule}, quadratic_terms_);
}

void MpsBuilder::finish_rows() {
  model_.row_lower.reserve(model_.rows());
  model_.row_upper.reserve(model_.rows());
  for (std::size_t k = 0; k < row_types_.size(); ++k) {
    const Index row = row_states_[k].index;
    if (row == kObjective) {
      const std::optional<double> offset = mps::offset_of(rhs_[k]);
      if (!offset) source_.fail(row_places_[k], mps::infinite_side(row_names_[k]));
      model_.offset = *offset;
    }
    if (row < 0) continue;
    const auto sides =
        mps::sides_of(row_types_[k], rhs_[k], range_.empty() ? kNotGiven : range_[k]);
    if (!sides) source_.fail(row_places_[k], mps::infinite_side(row_names_[k]));
    model_.row_lower.push_back(sides->first);
    model_.row_upper.push_back(sides->second);
    row_names_[row].swap(row_names_[k]);
  }
  row_names_.resize(model_.rows());
  model_.row_names = std::move(row_names_);
}

void MpsBuilder::finish_bounds() {
  for (Index j = 0; j < model_.columns(); ++j) {
    const std::string_view kind =
        mps::settle_bounds(column_flags_[j], model_.column_lower[j], model_.column_upper[j]);
    if (!kind.empty()) warnings_.add(column_places_[j], model_.column_names[j], kind);
  }
}

Model MpsBuilder::finish() {
  model_.hessian = assemble_hessian(std::move(quadratic_terms_), model_.column_names, source_);
  finish_rows();
  finish_bounds();
  return std::move(model_);
}

}  // namespace ritzlp
