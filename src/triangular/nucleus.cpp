#include "triangular/nucleus.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <memory_resource>
#include <span>
#include <unordered_map>

#include "model/matrix.hpp"

namespace ritzlp {
namespace {

// Items in doubly linked lists, by count.
class Buckets {
 public:
  Buckets(Index items, Index largest) : items_(items), link_(items + largest + 1) {
    for (Index k = 0; k < static_cast<Index>(link_.size()); ++k) link_[k] = {k, k};
  }
  void remove(Index item) {
    link_[link_[item].previous].next = link_[item].next;
    link_[link_[item].next].previous = link_[item].previous;
    link_[item] = {item, item};
  }
  void place(Index item, std::size_t count) {
    remove(item);
    const Index head = items_ + static_cast<Index>(count);
    link_[item] = {head, link_[head].next};
    link_[link_[head].next].previous = item;
    link_[head].next = item;
  }
  Index first(Index count) const { return next(items_ + count); }
  Index next(Index item) const { return link_[item].next < items_ ? link_[item].next : -1; }

 private:
  struct Link {
    Index previous, next;
  };
  Index items_;
  std::vector<Link> link_;
};

class Markowitz {
 public:
  Markowitz(const Nucleus& nucleus, LuFactors& factors)
      : nucleus_(nucleus),
        factors_(factors),
        height_(nucleus.rows.columns()),
        width_(nucleus.rows.rows),
        rows_(height_, &arena_),
        columns_(width_, &arena_),
        places_(height_),
        count_(width_, 0),
        largest_(height_, -1.0),
        row_done_(height_, 0),
        column_done_(width_, 0),
        row_buckets_(height_, std::max(height_, width_)),
        column_buckets_(width_, std::max(height_, width_)),
        pivot_row_(width_, 0.0),
        seen_(width_, -1),
        entries_(nucleus.rows.nonzeros()) {
    const SparseMatrix& a = nucleus.rows;
    for (auto& column : columns_) column.reserve(6);
    for (Index i = 0; i < height_; ++i) {
      rows_[i].reserve(a.length(i) + 4);
      for (Offset p = a.start[i]; p < a.start[i + 1]; ++p) {
        rows_[i].push_back({a.index[p], a.value[p]});
        columns_[a.index[p]].push_back(i);
        ++count_[a.index[p]];
      }
      if (i < nucleus.pivots) row_buckets_.place(i, rows_[i].size());
    }
    for (Index j = 0; j < width_; ++j) column_buckets_.place(j, count_[j]);
    factors.work += 30.0 * static_cast<double>(entries_);
  }

  // Stops early if the active part turns dense, and returns it.
  Nucleus run() {
    constexpr double kDense = 0.25;
    constexpr Index kFewestDense = 48, kStepsPerWatch = 256;
    Index columns_left = width_;  // a row that takes its unit column uses up none
    for (Index step = 0; step < nucleus_.pivots; ++step) {
      if (nucleus_.pivots - step >= kFewestDense &&
          static_cast<double>(entries_) > kDense * (height_ - step) * std::max(1, columns_left)) {
        report(static_cast<double>(height_ - step) * columns_left);
        break;
      }
      if (step % kStepsPerWatch == 0) report(static_cast<double>(entries_));
      const Pivot pivot = find_pivot();
      eliminate(pivot);
      if (pivot.column != kUnitColumn) --columns_left;
    }
    return active_part();
  }

 private:
  struct Cell {
    Index column;
    double value;
  };
  struct Pivot {
    Index row = -1, column = kUnitColumn;
    double value = 1, cost = kInfinity;
  };

  // Where each column's cell is in a row.
  using Places = std::unordered_map<Index, Index>;

  void report(double active_entries) const {
    if (!factors_.watch) return;
    factors_.watch(active_entries + static_cast<double>(factors_.l.nonzeros()) +
                   static_cast<double>(factors_.u.nonzeros()));
  }

  // Of a row with places, it may be that of an earlier time.
  double largest(Index i) {
    if (largest_[i] < 0) {
      largest_[i] = 0;
      for (const Cell& cell : rows_[i]) largest_[i] = std::max(largest_[i], std::abs(cell.value));
    }
    return largest_[i];
  }

  double cost(Index i, Index j) const {
    return static_cast<double>(rows_[i].size() - 1) * (count_[j] - 1.0);
  }

  void consider(Index i, const Cell& cell, Pivot& best) {
    constexpr double kThreshold = 0.1;  // the usual compromise between fill and growth
    const double size = std::abs(cell.value), fill = cost(i, cell.column);
    if (fill < best.cost && size > kSmallestPivot && size >= kThreshold * largest(i)) {
      best = {i, cell.column, cell.value, fill};
    }
  }

  Pivot find_pivot() {
    constexpr int kLinesSearched = 4;
    if (const Index empty = row_buckets_.first(0); empty >= 0) return {empty};
    Pivot best;
    int searched = 0;
    for (Index count = 1; count <= std::max(height_, width_); ++count) {
      const auto enough = [&] {
        return best.row >= 0 &&
               (++searched >= kLinesSearched || best.cost <= (count - 1.0) * (count - 1.0));
      };
      for (Index j = column_buckets_.first(count); j >= 0;) {
        for (const Index i : rows_of(j)) {
          if (i < nucleus_.pivots && cost(i, j) < best.cost) consider(i, *find(i, j), best);
        }
        if (enough()) return best;
        const Index next = column_buckets_.next(j);
        // Of no use as it is; it returns when it next changes.
        if (best.row < 0) column_buckets_.remove(j);
        j = next;
      }
      for (Index i = row_buckets_.first(count); i >= 0; i = row_buckets_.next(i)) {
        if (places_[i]) largest_[i] = -1;
        if (largest(i) <= kSmallestPivot) return {i};
        for (const Cell& cell : rows_[i]) consider(i, cell, best);
        if (enough()) return best;
      }
      if (best.cost <= static_cast<double>(count) * count) break;
    }
    return best;
  }

  // A long column would have to be searched for each of its rows, so they leave its list together.
  const std::pmr::vector<Index>& rows_of(Index j) {
    if (std::ssize(columns_[j]) > count_[j]) {
      std::erase_if(columns_[j], [&](Index i) { return row_done_[i] != 0; });
    }
    return columns_[j];
  }

  Cell* find(Index i, Index j) {
    Cell* cell = rows_[i].data();
    if (places_[i]) return cell + places_[i]->at(j);
    while (cell->column != j) ++cell;
    return cell;
  }

  // False if the column is too long to search. The entry then stays, as a zero.
  bool unlink(Index i, Index j) {
    constexpr std::size_t kLongestSearch = 1000;
    if (columns_[j].size() > kLongestSearch) return false;
    *std::find(columns_[j].begin(), columns_[j].end(), i) = columns_[j].back();
    columns_[j].pop_back();
    --count_[j];
    --entries_;
    return true;
  }

  void link(Index i, const Cell& cell) {
    rows_[i].push_back(cell);
    columns_[cell.column].push_back(i);
    ++count_[cell.column];
    ++entries_;
  }

  void remove(Index i, Cell& cell) {
    auto& row = rows_[i];
    if (places_[i]) {
      (*places_[i])[row.back().column] = static_cast<Index>(&cell - row.data());
      places_[i]->erase(cell.column);
    }
    cell = row.back();
    row.pop_back();
  }

  void eliminate(const Pivot& pivot) {
    auto& row = rows_[pivot.row];
    row_done_[pivot.row] = 1;
    row_buckets_.remove(pivot.row);
    places_[pivot.row].reset();
    for (const Cell& cell : row) --count_[cell.column];
    entries_ -= std::ssize(row);
    std::erase_if(row, [&](const Cell& cell) { return cell.column == pivot.column; });
    for (const Cell& cell : row) {
      pivot_row_[cell.column] = cell.value;
      if (cell.value != 0) factors_.u.push(nucleus_.column[cell.column], cell.value / pivot.value);
    }
    if (pivot.column != kUnitColumn) {
      column_done_[pivot.column] = 1;
      column_buckets_.remove(pivot.column);
      for (const Index i : rows_of(pivot.column)) update_row(i, pivot);
      entries_ -= count_[pivot.column];
    }
    for (const Cell& cell : row) {
      pivot_row_[cell.column] = 0;
      column_buckets_.place(cell.column, count_[cell.column]);
    }
    factors_.close_step(nucleus_.row[pivot.row],
                        pivot.column == kUnitColumn ? kUnitColumn : nucleus_.column[pivot.column],
                        pivot.value);
    factors_.work += 300;
  }

  void update_row(Index i, const Pivot& pivot) {
    const auto& source = rows_[pivot.row];
    review_places(i, source.size());
    Cell& eliminated = *find(i, pivot.column);
    const double multiplier = eliminated.value / pivot.value;
    remove(i, eliminated);
    if (multiplier != 0) {
      factors_.l.push(nucleus_.row[i], multiplier);
      places_[i] ? subtract_by_places(i, multiplier, source) : subtract(i, multiplier, source);
    }
    if (i < nucleus_.pivots) row_buckets_.place(i, rows_[i].size());
    const std::size_t touched = places_[i] ? 10 * source.size() : rows_[i].size() + source.size();
    factors_.work += 30 + 4.0 * static_cast<double>(touched);
  }

  // A long row that short ones are subtracted from is not walked each time.
  void review_places(Index i, std::size_t source_length) {
    constexpr std::size_t kLong = 200, kGainsFrom = 32, kLosesUpTo = 4;
    const std::size_t length = rows_[i].size();
    if (length < kLosesUpTo * source_length) places_[i].reset();
    if (places_[i] || length < kLong + kGainsFrom * source_length) return;
    places_[i] = std::make_unique<Places>(2 * length);
    for (Index p = 0; p < std::ssize(rows_[i]); ++p) places_[i]->emplace(rows_[i][p].column, p);
  }

  void subtract_by_places(Index i, double multiplier, std::span<const Cell> source) {
    auto& row = rows_[i];
    for (const auto [j, entry] : source) {
      const auto [place, is_new] = places_[i]->try_emplace(j, static_cast<Index>(row.size()));
      if (is_new) link(i, {j, 0});
      Cell& cell = row[place->second];
      cell.value -= multiplier * entry;
      if (largest_[i] >= 0) largest_[i] = std::max(largest_[i], std::abs(cell.value));
      if (std::abs(cell.value) > kCancelled) continue;
      cell.value = 0;
      if (unlink(i, j)) remove(i, cell);
    }
  }

  void subtract(Index i, double multiplier, std::span<const Cell> source) {
    auto& row = rows_[i];
    ++stamp_;
    for (std::size_t k = 0; k < row.size();) {
      const Index j = row[k].column;
      seen_[j] = stamp_;
      row[k].value -= multiplier * pivot_row_[j];
      const bool cancels = std::abs(row[k].value) <= kCancelled && pivot_row_[j] != 0;
      if (cancels) row[k].value = 0;
      if (cancels && unlink(i, j)) {
        remove(i, row[k]);
      } else {
        ++k;
      }
    }
    for (const auto [j, entry] : source) {
      if (seen_[j] != stamp_ && entry != 0) link(i, {j, -multiplier * entry});
    }
    largest_[i] = -1;
  }

  Nucleus active_part() const {
    Nucleus rest;
    std::vector<Index> number(width_);
    for (Index j = 0; j < width_; ++j) {
      if (column_done_[j] != 0) continue;
      number[j] = rest.rows.rows++;
      rest.column.push_back(nucleus_.column[j]);
    }
    for (Index i = 0; i < height_; ++i) {
      if (row_done_[i] != 0) continue;
      for (const Cell& cell : rows_[i]) rest.rows.push(number[cell.column], cell.value);
      rest.rows.end_column();
      rest.row.push_back(nucleus_.row[i]);
      if (i < nucleus_.pivots) ++rest.pivots;
    }
    return rest;
  }

  const Nucleus& nucleus_;
  LuFactors& factors_;
  Index height_, width_;
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::vector<std::pmr::vector<Cell>> rows_;
  std::pmr::vector<std::pmr::vector<Index>> columns_;
  std::vector<std::unique_ptr<Places>> places_;  // by row; only long ones have them
  std::vector<Index> count_;                     // by column, of the rows that are not done
  std::vector<double> largest_;                  // by row; negative if not known
  std::vector<char> row_done_, column_done_;
  Buckets row_buckets_, column_buckets_;
  std::vector<double> pivot_row_;
  std::vector<Offset> seen_;
  Offset stamp_ = 0, entries_;
};

}  // namespace

void eliminate_nucleus(const Nucleus& nucleus, LuFactors& factors) {
  const Nucleus rest = Markowitz(nucleus, factors).run();
  if (rest.pivots > 0) {
    eliminate_dense(rest, factors);
  } else {
    store_schur(rest, factors);
  }
}

void store_schur(const Nucleus& nucleus, LuFactors& factors) {
  const Index rows = factors.schur.rows;
  factors.schur = transpose(nucleus.rows);
  factors.schur.rows = rows;
  for (Index& i : factors.schur.index) i = nucleus.row[i];
  factors.schur_column = nucleus.column;
}

}  // namespace ritzlp
