#include "parallel_io/mps/mps_columns.hpp"

#include <algorithm>
#include <utility>

namespace ritzlp::mps {
namespace {

// Few files spend fewer bytes than these on each; for those that do, the arrays grow.
constexpr std::size_t kTextPerEntry = 16, kTextPerColumn = 64, kTextPerNameByte = 4;
// A column's name, cost and bounds take about as much memory as this many entries.
constexpr Offset kColumnWeight = 4;

}  // namespace

std::optional<std::size_t> first_repeat(std::span<const Index> rows) {
  constexpr std::size_t kShort = 24;  // up to here, comparing all pairs is the faster way
  if (rows.size() <= kShort) {
    for (std::size_t k = 1; k < rows.size(); ++k) {
      bool repeats = false;
      for (std::size_t before = 0; before < k; ++before) repeats |= rows[before] == rows[k];
      if (repeats && rows[k] != RawColumns::kIntegerMark) return k;
    }
    return std::nullopt;
  }
  constexpr std::uint32_t kGoldenRatio = 0x9E3779B9;
  KeyTable seen;
  seen.reserve_more(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (rows[k] == RawColumns::kIntegerMark) continue;
    const NameKey key{static_cast<std::uint32_t>(rows[k]) * kGoldenRatio};
    if (seen.insert(key, 0) != KeyTable::kMissing) return k;
  }
  return std::nullopt;
}

ColumnEntries::ColumnEntries(Team& team, Findings& findings, const Rows& rows, bool relax,
                             std::size_t text_bytes)
    : team_(team), findings_(findings), rows_(rows), relax_(relax) {
  const std::size_t columns = text_bytes / kTextPerColumn, entries = text_bytes / kTextPerEntry;
  names_.reserve(columns, text_bytes / kTextPerNameByte);
  reserve_large(lines_, columns);
  reserve_large(starts_, columns);
  reserve_large(entry_rows_, entries);
  reserve_large(values_, entries);
  reserve_large(moments_, entries);
}

ColumnEntries::Legacy ColumnEntries::inherit(const Records& records) {
  Legacy own{std::nullopt, records.last_marker};
  if (!records.columns.empty()) own.last_column = name_key(records.columns.back().name);
  const std::vector<Legacy> all = team_.gather_all(own);
  Legacy inherited;
  for (int rank = 0; rank < team_.size(); ++rank) {
    if (rank == team_.rank()) inherited = legacy_;
    if (all[rank].last_column) legacy_.last_column = all[rank].last_column;
    if (all[rank].last_marker) legacy_.last_marker = all[rank].last_marker;
  }
  return inherited;
}

inline void ColumnEntries::push(Index row, double value, Moment moment) {
  entry_rows_.push_back(row);
  values_.push_back(value);
  moments_.push_back(static_cast<std::uint32_t>(moment - origins_.back()));
}

inline void ColumnEntries::add_entries(const Records& records, std::span<const Index> rows,
                                       std::size_t begin, std::size_t end) {
  const Index constraints = rows_.count(), objective = rows_.objective();
  for (const Records::Entry& entry : std::span(records.entries).subspan(begin, end - begin)) {
    const Index row = rows[entry.row];
    if (row == Directory::kMissing) {
      if (!findings_.is_first(entry.moment)) continue;
      findings_.fail(entry.moment, undeclared_row(records.row_names[entry.row]));
    } else if (row < constraints && entry.value != 0 && std::abs(entry.value) < kInfiniteFrom) {
      push(row, entry.value, entry.moment);
    } else if (row == objective && entry.value != 0) {
      push(row, as_cost(entry.value), entry.moment);
    }
  }
}

void ColumnEntries::add(const Records& records) {
  const Legacy inherited = inherit(records);
  const std::vector<Index> rows = rows_.directory().find(records.row_keys);
  const std::vector<Records::Column>& columns = records.columns;
  origins_.push_back(records.entries.empty() ? 0 : records.entries.front().moment);
  const auto first_entry = [&](std::size_t k) {
    return k < columns.size() ? columns[k].first_entry : records.entries.size();
  };
  add_entries(records, rows, 0, first_entry(0));
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Records::Column& column = columns[k];
    if (k > 0 || inherited.last_column != name_key(column.name)) {
      names_.add(column.name);
      lines_.push_back(column.line);
      starts_.push_back(std::ssize(values_));
    }
    if (column.is_integer || (column.precedes_markers && inherited.last_marker.value_or(false))) {
      if (!relax_) findings_.fail(first_moment(column.line), integer_column(column.name));
      push(RawColumns::kIntegerMark, 0, origins_.back());
    }
    add_entries(records, rows, column.first_entry, first_entry(k + 1));
  }
  for (const Records::HugeEntry& huge : records.huge_entries) {
    const Records::Entry& entry = records.entries[huge.entry];
    if (rows[entry.row] >= rows_.count()) continue;
    findings_.fail(entry.moment, infinite_coefficient(huge.number));
    break;
  }
  names_.end_step();
  entry_ends_.push_back(std::ssize(values_));
}

// Makes the columns' starts count in the whole list. Returns the ranges of columns and of entries.
std::pair<Ranges, Ranges> ColumnEntries::balance(const Runs& columns, const Runs& entries) {
  const int ranks = team_.size();
  const Offset share = (entries.total() + kColumnWeight * columns.total()) / ranks + 1;
  // Doubles hold these counts exactly.
  std::vector<double> first_column(ranks + 1, static_cast<double>(columns.total()));
  std::vector<double> first_entry(ranks + 1, static_cast<double>(entries.total()));
  Offset reached = -1;  // the last rank for which this one has found a column
  for (std::size_t step = 0; step < columns.steps(); ++step) {
    Offset column = columns.number(step);
    for (Offset k = columns.position(step); k < columns.position(step + 1); ++k, ++column) {
      starts_[k] += entries.number(step) - entries.position(step);
      while (starts_[k] + kColumnWeight * column >= (reached + 1) * share) {
        first_column[++reached] = static_cast<double>(column);
        first_entry[reached] = static_cast<double>(starts_[k]);
      }
    }
  }
  const auto ranges_from = [&](std::vector<double>& first) {
    team_.reduce(first, MPI_MIN);
    return Ranges(team_, static_cast<Offset>(first[team_.rank() + 1] - first[team_.rank()]));
  };
  Ranges column_ranges = ranges_from(first_column);
  return {std::move(column_ranges), ranges_from(first_entry)};
}

RawColumns ColumnEntries::deliver() {
  const Runs columns(team_, names_.ends()), entries(team_, entry_ends_);
  const auto [column_ranges, entry_ranges] = balance(columns, entries);
  const Offset first_entry = entry_ranges.begin(team_.rank());
  RawColumns raw;
  raw.entries.value = entries.deliver(std::move(values_), entry_ranges);
  raw.entries.index = entries.deliver(std::move(entry_rows_), entry_ranges);
  const std::vector<Offset> starts = columns.deliver(std::move(starts_), column_ranges);
  reserve_large(raw.entries.start, starts.size() + 1);
  for (std::size_t k = 1; k < starts.size(); ++k) {
    raw.entries.start.push_back(starts[k] - first_entry);
  }
  if (!starts.empty()) raw.entries.end_column();
  raw.lines = columns.deliver(std::move(lines_), column_ranges);
  raw.names = names_.deliver(team_, columns, column_ranges);
  note_repeats(raw, entries, first_entry);
  moments_ = std::vector<std::uint32_t>();
  return raw;
}

// Three ranks may hold what the message needs: the column, the row's name and the line.
void ColumnEntries::note_repeats(const RawColumns& columns, const Runs& entries,
                                 Offset first_entry) {
  Offset position = -1;
  Index column = 0;
  for (; column < columns.entries.columns(); ++column) {
    const std::optional<std::size_t> k = first_repeat(columns.rows_of(column));
    if (!k) continue;
    position = columns.entries.start[column] + static_cast<Offset>(*k);
    break;
  }
  const Earliest entry(team_, position < 0 ? kNever : first_entry + position);
  if (entry.moment == kNever) return;
  const bool is_here = entry.rank == team_.rank();
  Index row = is_here ? columns.entries.index[position] : 0;
  team_.broadcast(row, entry.rank);
  const std::string row_name = rows_.name_of(row);
  Moment moment = kNever;
  if (const std::optional<std::size_t> step = entries.step_of(entry.moment)) {
    moment =
        origins_[*step] + moments_[entries.position(*step) + entry.moment - entries.number(*step)];
  }
  moment = Earliest(team_, moment).moment;
  if (is_here) findings_.fail(moment, duplicate_entry(columns.names[column], row_name));
}

}  // namespace ritzlp::mps
