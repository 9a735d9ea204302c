#include "crossover/forcing_rows.hpp"

#include <cmath>

#include "check/check.hpp"
#include "crossover/kept_rows.hpp"
#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "model/sum.hpp"

namespace ritzlp::crossover {
namespace {

// How far a row's activity can stay from one of its sides, at the most.
class Room {
 public:
  // Adds a term with `times` 1, and takes it back with -1.
  void add(double entry, double bound, int times) {
    if (std::isinf(bound)) {
      infinite_ += times;
    } else {
      sum_.add(times * entry, bound);
      sum_.size -= times < 0 ? 2 * std::abs(entry * bound) : 0;
    }
  }
  bool is_none() const {
    return infinite_ == 0 && sum_.value <= Sum::kRounding * std::abs(sum_.size);
  }

 private:
  Sum sum_;
  Index infinite_ = 0;
};

}  // namespace

ForcingRows::ForcingRows(const Model& given) : given_(given) {
  model_.column_lower = given.column_lower;
  model_.column_upper = given.column_upper;
  find_rows();
  if (rows_.empty()) {
    model_ = {};
  } else {
    copy_rest();
  }
}

void ForcingRows::find_rows() {
  // Within the tolerance, a smaller entry does not hold its column.
  constexpr double kLeastEntry = 1e-4;
  const SparseMatrix &a = given_.matrix, by_rows = transpose(a);
  std::vector<double>&lower = model_.column_lower, &upper = model_.column_upper;
  std::vector<Room> above_lower(a.rows), below_upper(a.rows);
  const auto count_column = [&](Index j, int times) {
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      const double entry = a.value[p];
      above_lower[a.index[p]].add(entry, entry > 0 ? upper[j] : lower[j], times);
      below_upper[a.index[p]].add(-entry, entry > 0 ? lower[j] : upper[j], times);
    }
  };
  std::vector<char> is_settled(a.rows, 0);
  for (Index i = 0; i < a.rows; ++i) {
    above_lower[i].add(-1, given_.row_lower[i], 1);
    below_upper[i].add(1, given_.row_upper[i], 1);
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      if (std::abs(by_rows.value[p]) < kLeastEntry) is_settled[i] = 1;
    }
  }
  for (Index j = 0; j < a.columns(); ++j) count_column(j, 1);

  const auto review = [&](Index i) {
    if (is_settled[i] != 0 || !(above_lower[i].is_none() || below_upper[i].is_none())) return;
    is_settled[i] = 1;
    rows_.push_back({i, above_lower[i].is_none() ? 1.0 : -1.0});
  };
  for (Index i = 0; i < a.rows; ++i) review(i);
  forced_.rows = a.columns();
  // The list grows while it is walked.
  while (forced_.columns() < std::ssize(rows_)) {
    const auto [i, sign] = rows_[forced_.columns()];
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      const Index j = by_rows.index[p];
      if (lower[j] == upper[j]) continue;
      forced_.push(j, by_rows.value[p]);
      count_column(j, -1);
      lower[j] = upper[j] = sign * by_rows.value[p] > 0 ? upper[j] : lower[j];
      count_column(j, 1);
      for (Offset q = a.start[j]; q < a.start[j + 1]; ++q) review(a.index[q]);
    }
    forced_.end_column();
  }
}

void ForcingRows::copy_rest() {
  std::vector<Index> number(given_.rows(), 0);
  for (const Row& row : rows_) number[row.index] = -1;
  for (Index i = 0; i < given_.rows(); ++i) {
    if (number[i] < 0) continue;
    number[i] = model_.add_row(given_.row_lower[i], given_.row_upper[i]);
    kept_.push_back(i);
  }
  model_.sense = given_.sense;
  model_.cost = given_.cost;
  model_.matrix = given_.matrix;
  renumber_rows(model_.matrix, number, static_cast<Index>(kept_.size()));
}

Solution ForcingRows::reduce(const Solution& point) const {
  return rows_.empty() ? point : keep_rows(point, kept_, model_);
}

// Each row takes the least dual that gives its columns' reduced costs their signs. The column that
// decides it becomes basic.
Solution ForcingRows::restore(Solution vertex, double margin) const {
  if (rows_.empty()) return vertex;
  const double sense = sense_sign(given_);
  bring_back_rows(vertex, kept_, given_);
  const auto reduced_cost = [&](Index j) {
    return -sense * negated_price(given_, j, vertex.value, vertex.dual).value;
  };
  for (Index k = forced_.columns() - 1; k >= 0; --k) {
    const auto [i, sign] = rows_[k];
    double size = 0;
    Index deciding = -1;
    for (Offset p = forced_.start[k]; p < forced_.start[k + 1]; ++p) {
      const Index j = forced_.index[p];
      const double entry = sign * forced_.value[p], needed = reduced_cost(j) / entry;
      vertex.column_basis[j] = entry > 0 ? BasisStatus::kUpper : BasisStatus::kLower;
      if (needed <= size) continue;
      size = needed;
      deciding = j;
    }
    if (deciding < 0) continue;
    vertex.column_basis[deciding] = BasisStatus::kBasic;
    vertex.row_basis[i] = sign > 0 ? BasisStatus::kLower : BasisStatus::kUpper;
    vertex.dual[i] = sense * sign * size * (1 + margin);
  }
  // A column that was fixed from the start stands at the bound that its reduced cost points to.
  for (Index j = 0; j < given_.columns(); ++j) {
    if (given_.column_lower[j] != given_.column_upper[j]) continue;
    vertex.column_basis[j] = reduced_cost(j) < 0 ? BasisStatus::kUpper : BasisStatus::kLower;
  }
  return vertex;
}

}  // namespace ritzlp::crossover
