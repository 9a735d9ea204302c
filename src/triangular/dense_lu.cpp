// Blocked elimination of a dense nucleus. LAPACK's own cannot step over a row without a pivot.
#include <algorithm>
#include <cmath>

#include "sparse/lapack.hpp"
#include "triangular/nucleus.hpp"

namespace ritzlp {
namespace {

constexpr Index kPanel = 32;

// Stored by rows. The columns before `used` have been pivots, in the order of their steps.
class DenseLu {
 public:
  DenseLu(const Nucleus& nucleus, LuFactors& factors)
      : nucleus_(nucleus),
        factors_(factors),
        height_(nucleus.rows.columns()),
        width_(nucleus.rows.rows),
        column_(nucleus.column),
        data_(static_cast<std::size_t>(height_) * width_, 0.0) {
    const SparseMatrix& a = nucleus.rows;
    for (Index i = 0; i < height_; ++i) {
      for (Offset p = a.start[i]; p < a.start[i + 1]; ++p) row(i)[a.index[p]] = a.value[p];
    }
  }

  void run() {
    for (Index i = 0; i < nucleus_.pivots;) {
      const Index first = i, first_column = used_;
      bool usable = true;
      while (i < std::min(nucleus_.pivots, first + kPanel) && usable) {
        usable = reduce_row(i++, first, first_column);
      }
      update_below(i, first, first_column);
      record(first, i, first_column);
    }
    Nucleus rest;
    rest.column.assign(column_.begin() + used_, column_.end());
    rest.rows.rows = width_ - used_;
    for (Index i = nucleus_.pivots; i < height_; ++i) {
      for (Index j = used_; j < width_; ++j) {
        if (std::abs(row(i)[j]) > kCancelled) rest.rows.push(j - used_, row(i)[j]);
      }
      rest.rows.end_column();
      rest.row.push_back(nucleus_.row[i]);
    }
    store_schur(rest, factors_);
    factors_.work += (6 + nucleus_.pivots / 20.0) * height_ * width_;
  }

 private:
  double* row(Index i) { return data_.data() + static_cast<std::size_t>(i) * width_; }

  // Applies the panel's steps so far to row i, and makes its largest entry the next pivot.
  bool reduce_row(Index i, Index first, Index first_column) {
    double* target = row(i);
    for (Index k = first_column; k < used_; ++k) {
      const double* source = row(first + k - first_column);
      const double scale = target[k];
      if (scale == 0) continue;
      for (Index j = k + 1; j < width_; ++j) target[j] -= scale * source[j];
    }
    double* best = std::max_element(target + used_, target + width_,
                                    [](double a, double b) { return std::abs(a) < std::abs(b); });
    if (best == target + width_ || std::abs(*best) <= kSmallestPivot) return false;
    const auto chosen = static_cast<Index>(best - target);
    for (Index k = first; k < height_; ++k) std::swap(row(k)[used_], row(k)[chosen]);
    std::swap(column_[used_], column_[chosen]);
    const double inverse = 1 / target[used_++];
    for (Index j = used_; j < width_; ++j) target[j] *= inverse;
    return true;
  }

  void update_below(Index next, Index first, Index first_column) {
    const Index steps = used_ - first_column, below = height_ - next;
    if (steps == 0 || below == 0) return;
    lapack::solve_unit_lower(steps, below, row(first) + first_column, row(next) + first_column,
                             width_);
    lapack::subtract_product(width_ - used_, below, steps, row(first) + used_,
                             row(next) + first_column, row(next) + used_, width_);
  }

  void record(Index first, Index last, Index first_column) {
    for (Index i = first; i < last; ++i) {
      const Index k = first_column + i - first;
      const bool unit = k == used_;
      for (Index j = unit ? k : k + 1; j < width_; ++j) {
        if (std::abs(row(i)[j]) > kCancelled) factors_.u.push(column_[j], row(i)[j]);
      }
      for (Index below = i + 1; !unit && below < height_; ++below) {
        const double entry = row(below)[k];
        if (std::abs(entry) > kCancelled) factors_.l.push(nucleus_.row[below], entry / row(i)[k]);
      }
      factors_.close_step(nucleus_.row[i], unit ? kUnitColumn : column_[k], unit ? 1 : row(i)[k]);
    }
  }

  const Nucleus& nucleus_;
  LuFactors& factors_;
  Index height_, width_, used_ = 0;
  std::vector<Index> column_;
  std::vector<double> data_;
};

}  // namespace

void eliminate_dense(const Nucleus& nucleus, LuFactors& factors) {
  DenseLu(nucleus, factors).run();
}

}  // namespace ritzlp
