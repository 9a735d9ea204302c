#include "sparse/controlled_cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/matrix.hpp"
#include "sparse/tune.hpp"

namespace ritzlp {

void ControlledCholesky::Columns::clear(Index rows) {
  reset(matrix, rows);
  cursor.clear();
  head.assign(rows, -1);
}

void ControlledCholesky::Columns::close_column() {
  const Index k = matrix.columns();
  matrix.end_column();
  cursor.push_back({matrix.start[k], matrix.length(k), -1});
  if (matrix.length(k) > 0) cursor[k].next = std::exchange(head[matrix.index[matrix.start[k]]], k);
}

inline void ControlledCholesky::subtract(const Columns& columns, Index k, double scale, Index j) {
  const Index* index = columns.matrix.index.data() + columns.cursor[k].at;
  const double* value = columns.matrix.value.data() + columns.cursor[k].at;
  const Index left = columns.cursor[k].left;
  Index count = count_;
  Index* __restrict pattern = pattern_.data();
  Index* __restrict seen = seen_.data();
  double* __restrict column = column_.data();
  for (Index p = 0; p < left; ++p) {
    const Index i = pattern[count] = index[p];
    count += seen[i] != j ? 1 : 0;
    seen[i] = j;
    column[i] -= scale * value[p];
  }
  count_ = count;
  work_ += left + 8;
}

void ControlledCholesky::gather(const CholeskyFront& front, Index j) {
  count_ = 0;
  for (const SparseMatrix* lower : front.lower) {
    for (Offset p = lower->start[j - front.begin]; p < lower->start[j - front.begin + 1]; ++p) {
      const Index i = pattern_[count_] = lower->index[p];
      count_ += seen_[i] != j ? 1 : 0;
      seen_[i] = j;
      column_[i] += lower->value[p];
    }
  }
  for (Columns* columns : {&kept_, &minor_}) {
    for (Index k = columns->head[j]; k >= 0;) {
      Columns::Cursor& cursor = columns->cursor[k];
      const Index next = cursor.next;
      const double scale = columns->matrix.value[cursor.at] * front.diagonal[front.begin + k];
      ++cursor.at;
      if (--cursor.left > 0) {
        cursor.next = std::exchange(columns->head[columns->matrix.index[cursor.at]], k);
      }
      subtract(kept_, k, scale, j);
      if (columns == &kept_ && minor_.cursor[k].left > 0) subtract(minor_, k, scale, j);
      k = next;
    }
  }
}

void ControlledCholesky::eliminate(const CholeskyFront& front, const FillControl& fill, Index j) {
  double* diagonal = front.diagonal.data();
  const double pivot = diagonal[j];
  const double keep_above = fill.drop * fill.drop;
  const double minor_above = keep_above * TUNE(MINOR, 1) * TUNE(MINOR, 1);
  const double omega = TUNE(OMEGA, 0);
  candidates_.clear();
  double extra = 0;
  const auto drop = [&](Index i) {
    if (omega > 0) {
      const double ratio = std::sqrt(std::max(diagonal[i], 1e-16) / pivot), size = omega * std::abs(column_[i]);
      diagonal[i] += size * ratio;
      extra += size / ratio;
    }
    column_[i] = 0;
  };
  for (Index p = 0; p < count_; ++p) {
    const Index i = pattern_[p];
    const double square = column_[i] * column_[i], scale = pivot * std::max(diagonal[i], 1e-16);
    if (square > minor_above * scale) {
      candidates_.push_back({i, static_cast<float>(fill.drop > 0 ? square / scale : std::abs(column_[i]))});
    } else {
      drop(i);
    }
  }
  const auto room = std::max<Offset>(0, Offset{front.original_entries[j]} + fill.eta);
  auto last = minor_above < keep_above ? std::partition(candidates_.begin(), candidates_.end(),
                             [&](const Candidate& c) { return c.size > keep_above; }) : candidates_.end();
  if (last - candidates_.begin() > room) {
    std::nth_element(candidates_.begin(), candidates_.begin() + room, last,
                     [](const Candidate& a, const Candidate& b) { return a.size > b.size; });
    last = candidates_.begin() + room;
  }
  if (minor_above >= keep_above) {
    for (auto c = last; c != candidates_.end(); ++c) drop(c->row);
    candidates_.erase(last, candidates_.end());
    last = candidates_.end();
  }
  diagonal[j] += extra;
  const double inverse = 1 / diagonal[j];
  const auto by_row = [](const Candidate& a, const Candidate& b) { return a.row < b.row; };
  std::sort(candidates_.begin(), last, by_row);
  std::sort(last, candidates_.end(), by_row);
  for (auto c = candidates_.begin(); c != candidates_.end(); ++c) {
    const double entry = std::exchange(column_[c->row], 0);
    (c < last ? kept_ : minor_).matrix.push(c->row, entry * inverse);
    if (c < last) diagonal[c->row] -= entry * entry * inverse;
  }
  kept_.close_column();
  minor_.close_column();
  work_ += 30 + 3.0 * count_ + 20.0 * static_cast<double>(candidates_.size());
}

bool ControlledCholesky::factorize(const CholeskyFront& front, const FillControl& fill) {
  const auto rows = static_cast<Index>(front.diagonal.size());
  kept_.clear(rows);
  minor_.clear(rows);
  reset(schur_, rows);
  column_.assign(rows, 0.0);
  seen_.assign(rows, -1);
  pattern_.resize(rows + 1);
  work_ = 0;
  for (Index j = front.begin; j < front.end; ++j) {
    gather(front, j);
    if (!(front.diagonal[j] > TUNE(PIVMIN, 1e-15))) {
      if (!(front.diagonal[j] > -1e-10)) return false;
      front.diagonal[j] = TUNE(PIVSET, 1e-8);
    }
    eliminate(front, fill, j);
  }
  for (Index j = front.end; j < rows; ++j) {
    gather(front, j);
    for (Index p = 0; p < count_; ++p) {
      schur_.push(pattern_[p], std::exchange(column_[pattern_[p]], 0));
    }
    schur_.end_column();
  }
  return true;
}

}  // namespace ritzlp
