#include "parallel_io/mps/mps_records.hpp"

namespace ritzlp::mps {

void Records::clear() {
  const auto clear_all = [](auto&... lists) { (lists.clear(), ...); };
  clear_all(rows, columns, entries, huge_entries, sides, bounds, bound_keys, products, row_names,
            row_keys);
  last_marker.reset();
}

std::vector<NameKey> keys_of_fields(const Source& piece, LineMark from, Layout layout) {
  std::vector<NameKey> keys;
  KeyTable seen;
  MpsLines lines(piece, from);
  for (MpsLine line; lines.next(line);) {
    const auto add_fields = [&] {
      seen.reserve_more(line.count);
      for (int k = 0; k < line.count; ++k) {
        const NameKey key = name_key(line.field[k]);
        if (seen.insert(key, 0) == KeyTable::kMissing) keys.push_back(key);
      }
    };
    add_fields();
    if (layout == Layout::kFixed && split_by_columns(line)) add_fields();
  }
  return keys;
}

void Recorder::set_side(bool is_range, std::string_view row, std::string_view number) {
  records_.sides.push_back({++moment_, kNotGiven, note_row(row), is_range});
  records_.sides.back().value = as_limit(read_number(piece_, number));
}

void Recorder::set_bound(BoundType type, std::string_view column, std::string_view number) {
  records_.bounds.push_back({column, moment_, kNotGiven, type});
  records_.bound_keys.push_back(name_key(column));
  records_.bounds.back().value = read_bound_value(piece_, relax_, type, column, number);
  if (known_ == nullptr) return;
  known_->columns.reserve_more(1);
  known_->columns.insert(records_.bound_keys.back(), 0);
}

bool Recorder::has_row(std::string_view name) const {
  if (stage_ == Stage::kRows) return false;
  if (known_ == nullptr) throw NeedsNames{};
  return known_->rows.find(name_key(name)) != KeyTable::kMissing;
}

bool Recorder::has_column(std::string_view name) {
  if (stage_ != Stage::kLimits) return false;
  if (known_ == nullptr) throw NeedsNames{};
  const bool found = known_->columns.find(name_key(name)) != KeyTable::kMissing;
  has_denied_column_ |= !found;
  return found;
}

}  // namespace ritzlp::mps
