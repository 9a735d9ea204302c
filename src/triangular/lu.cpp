// Singletons, which are most of an LP basis, go first and make no fill; the nucleus gets the rest.
#include "triangular/lu.hpp"

#include <cmath>

#include "model/matrix.hpp"
#include "triangular/nucleus.hpp"

namespace ritzlp {
namespace {

class Singletons {
 public:
  Singletons(const SparseMatrix& columns, Index begin, Index end, LuFactors& factors)
      : columns_(columns),
        rows_(transpose(columns)),
        begin_(begin),
        end_(end),
        factors_(factors),
        row_done_(columns.rows, 0),
        column_done_(columns.columns(), 0) {}

  void peel_columns(std::span<const char> takes_unit) {
    count_.resize(columns_.columns());
    for (Index j = 0; j < columns_.columns(); ++j) {
      if ((count_[j] = columns_.length(j)) == 1) queue_.push_back(j);
    }
    for (Index i = begin_; i < end_; ++i) {
      if (takes_unit[i] != 0) take_row(i, kUnitColumn, 1);
    }
    while (!queue_.empty()) {
      const Index j = queue_.back();
      queue_.pop_back();
      if (count_[j] != 1) continue;
      Offset p = columns_.start[j];
      while (row_done_[columns_.index[p]] != 0) ++p;
      if (columns_.index[p] >= end_ || std::abs(columns_.value[p]) <= kSmallestPivot) continue;
      column_done_[j] = 1;
      take_row(columns_.index[p], j, columns_.value[p]);
    }
  }

  // A peeled column had no entry left in the remaining rows, so their counts are the original ones.
  void peel_rows() {
    count_.resize(columns_.rows);
    for (Index i = begin_; i < columns_.rows; ++i) {
      if ((count_[i] = rows_.length(i)) == 1 && i < end_ && row_done_[i] == 0) queue_.push_back(i);
    }
    while (!queue_.empty()) {
      const Index i = queue_.back();
      queue_.pop_back();
      if (count_[i] != 1) continue;
      Offset p = rows_.start[i];
      while (column_done_[rows_.index[p]] != 0) ++p;
      if (std::abs(rows_.value[p]) <= kSmallestPivot) continue;
      row_done_[i] = 1;
      take_column(i, rows_.index[p], rows_.value[p]);
    }
  }

  Nucleus remainder() const {
    Nucleus nucleus;
    std::vector<Index> number(columns_.columns());
    for (Index j = 0; j < columns_.columns(); ++j) {
      if (column_done_[j] != 0) continue;
      number[j] = static_cast<Index>(nucleus.column.size());
      nucleus.column.push_back(j);
    }
    nucleus.rows.rows = static_cast<Index>(nucleus.column.size());
    for (Index i = begin_; i < columns_.rows; ++i) {
      if (row_done_[i] != 0 || (i >= end_ && count_[i] == 0)) continue;
      for (Offset p = rows_.start[i]; p < rows_.start[i + 1]; ++p) {
        const Index j = rows_.index[p];
        if (column_done_[j] == 0) nucleus.rows.push(number[j], rows_.value[p]);
      }
      nucleus.rows.end_column();
      nucleus.row.push_back(i);
      if (i < end_) ++nucleus.pivots;
    }
    return nucleus;
  }

 private:
  void take_row(Index row, Index column, double pivot) {
    row_done_[row] = 1;
    for (Offset p = rows_.start[row]; p < rows_.start[row + 1]; ++p) {
      const Index j = rows_.index[p];
      if (j == column) continue;
      factors_.u.push(j, rows_.value[p] / pivot);
      if (--count_[j] == 1) queue_.push_back(j);
    }
    factors_.close_step(row, column, pivot);
  }

  void take_column(Index row, Index column, double pivot) {
    column_done_[column] = 1;
    for (Offset p = columns_.start[column]; p < columns_.start[column + 1]; ++p) {
      const Index i = columns_.index[p];
      if (row_done_[i] != 0) continue;
      factors_.l.push(i, columns_.value[p] / pivot);
      if (--count_[i] == 1 && i < end_) queue_.push_back(i);
    }
    factors_.close_step(row, column, pivot);
  }

  const SparseMatrix& columns_;
  SparseMatrix rows_;
  Index begin_, end_;
  LuFactors& factors_;
  std::vector<char> row_done_, column_done_;
  std::vector<Index> count_, queue_;
};

}  // namespace

void eliminate_rows(const SparseMatrix& columns, Index begin, Index end,
                    std::span<const char> takes_unit, LuFactors& factors) {
  factors.pivot_row.clear();
  factors.pivot_column.clear();
  factors.pivot.clear();
  factors.schur_column.clear();
  reset(factors.l, columns.rows);
  reset(factors.u, columns.columns());
  reset(factors.schur, columns.rows);
  factors.work = 20.0 * static_cast<double>(columns.nonzeros() + end - begin);

  Singletons singletons(columns, begin, end, factors);
  singletons.peel_columns(takes_unit);
  singletons.peel_rows();
  eliminate_nucleus(singletons.remainder(), factors);
}

}  // namespace ritzlp
