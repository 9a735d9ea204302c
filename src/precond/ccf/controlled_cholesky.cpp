#include "precond/ccf/controlled_cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/matrix.hpp"
#include "precond/parameters.hpp"
#include "sparse/unroll.hpp"
#include "triangular/dense_cholesky.hpp"

namespace ritzlp {
namespace {

// The entries that a column may take, with `columns` to go. Late columns are the long ones, so each
// may take several times its share of what is left.
Index room_for(double spare, Index columns) {
  return static_cast<Index>(
      std::clamp<double>(spare * std::min(1.0, 4.0 / columns), 0, UpdateLists::kLongestColumn));
}

}  // namespace

// Column j of M, less its updates, is added to `column`.
template <bool kListPattern>
void ControlledCholesky::gather(const CholeskyFront& front, Index j, double* __restrict column) {
  Index count = 0;
  Index* __restrict pattern = pattern_.data();
  Index* __restrict seen = seen_.data();
  const auto subtract = [&](const Index* index, const double* value, Index length, double scale) {
#pragma GCC unroll 2
    for (Index p = 0; p < length; ++p) {
      const Index i = index[p];
      column[i] -= scale * value[p];
      if constexpr (kListPattern) {
        pattern[count] = i;
        count += seen[i] != j ? 1 : 0;
        seen[i] = j;
      }
    }
    work_ += 20 + (kListPattern ? 2 : 1) * length;
  };
  updates_.prefetch(j + 2);
  for (const SparseMatrix* lower : front.lower) {
    const Offset start = lower->start[j - front.begin];
    subtract(lower->index.data() + start, lower->value.data() + start,
             lower->length(j - front.begin), -1);
  }
  updates_.drain(j, [&](const UpdateLists::Update& update) {
    subtract(factor_.index.data() + update.first(), factor_.value.data() + update.first(),
             update.count(), update.scale);
  });
  count_ = count;
}

// Where the updates outnumber the rows, it is cheaper to look for the nonzeros afterwards.
void ControlledCholesky::compute_column(const CholeskyFront& front, Index j) {
  const auto rows = static_cast<Index>(front.diagonal.size());
  ascending_ = updates_.entries(j) > rows - j;
  if (!ascending_) return gather<true>(front, j, column_.data());
  gather<false>(front, j, column_.data());
  Index count = 0;
  for (Index i = j + 1; i < rows; ++i) {
    pattern_[count] = i;
    count += column_[i] != 0 ? 1 : 0;
  }
  count_ = count;
  work_ += rows - j;
}

// Lists the entries that `drop` lets stay, and leaves the rows of the others in pattern_.
void ControlledCholesky::keep_above(const CholeskyFront& front, double drop, Index j,
                                    const double* column) {
  const double least = drop * drop * front.reference(j);
  const Index count = count_;
  Index kept = 0;
  for (Index p = 0; p < count; ++p) {
    const Index i = pattern_[p];
    kept_[kept].row = spare_[p - kept] = i;
    kept += column[i] * column[i] > least * front.reference(i) ? 1 : 0;
  }
  pattern_.swap(spare_);
  work_ += 3.0 * count;
  kept_count_ = kept;
  count_ = count - kept;
}

// Lists the entries to keep, in ascending order, and leaves the rows of the others in pattern_.
void ControlledCholesky::select(const CholeskyFront& front, const FillControl& fill, Index j,
                                const double* column) {
  keep_above(front, fill.drop, j, column);
  const Index linking = front.sign.empty() ? 0 : keep_linking(front, j, column);
  const double spare =
      fill.bytes / FillControl::kBytesPerEntry - static_cast<double>(factor_.nonzeros());
  const double allowed = std::max(0.0, 1.0 * front.original_entries[j] + fill.eta) + linking;
  keep_largest(front, column,
               static_cast<Index>(std::min<double>(allowed, room_for(spare, front.end - j))),
               fill.drop > 0);
  const Index kept = kept_count_;
  if (!ascending_ && kept > 1) {
    for (Index p = 0; p < kept; ++p) sorter_.insert(kept_[p].row);
    sorter_.drain_up([&, p = 0](Index i) mutable { kept_[p++].row = i; }, j, kept);
  }
}

// Takes back the dropped entries of linking columns, and returns the number of all such entries.
Index ControlledCholesky::keep_linking(const CholeskyFront& front, Index j, const double* column) {
  Index dropped = 0;
  for (Index p = 0; p < count_; ++p) {
    const Index i = pattern_[p];
    const bool keep = (front.links(j) || front.links(i)) && column[i] != 0;
    (keep ? kept_[kept_count_++].row : pattern_[dropped++]) = i;
  }
  ascending_ = ascending_ && dropped == count_;
  count_ = dropped;
  if (front.links(j)) return kept_count_;
  return static_cast<Index>(std::count_if(kept_.begin(), kept_.begin() + kept_count_,
                                          [&](const Candidate& c) { return front.links(c.row); }));
}

// Drops the smallest of the kept entries until `room` are left.
void ControlledCholesky::keep_largest(const CholeskyFront& front, const double* column, Index room,
                                      bool by_reference) {
  if (kept_count_ <= room) return;
  for (Index p = 0; p < kept_count_; ++p) {
    const Index i = kept_[p].row;
    const double scale = by_reference ? std::sqrt(front.reference(i)) : 1;
    kept_[p].size = front.links(i) ? std::numeric_limits<float>::max()
                                   : static_cast<float>(std::abs(column[i]) / scale);
  }
  std::nth_element(kept_.begin(), kept_.begin() + room, kept_.begin() + kept_count_,
                   [](const Candidate& a, const Candidate& b) { return a.size > b.size; });
  work_ += 25.0 * kept_count_;
  while (kept_count_ > room) pattern_[count_++] = kept_[--kept_count_].row;
  ascending_ = false;
}

// Moves the entries that pattern_ lists to the Schur complement, as many as it has room for. Most
// are far too small ever to reach the factor, and each separator above would have to add them up.
void ControlledCholesky::add_to_schur(const CholeskyFront& front, const FillControl& fill, Index j,
                                      double* column) {
  const double spare =
      fill.schur_bytes / FillControl::kBytesPerSchurEntry - static_cast<double>(schur_.nonzeros());
  keep_above(front, tuning::kSchurShareOfDrop * fill.drop, j, column);
  if (!front.sign.empty()) keep_linking(front, j, column);
  work_ += 7.0 * kept_count_;
  keep_largest(front, column, room_for(spare, static_cast<Index>(front.diagonal.size()) - j), true);
  compensate(front, j, column);
  for (Index p = 0; p < kept_count_; ++p) {
    schur_.push(kept_[p].row, std::exchange(column[kept_[p].row], 0));
  }
  schur_.end_column();
}

// Returns false on a breakdown.
bool ControlledCholesky::settle_pivot(const CholeskyFront& front, Index j) {
  double& pivot = front.diagonal[j];
  if (front.links(j)) return pivot < 0;
  if (!(pivot > -kPivotRounding)) return false;
  // If this pivot and a later one are both rounding noise, eliminating could make the later one
  // very negative. This pivot is raised enough to prevent that.
  double needed = 0;
  for (Index p = 0; p < kept_count_; ++p) {
    const Index i = kept_[p].row;
    const double square = column_[i] * column_[i];
    const double other = std::max(0.0, front.diagonal[i]) + kDependentPivot;
    if (square > needed * other && !front.links(i)) needed = square / other;
  }
  if (pivot < needed && pivot < kPivotRounding) pivot = std::max(pivot, 0.0) + needed;
  if (pivot <= kDependentPivot) pivot = kReplacedPivot;
  return true;
}

void ControlledCholesky::eliminate(const CholeskyFront& front, Index j) {
  double* diagonal = front.diagonal.data();
  const double inverse = 1 / diagonal[j];
  const Offset first = factor_.nonzeros();
  for (Index p = 0; p < kept_count_; ++p) {
    const Index i = kept_[p].row;
    const double entry = std::exchange(column_[i], 0);
    factor_.push(i, entry * inverse);
    diagonal[i] -= entry * entry * inverse;
    if (p + 1 < kept_count_) {
      updates_.add(i, {entry, first + p + 1, kept_count_ - p - 1});
    }
  }
  factor_.end_column();
  work_ += 100 + 25.0 * kept_count_;
}

bool ControlledCholesky::dense_pays(const CholeskyFront& front, const FillControl& fill,
                                    Index j) const {
  const auto size = static_cast<double>(std::ssize(front.diagonal) - j);
  const double pivots = front.end - j;
  // The columns to come get shorter, so on average they cost half as much as the last ones.
  return fill.drop > 0 && 8 * size * (size + 1) + 8.0 * j <= fill.block_bytes &&
         dense_cholesky_work(size, pivots) + 4 * size * size < column_work_ * pivots / 2;
}

bool ControlledCholesky::finish_dense(const CholeskyFront& front, const FillControl& fill,
                                      Index first, const std::function<bool()>& stop) {
  const auto rows = static_cast<Index>(front.diagonal.size());
  const Index size = rows - first;
  // Indexed by row, like column_.
  dense_.resize(first + static_cast<std::size_t>(size) * size);
  const auto column_of = [&](Index j) { return dense_.data() + Offset{j - first} * size; };
  for (Index j = first; j < rows; ++j) {
    std::fill(column_of(j) + j, column_of(j) + rows, 0.0);
    gather<false>(front, j, column_of(j));
    column_of(j)[j] = front.diagonal[j];
  }
  work_ += dense_cholesky_work(size, front.end - first) + 2.0 * size * size;
  const Sign* sign = front.sign.empty() ? nullptr : front.sign.data() + first;
  if (!dense_cholesky(dense_.data() + first, size, front.end - first, sign, stop)) return false;

  for (Index j = first; j < rows; ++j) {
    double& own = column_of(j)[j];
    const double root = own;
    if (j < front.end && front.links(j)) own = -own;
    front.diagonal[j] = j < front.end ? own * root : own;
  }
  for (Index j = first; j < rows; ++j) {
    double* column = column_of(j);
    count_ = 0;
    if (j >= front.end) {
      for (Index i = j + 1; i < rows; ++i) {
        if (column[i] != 0) pattern_[count_++] = i;
      }
      add_to_schur(front, fill, j, column);
      continue;
    }
    for (Index i = j + 1; i < rows; ++i) column[pattern_[count_++] = i] *= column[j];
    ascending_ = true;
    select(front, fill, j, column);
    const double inverse = 1 / front.diagonal[j];
    for (Index p = 0; p < kept_count_; ++p)
      factor_.push(kept_[p].row, column[kept_[p].row] * inverse);
    factor_.end_column();
  }
  return true;
}

bool ControlledCholesky::factorize(const CholeskyFront& front, FillControl fill,
                                   const std::function<bool()>& stop) {
  constexpr Index kColumnsBetweenStopTests = 256;
  const auto rows = static_cast<Index>(front.diagonal.size());
  reset(factor_, rows);
  reset(schur_, rows);
  updates_.clear(rows);
  column_.assign(rows, 0.0);
  seen_.assign(rows, -1);
  pattern_.resize(rows + 1);
  spare_.resize(rows + 1);
  kept_.resize(rows + 1);
  sorter_ = BitQueue(rows);
  work_ = column_work_ = 0;
  for (Index j = front.begin; j < front.end; ++j) {
    if (dense_pays(front, fill, j)) {
      return finish_dense(front, fill, j, stop);
    }
    if (j % kColumnsBetweenStopTests == 0 && stop && stop()) return false;
    if (work_ > fill.work) {
      fill.drop *= 1.5;
      fill.work *= 1.1;
    }
    const double before = work_;
    compute_column(front, j);
    select(front, fill, j, column_.data());
    compensate(front, j, column_.data());
    if (!settle_pivot(front, j)) return false;
    eliminate(front, j);
    column_work_ += (work_ - before - column_work_) / 16;
  }
  for (Index j = front.end; j < rows; ++j) {
    compute_column(front, j);
    add_to_schur(front, fill, j, column_.data());
  }
  return true;
}

// Adding all of a dropped entry to both diagonals would keep M semidefinite, at the price of a poor
// preconditioner. The errors mostly cancel, so a small share does nearly as much.
void ControlledCholesky::compensate(const CholeskyFront& front, Index j, double* column) {
  const double share = front.compensation;
  double* diagonal = front.diagonal.data();
  const double root = std::sqrt(front.reference(j)), scale = share / root;
  double own = 0;
  for (Index p = 0; p < count_; ++p) {
    const Index i = pattern_[p];
    const double size = std::abs(std::exchange(column[i], 0));
    if (front.links(i) || front.links(j)) continue;
    const float other = std::sqrt(static_cast<float>(front.reference(i)));
    diagonal[i] += size * scale * other;
    own += size * (1 / other);
  }
  diagonal[j] += share * root * own;
  work_ += 5.0 * count_;
}

}  // namespace ritzlp
