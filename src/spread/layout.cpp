#include "spread/layout.hpp"

#include <fmt/core.h>

#include <functional>
#include <limits>
#include <numeric>

#include "model/hessian.hpp"
#include "model/validate.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

// Lists of varying length: the route of their items, once each has gone along `route`.
Route route_of_items(Team& team, const Ranges& from, const Ranges& to,
                     std::span<const Offset> start) {
  const Offset first = from.begin(team.rank()), last = from.end(team.rank());
  const auto place = [&](Offset number) { return start[std::clamp(number, first, last) - first]; };
  std::vector<Offset> counts(team.size());
  for (int rank = 0; rank < team.size(); ++rank) {
    counts[rank] = place(to.end(rank)) - place(to.begin(rank));
  }
  return Route::in_runs(team, counts);
}

std::vector<Offset> move_starts(const Route& route, std::span<const Offset> start) {
  std::vector<Offset> length(start.size() - 1);
  for (std::size_t k = 0; k < length.size(); ++k) length[k] = start[k + 1] - start[k];
  length = route.forward(length);
  std::vector<Offset> moved(length.size() + 1, 0);
  std::partial_sum(length.begin(), length.end(), moved.begin() + 1);
  return moved;
}

// A rank without names gives the default ones, if another has any.
std::vector<std::string> move_names(Team& team, const std::vector<std::string>& names, char prefix,
                                    const Route& route, const Ranges& from, const Ranges& to) {
  if (team.max(names.empty() ? 0 : 1) == 0) return {};
  std::vector<char> text;
  std::vector<Offset> start{0};
  start.reserve(from.size(team.rank()) + 1);
  text.reserve(std::transform_reduce(names.begin(), names.end(), std::size_t{0}, std::plus(),
                                     std::mem_fn(&std::string::size)));
  for (Offset k = 0; k < from.size(team.rank()); ++k) {
    const std::string unnamed =
        names.empty() ? default_name(prefix, from.begin(team.rank()) + k) : "";
    const std::string& name = names.empty() ? unnamed : names[k];
    text.insert(text.end(), name.begin(), name.end());
    start.push_back(std::ssize(text));
  }
  text = route_of_items(team, from, to, start).forward(text);
  start = move_starts(route, start);
  std::vector<std::string> moved;
  moved.reserve(start.size() - 1);
  for (std::size_t k = 0; k + 1 < start.size(); ++k) {
    moved.emplace_back(text.begin() + start[k], text.begin() + start[k + 1]);
  }
  return moved;
}

bool is_nearly_even(const Ranges& ranges, int ranks) {
  Offset most = 0;
  for (int rank = 0; rank < ranks; ++rank) most = std::max(most, ranges.size(rank));
  return 4 * most * ranks <= 5 * ranges.total();
}

}  // namespace

PartLayout PartLayout::of(Team& team, const Model& part) {
  return {Ranges(team, part.rows()), Ranges(team, part.columns())};
}

PartLayout PartLayout::on_root(Team& team) const {
  return {Ranges(team, team.is_root() ? rows.total() : 0),
          Ranges(team, team.is_root() ? columns.total() : 0)};
}

PartLayout PartLayout::evened(Team& team, const Model& part, int ranks) const {
  const SparseMatrix& a = part.matrix;
  const Ranges load(team, a.nonzeros() + a.columns());
  if (ranks == team.size() && is_nearly_even(load, ranks) && is_nearly_even(rows, ranks))
    return *this;
  const Ranges even = Ranges::even(load.total(), ranks);
  std::vector<int> counts(team.size(), 0);
  for (Index j = 0; j < a.columns(); ++j) {
    ++counts[even.rank_of(load.begin(team.rank()) + a.start[j] + j)];
  }
  team.reduce(counts, MPI_SUM);
  const Offset own_rows =
      team.rank() < ranks ? Ranges::even(rows.total(), ranks).size(team.rank()) : 0;
  return {Ranges(team, own_rows), Ranges(team, counts[team.rank()])};
}

void validate_parts(Team& team, const Model& part) {
  team.together([&] { validate_sizes(part); });
  const PartLayout layout = PartLayout::of(team, part);
  team.together([&] {
    if (std::max(layout.rows.total(), layout.columns.total()) >=
        std::numeric_limits<Index>::max()) {
      throw InputError("model: more than 2,147,483,646 rows or columns");
    }
    validate_numbers(
        part, {static_cast<Index>(layout.rows.total()), static_cast<Index>(layout.columns.total()),
               static_cast<Index>(layout.rows.begin(team.rank())),
               static_cast<Index>(layout.columns.begin(team.rank()))});
  });
}

bool has_cross_terms(Team& team, const Model& part, const PartLayout& layout) {
  const auto first = static_cast<Index>(layout.columns.begin(team.rank()));
  return team.max(has_cross_terms(part, first) ? 1 : 0) > 0;
}

Model rearrange(Team& team, const Model& part, const PartLayout& from, const PartLayout& to) {
  Model moved;
  team.broadcast(moved.name = part.name);
  team.broadcast(moved.sense = part.sense);
  team.broadcast(moved.offset = part.offset);
  const Route rows = route_between(team, from.rows, to.rows);
  moved.matrix.rows = static_cast<Index>(rows.received());
  moved.row_lower = rows.forward(part.row_lower);
  moved.row_upper = rows.forward(part.row_upper);
  moved.row_names = move_names(team, part.row_names, 'r', rows, from.rows, to.rows);

  const Route columns = route_between(team, from.columns, to.columns);
  moved.cost = columns.forward(part.cost);
  moved.column_lower = columns.forward(part.column_lower);
  moved.column_upper = columns.forward(part.column_upper);
  moved.column_names = move_names(team, part.column_names, 'c', columns, from.columns, to.columns);
  const auto move_columns = [&](const SparseMatrix& given, SparseMatrix& target) {
    const Route entries = route_of_items(team, from.columns, to.columns, given.start);
    target.start = move_starts(columns, given.start);
    target.index = entries.forward(given.index);
    target.value = entries.forward(given.value);
  };
  move_columns(part.matrix, moved.matrix);
  if (team.max(static_cast<double>(part.hessian.nonzeros())) > 0) {
    SparseMatrix padded = part.hessian;
    padded.start.resize(part.matrix.start.size(), 0);
    move_columns(padded, moved.hessian);
  }
  return moved;
}

void rearrange(Team& team, Solution& solution, const PartLayout& from, const PartLayout& to) {
  if (from == to) return;
  const auto move = [&](const Ranges& old_ranges, const Ranges& new_ranges, auto&... vectors) {
    const Route route = route_between(team, old_ranges, new_ranges);
    const auto move_one = [&](auto& values) {
      if (team.max(values.empty() ? 0 : 1) > 0) values = route.forward(values);
    };
    (move_one(vectors), ...);
  };
  move(from.columns, to.columns, solution.value, solution.reduced_cost, solution.column_ray,
       solution.column_basis, solution.cost_lower, solution.cost_upper, solution.column_iis);
  move(from.rows, to.rows, solution.activity, solution.dual, solution.row_ray, solution.row_basis,
       solution.side_lower, solution.side_upper, solution.row_iis);
}

}  // namespace ritzlp
