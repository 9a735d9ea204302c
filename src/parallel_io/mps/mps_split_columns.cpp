// A column whose records are not adjacent was read as several fragments with one name.
#include <algorithm>
#include <utility>

#include "parallel_io/mps/mps_columns.hpp"

namespace ritzlp::mps {
namespace {

struct Fragment {
  Index column;  // the number of the first one with its name
  Index length;
  Line line;
  Offset start = 0;  // in Arrivals
};

// The later fragments of this rank's columns, by column and then in the file's order.
struct Arrivals {
  std::vector<Fragment> fragments;
  std::vector<Index> rows;
  std::vector<double> values;
};

Arrivals send_fragments(Team& team, const RawColumns& columns, std::span<const Index> earlier,
                        const Ranges& ranges) {
  const SparseMatrix& a = columns.entries;
  Arrivals out;
  std::vector<int> owners, entry_owners;
  for (Index j = 0; j < a.columns(); ++j) {
    if (earlier[j] == Directory::kMissing) continue;
    out.fragments.push_back({earlier[j], a.length(j), columns.lines[j]});
    owners.push_back(ranges.rank_of(earlier[j]));
    entry_owners.insert(entry_owners.end(), a.length(j), owners.back());
    out.rows.insert(out.rows.end(), a.index.begin() + a.start[j], a.index.begin() + a.start[j + 1]);
    out.values.insert(out.values.end(), a.value.begin() + a.start[j],
                      a.value.begin() + a.start[j + 1]);
  }
  const Route route(team, owners), entry_route(team, entry_owners);
  Arrivals in{route.forward(out.fragments), entry_route.forward(out.rows),
              entry_route.forward(out.values)};
  Offset start = 0;
  for (Fragment& fragment : in.fragments) {
    fragment.start = std::exchange(start, start + fragment.length);
  }
  std::ranges::stable_sort(in.fragments, {}, &Fragment::column);
  return in;
}

struct Duplicate {
  Index column = -1, row = 0;
  Line line = 0;
};

// `rows` ends with those of `later`. Within a fragment, the cost is looked at first.
std::optional<Duplicate> find_duplicate(Index column, std::span<const Index> rows,
                                        std::span<const Fragment> later, Index objective) {
  const std::optional<std::size_t> repeat = first_repeat(rows);
  if (!repeat) return std::nullopt;
  const Index row = rows[*repeat];
  while (rows.size() - later.back().length > *repeat) {
    rows = rows.first(rows.size() - later.back().length);
    later = later.first(later.size() - 1);
  }
  const bool has_two_costs = objective >= 0 && std::ranges::count(rows, objective) > 1;
  return Duplicate{column, has_two_costs ? objective : row, later.back().line};
}

}  // namespace

void join_split_columns(Team& team, RawColumns& columns, std::span<const Index> earlier,
                        const Rows& rows, Findings& findings) {
  const Ranges ranges(team, columns.entries.columns());
  const Arrivals in = send_fragments(team, columns, earlier, ranges);
  RawColumns old = std::exchange(columns, {});
  SparseMatrix& a = columns.entries;
  std::optional<Duplicate> duplicate;
  auto next = in.fragments.begin();
  for (Index j = 0; j < old.entries.columns(); ++j) {
    if (earlier[j] != Directory::kMissing) continue;
    for (Offset p = old.entries.start[j]; p < old.entries.start[j + 1]; ++p) {
      a.push(old.entries.index[p], old.entries.value[p]);
    }
    const auto first = next;
    for (; next != in.fragments.end() && next->column == ranges.begin(team.rank()) + j; ++next) {
      for (Offset p = next->start; p < next->start + next->length; ++p) {
        a.push(in.rows[p], in.values[p]);
      }
    }
    a.end_column();
    columns.names.push_back(std::move(old.names[j]));
    columns.lines.push_back(old.lines[j]);
    if (duplicate || first == next) continue;
    const Index column = a.columns() - 1;
    duplicate = find_duplicate(column, columns.rows_of(column), {first, next}, rows.objective());
  }
  const Earliest faulty(team, duplicate ? 0 : kNever);
  if (faulty.moment == kNever) return;
  Duplicate found = duplicate.value_or(Duplicate{});
  team.broadcast(found, faulty.rank);
  const std::string row = rows.name_of(found.row);
  if (faulty.rank != team.rank()) return;
  findings.fail(0, found.line, duplicate_entry(columns.names[found.column], row));
}

}  // namespace ritzlp::mps
