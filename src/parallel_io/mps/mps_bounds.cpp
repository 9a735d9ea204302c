#include "parallel_io/mps/mps_bounds.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "parallel_io/in_file_order.hpp"

namespace ritzlp::mps {
namespace {

std::vector<Index> numbers_of_range(const Ranges& ranges, int rank, Offset first = 0) {
  std::vector<Index> numbers(ranges.size(rank));
  std::iota(numbers.begin(), numbers.end(), static_cast<Index>(first + ranges.begin(rank)));
  return numbers;
}

}  // namespace

void BoundedColumns::close(RawColumns columns, const Rows& rows, Line header) {
  if (!index_fits(Ranges(team_, std::ssize(columns.names)).total())) {
    findings_.fail(0, header, kTooManyNames);
  }
  findings_.refuse_if_faulty(header);
  const std::vector<Index> earlier = enter_names(columns);
  if (team_.max(std::ranges::any_of(earlier, [](Index j) { return j >= 0; }) ? 1 : 0) > 0) {
    join_split_columns(team_, columns, earlier, rows, findings_);
    findings_.refuse_if_faulty(header);
    enter_names(columns);
  }
  take(std::move(columns), rows.objective());
}

std::vector<Index> BoundedColumns::enter_names(const RawColumns& columns) {
  const Ranges ranges(team_, std::ssize(columns.names));
  count_ = ranges.total();
  directory_.clear();
  return directory_.add(name_keys(columns.names), numbers_of_range(ranges, team_.rank()));
}

// Takes the costs and the integer marks out of the entries.
void BoundedColumns::take(RawColumns columns, Index objective) {
  const SparseMatrix& raw = columns.entries;
  const auto nonzeros = std::ranges::count_if(
      raw.index, [&](Index row) { return row != objective && row != RawColumns::kIntegerMark; });
  SparseMatrix& a = part_.matrix;
  reserve_large(a.index, nonzeros);
  reserve_large(a.value, nonzeros);
  reserve_large(a.start, raw.start.size());
  part_.cost.assign(raw.columns(), 0);
  flags_.assign(raw.columns(), 0);
  for (Index j = 0; j < raw.columns(); ++j) {
    for (Offset p = raw.start[j]; p < raw.start[j + 1]; ++p) {
      if (raw.index[p] == RawColumns::kIntegerMark) {
        flags_[j] = kInteger;
      } else if (raw.index[p] == objective) {
        part_.cost[j] = raw.value[p];
      } else {
        a.push(raw.index[p], raw.value[p]);
      }
    }
    a.end_column();
  }
  part_.column_names = std::move(columns.names);
  lines_ = std::move(columns.lines);
}

void BoundedColumns::add_bounds(const Records& records) {
  std::vector<Index> columns = directory_.find(records.bound_keys);
  if (team_.max(static_cast<double>(std::ranges::count(columns, Directory::kMissing))) > 0) {
    declare_in_bounds(records, columns);
    columns = directory_.find(records.bound_keys);
  }
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Records::Bound& bound = records.bounds[k];
    if (std::isnan(bound.value) || columns[k] == Directory::kMissing) continue;
    bounds_.push_back({bound.moment, bound.value, columns[k], bound.type});
  }
}

// The first bound on an unknown name makes a column of it.
void BoundedColumns::declare_in_bounds(const Records& records, std::span<const Index> columns) {
  std::vector<const Records::Bound*> unknown;
  std::vector<NameKey> keys, new_keys;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (columns[k] != Directory::kMissing) continue;
    unknown.push_back(&records.bounds[k]);
    keys.push_back(records.bound_keys[k]);
  }
  const std::vector<Index> earlier = Directory(team_).add(keys, std::vector<Index>(keys.size()));
  const Ranges added(team_, std::ranges::count(earlier, Directory::kMissing));
  if (!index_fits(count_ + added.total())) {
    if (!unknown.empty()) findings_.fail(unknown.front()->moment, kTooManyNames);
    return;
  }
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (earlier[k] != Directory::kMissing) continue;
    const Records::Bound& bound = *unknown[k];
    findings_.warn(bound.moment, line_at(bound.moment), bound.column, kOnlyInBounds);
    declared_.add(bound.column);
    new_keys.push_back(keys[k]);
  }
  declared_.end_step();
  directory_.add(new_keys, numbers_of_range(added, team_.rank(), count_));
  count_ += added.total();
}

void BoundedColumns::add_products(const Records& records) {
  if (team_.max(static_cast<double>(records.products.size())) == 0) return;
  std::vector<NameKey> keys;
  for (const Records::Product& product : records.products) {
    keys.insert(keys.end(), {name_key(product.one), name_key(product.other)});
  }
  const std::vector<Index> columns = directory_.find(keys);
  for (std::size_t k = 0; k < records.products.size(); ++k) {
    const auto& [one, other, moment, value, rule] = records.products[k];
    const Index column = columns[2 * k], row = columns[2 * k + 1];
    if (column == Directory::kMissing || row == Directory::kMissing) {
      findings_.fail(moment, undeclared_column(column == Directory::kMissing ? one : other));
    } else {
      add_quadratic_term({column, row, value, line_at(moment), rule}, products_);
    }
  }
}

void BoundedColumns::assemble_products() {
  const Ranges ranges(team_, part_.columns());
  std::vector<int> owner;
  for (const QuadraticTerm& term : products_) owner.push_back(ranges.rank_of(term.column));
  std::vector<QuadraticTerm> own = Route(team_, owner).forward(std::exchange(products_, {}));
  std::ranges::stable_sort(own, {}, &QuadraticTerm::line);
  for (QuadraticTerm& term : own) term.column -= static_cast<Index>(ranges.begin(team_.rank()));
  part_.hessian = assemble_hessian(
      std::move(own), part_.column_names,
      [&](Line line, const std::string& cause) { findings_.fail(first_moment(line), cause); },
      static_cast<Index>(ranges.begin(team_.rank())));
  findings_.refuse_if_faulty(kPastTheEnd);
}

void BoundedColumns::apply_bounds() {
  directory_.clear();
  const Runs runs(team_, declared_.ends());
  const Ranges to_last(team_, team_.rank() + 1 == team_.size() ? runs.total() : 0);
  for (std::string& name : declared_.deliver(team_, runs, to_last)) {
    part_.column_names.push_back(std::move(name));
    part_.matrix.end_column();
  }
  part_.cost.resize(part_.columns(), 0);
  flags_.resize(part_.columns(), 0);
  lines_.resize(part_.columns(), 0);
  part_.column_lower.assign(part_.columns(), 0);
  part_.column_upper.assign(part_.columns(), kInfinity);

  const Ranges ranges(team_, part_.columns());
  const auto first = static_cast<Index>(ranges.begin(team_.rank()));
  apply_in_file_order(
      team_, std::exchange(bounds_, {}),
      [&](const Bound& bound) { return ranges.rank_of(bound.column); },
      [&](const Bound& bound) { apply(bound, bound.column - first); });
}

void BoundedColumns::apply(const Bound& bound, Index position) {
  const std::string& name = part_.column_names[position];
  const Line line = lines_[position] = line_at(bound.moment);
  for_each_bound(bound.type, bound.value, [&](ColumnFlag side, double value) {
    const bool is_lower = side == kLowerGiven;
    double& now = (is_lower ? part_.column_lower : part_.column_upper)[position];
    const BoundChange change = judge_bound(is_lower, (flags_[position] & side) != 0, now, value);
    if (change == BoundChange::kUnreachable) findings_.fail(bound.moment, unreachable_bound(name));
    if (change == BoundChange::kGivenTwice) {
      findings_.warn(bound.moment, line, name, kBoundGivenTwice);
    }
    now = value;
    flags_[position] |= side;
  });
}

void BoundedColumns::finish() {
  const Moment first =
      first_moment(kPastTheEnd) + Ranges(team_, part_.columns()).begin(team_.rank());
  for (Index j = 0; j < part_.columns(); ++j) {
    const std::string_view kind =
        settle_bounds(flags_[j], part_.column_lower[j], part_.column_upper[j]);
    if (!kind.empty()) findings_.warn(first + j, lines_[j], part_.column_names[j], kind);
  }
}

}  // namespace ritzlp::mps
