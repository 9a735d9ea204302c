#include "parallel_io/lp/lp_parts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "io/number.hpp"
#include "io/readers.hpp"

namespace ritzlp::lp {

// A new name goes to the first piece that has it, so the columns are in the order of the file.
std::optional<std::vector<Index>> Parts::number_columns(const Records& records) {
  std::vector<Index> numbers = directory_.find(records.column_keys), unknown;
  std::vector<NameKey> keys;
  for (Index k = 0; k < std::ssize(numbers); ++k) {
    if (numbers[k] != Directory::kMissing) continue;
    unknown.push_back(k);
    keys.push_back(records.column_keys[k]);
  }
  if (team_.max(static_cast<double>(keys.size())) == 0) return numbers;

  const std::vector<Index> earlier = Directory(team_).add(keys, std::vector<Index>(keys.size()));
  const Ranges added(team_, std::ranges::count(earlier, Directory::kMissing));
  if (!index_fits(columns_ + added.total())) return std::nullopt;
  std::vector<Index> claims(keys.size());
  auto next = static_cast<Index>(columns_ + added.begin(team_.rank()));
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (earlier[k] != Directory::kMissing) continue;
    claims[k] = next++;
    column_names_.add(records.column_names[unknown[k]]);
  }
  column_names_.end_step();
  columns_ += added.total();
  const std::vector<Index> claimed = directory_.add(keys, claims);
  for (std::size_t k = 0; k < keys.size(); ++k) {
    numbers[unknown[k]] = claimed[k] == Directory::kMissing ? claims[k] : claimed[k];
  }
  return numbers;
}

bool Parts::add(const Records& records) {
  const Ranges opened(team_, std::ssize(records.row_names));
  if (!index_fits(rows_ + opened.total())) return false;
  const std::optional<std::vector<Index>> numbers = number_columns(records);
  if (!numbers) return false;
  const auto first_row = static_cast<Index>(rows_ + opened.begin(team_.rank()));
  rows_ += opened.total();
  for (const std::string_view name : records.row_names) row_names_.add(name);
  for (const Term& term : records.terms) {
    terms_.items.push_back({(*numbers)[term.column], first_row + term.row, term.value});
  }
  for (QuadraticTerm term : records.quadratic_terms) {
    term.column = (*numbers)[term.column];
    term.row = (*numbers)[term.row];
    quadratic_terms_.items.push_back(term);
  }
  for (Setting setting : records.settings) {
    setting.column = (*numbers)[setting.column];
    settings_.items.push_back(setting);
  }
  sides_.items.insert(sides_.items.end(), records.sides.begin(), records.sides.end());
  row_names_.end_step();
  terms_.end_step();
  quadratic_terms_.end_step();
  settings_.end_step();
  sides_.end_step();
  return true;
}

// The items of this rank's columns, in the file's order and with its own numbers for the columns.
template <class Item>
std::vector<Item> Parts::send_to_columns(List<Item> list, const Ranges& columns) {
  const Runs runs(team_, list.ends);
  std::vector<Item> items =
      runs.deliver(std::move(list.items), Ranges::even(runs.total(), team_.size()));
  std::vector<int> owner(items.size());
  std::ranges::transform(items, owner.begin(),
                         [&](const Item& item) { return columns.rank_of(item.column); });
  items = Route(team_, std::exchange(owner, {})).forward(items);
  for (Item& item : items) item.column -= static_cast<Index>(columns.begin(team_.rank()));
  return items;
}

// Returns whether all sums in the rows have stayed finite.
bool Parts::add_up(const std::vector<Term>& terms, ModelPart& part) {
  const std::size_t columns = part.column_names.size();
  std::vector<Offset> next(columns + 1, 0);
  for (const Term& term : terms) ++next[term.column + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  SparseMatrix& a = part.matrix;
  a.index.resize(terms.size());
  a.value.resize(terms.size());
  for (const Term& term : terms) {
    a.index[next[term.column]] = term.row;
    a.value[next[term.column]++] = term.value;
  }

  part.cost.assign(columns, 0);
  bool is_finite = true;
  Offset kept = 0, p = 0;
  for (std::size_t j = 0; j < columns; ++j) {
    while (p < next[j]) {
      const Index row = a.index[p];
      double sum = 0;
      for (; p < next[j] && a.index[p] == row; ++p) {
        sum += a.value[p];
        is_finite = is_finite && (row < 0 || std::abs(sum) < kInfiniteFrom);
      }
      if (row < 0) part.cost[j] = as_cost(sum);
      if (row < 0 || sum == 0) continue;
      a.index[kept] = row;
      a.value[kept++] = sum;
    }
    a.start.push_back(kept);
  }
  a.index.resize(kept);
  a.value.resize(kept);
  return is_finite;
}

void Parts::apply(const std::vector<Setting>& settings, Offset first_column, ModelPart& part) {
  part.column_lower.assign(part.columns(), 0);
  part.column_upper.assign(part.columns(), kInfinity);
  std::vector<std::uint8_t> flags(part.columns(), 0);
  std::vector<Line> upper_lines(part.columns(), 0);
  for (const auto& [moment, line, value, j, flag] : settings) {
    const bool was_given = (std::exchange(flags[j], flags[j] | flag) & flag) != 0;
    if (flag == kBinary) continue;
    double& bound = (flag == kLowerGiven ? part.column_lower : part.column_upper)[j];
    if (judge_bound(flag == kLowerGiven, was_given, bound, value) == BoundChange::kGivenTwice) {
      findings_.warn(moment, line, part.column_names[j], kBoundGivenTwice);
    }
    bound = value;
    if (flag == kUpperGiven) upper_lines[j] = line;
  }
  const Moment after_the_text = kNever - columns_ + first_column;
  for (Index j = 0; j < part.columns(); ++j) {
    if (settle_bounds(flags[j], part.column_lower[j], part.column_upper[j])) continue;
    findings_.warn(after_the_text + j, upper_lines[j], part.column_names[j], kNegativeUpperBound);
  }
}

void Parts::finish_columns(ModelPart& part) {
  directory_.clear();
  const Ranges columns = Ranges::even(columns_, team_.size());
  part.column_names = column_names_.deliver(team_, Runs(team_, column_names_.ends()), columns);
  const bool is_finite = add_up(send_to_columns(std::move(terms_), columns), part);
  if (team_.max(is_finite ? 0 : 1) > 0) throw NeedsWholeText{};
  // Terms that add up break no rule.
  part.hessian = assemble_hessian(send_to_columns(std::move(quadratic_terms_), columns),
                                  part.column_names, [](Line, const std::string&) {});
  apply(send_to_columns(std::move(settings_), columns), columns.begin(team_.rank()), part);
}

void Parts::finish_rows(ModelPart& part) {
  const Ranges rows = Ranges::even(rows_, team_.size());
  part.row_names = row_names_.deliver(team_, Runs(team_, row_names_.ends()), rows);
  part.matrix.rows = static_cast<Index>(part.row_names.size());
  for (Index i = 0; i < part.rows(); ++i) {
    if (!part.row_names[i].empty()) continue;
    part.row_names[i] = generated_row_name(rows.begin(team_.rank()) + i);
  }
  const std::vector<Index> earlier =
      Directory(team_).add(name_keys(part.row_names), std::vector<Index>(part.rows()));
  const bool repeats = std::ranges::count(earlier, Directory::kMissing) < part.rows();
  if (team_.max(repeats ? 1 : 0) > 0) throw NeedsWholeText{};
  for (const Sides& sides : Runs(team_, sides_.ends).deliver(std::move(sides_.items), rows)) {
    part.row_lower.push_back(sides.lower);
    part.row_upper.push_back(sides.upper);
  }
}

}  // namespace ritzlp::lp
