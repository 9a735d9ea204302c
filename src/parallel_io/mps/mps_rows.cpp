#include "parallel_io/mps/mps_rows.hpp"

#include <algorithm>
#include <utility>

#include "parallel_io/in_file_order.hpp"

namespace ritzlp::mps {

void Rows::declare(const Records& records) {
  for (const Records::Row& row : records.rows) {
    declared_.add(row.name);
    types_.push_back(row.type);
    lines_.push_back(row.line);
  }
  declared_.end_step();
}

void Rows::close(const Word& objective, Line header) {
  const Runs runs(team_, declared_.ends());
  if (!index_fits(runs.total())) findings_.fail(0, header, kTooManyNames);
  findings_.refuse_if_faulty(header);
  const Ranges ranges = Ranges::even(runs.total(), team_.size());
  names_ = declared_.deliver(team_, runs, ranges);
  types_ = runs.deliver(std::move(types_), ranges);
  lines_ = runs.deliver(std::move(lines_), ranges);

  const std::vector<Index> numbers = number_rows();
  const std::vector<Index> earlier = directory_.add(name_keys(names_), numbers);
  const auto repeat = std::ranges::find_if(earlier, [](Index row) { return row >= 0; });
  if (repeat != earlier.end()) {
    const auto k = repeat - earlier.begin();
    findings_.fail(first_moment(lines_[k]), row_declared_twice(names_[k]));
  }
  findings_.refuse_if_faulty(header);
  choose_objective(objective);
  findings_.refuse_if_faulty(header);
}

std::vector<Index> Rows::number_rows() {
  const Offset free = std::ranges::count(types_, 'N'), own = std::ssize(types_) - free;
  constraints_ = Ranges(team_, own);
  free_rows_ = Ranges(team_, free);
  auto next_row = static_cast<Index>(constraints_.begin(team_.rank()));
  auto next_free = static_cast<Index>(count() + free_rows_.begin(team_.rank()));
  std::vector<Index> numbers(types_.size());
  positions_.resize(types_.size());
  Offset rows_placed = 0, free_placed = own;
  for (Index k = 0; k < std::ssize(types_); ++k) {
    const bool is_free = types_[k] == 'N';
    numbers[k] = is_free ? next_free++ : next_row++;
    positions_[is_free ? free_placed++ : rows_placed++] = k;
  }
  return numbers;
}

void Rows::choose_objective(const Word& named) {
  if (free_rows_.total() > 0) objective_ = count();
  if (named.text.empty()) return;
  objective_ = directory_.find(std::vector{name_key(named.text)}).front();
  if (objective_ >= count()) return;
  findings_.fail(first_moment(named.line), objective_ == Directory::kMissing
                                               ? undeclared_row(named.text)
                                               : objective_not_free(named.text));
}

int Rows::owner_of(Index row) const {
  return row < count() ? constraints_.rank_of(row) : free_rows_.rank_of(row - count());
}

Index Rows::position_of(Index row) const {
  const int me = team_.rank();
  return positions_[row < count() ? row - constraints_.begin(me)
                                  : constraints_.size(me) + row - count() - free_rows_.begin(me)];
}

std::string Rows::name_of(Index row) const {
  const int owner = owner_of(row);
  std::string name = owner == team_.rank() ? names_[position_of(row)] : "";
  team_.broadcast(name, owner);
  return name;
}

void Rows::add_sides(const Records& records) {
  const std::vector<Index> rows = directory_.find(records.row_keys);
  for (const Records::Side& side : records.sides) {
    const Index row = rows[side.row];
    if (row == Directory::kMissing) {
      return findings_.fail(side.moment, undeclared_row(records.row_names[side.row]));
    }
    if (!std::isnan(side.value)) sides_.push_back({side.moment, side.value, row, side.is_range});
  }
}

void Rows::apply_sides() {
  rhs_.assign(types_.size(), kNotGiven);
  const auto owner = [this](const Side& side) { return owner_of(side.row); };
  apply_in_file_order(team_, std::exchange(sides_, {}), owner, [this](const Side& side) {
    if (side.is_range) range_.resize(types_.size(), kNotGiven);
    const Index k = position_of(side.row);
    if (!set_once((side.is_range ? range_ : rhs_)[k], side.value) &&
        findings_.is_first(side.moment)) {
      findings_.fail(side.moment, duplicate_side(names_[k], side.is_range));
    }
    lines_[k] = line_at(side.moment);
  });
}

void Rows::finish(ModelPart& part) {
  directory_.clear();
  const bool has_objective = objective_ != Directory::kMissing;
  const Index objective =
      has_objective && owner_of(objective_) == team_.rank() ? position_of(objective_) : -1;
  part.row_lower.reserve(types_.size());
  part.row_upper.reserve(types_.size());
  for (Index k = 0; k < std::ssize(types_); ++k) {
    // Of equal orders the lowest rank's is the first.
    const auto refuse = [&] { findings_.fail(0, lines_[k], infinite_side(names_[k])); };
    if (k == objective) {
      const std::optional<double> offset = offset_of(rhs_[k]);
      if (!offset) refuse();
      part.offset = offset.value_or(0);
    }
    if (types_[k] == 'N') continue;
    const auto sides = sides_of(types_[k], rhs_[k], range_.empty() ? kNotGiven : range_[k]);
    if (!sides) {
      refuse();
      break;
    }
    part.row_lower.push_back(sides->first);
    part.row_upper.push_back(sides->second);
    if (part.rows() != k) names_[part.rows()] = std::move(names_[k]);
    ++part.matrix.rows;
  }
  findings_.refuse_if_faulty(kPastTheEnd);
  names_.resize(part.rows());
  part.row_names = std::move(names_);
  if (has_objective) team_.broadcast(part.offset, owner_of(objective_));
}

}  // namespace ritzlp::mps
