#include "remedies/rounded_equations.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <utility>

#include "check/data_scale.hpp"
#include "model/matrix.hpp"
#include "model/sum.hpp"

namespace ritzlp {
namespace {

// Data of six digits or more leave less than this share of a row.
constexpr double kLargestRemainder = 1e-4;
// A pivot is at least this share of its row's largest entry, as in sparse LU.
constexpr double kPivotShare = 0.1;
// The elimination's operations: about the cost of a few iterations.
constexpr Offset kWorkPerNonzero = 30, kFreeWork = 30'000'000;

double largest_of(std::span<const Entry> entries) {
  double largest = 0;
  for (const Entry& entry : entries) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

// Gaussian elimination, row by row. Entry::row is a column in `upper`, and a step in `lower`.
class Elimination {
 public:
  Elimination(const Model& model, const SparseMatrix& by_rows)
      : model_(model),
        by_rows_(by_rows),
        step_of_(model.columns(), -1),
        value_(model.columns(), 0.0),
        touched_(model.columns(), false),
        work_left_(kFreeWork + kWorkPerNonzero * by_rows.nonzeros()) {}

  bool has_work_left() const { return work_left_ > 0; }

  // Returns the combination that all but cancels this row, if the earlier ones have one.
  std::vector<Entry> add(Index row) {
    Step step{row, {}, {}, {}};
    const double size = reduce(step);
    const double largest = largest_of(step.upper);
    if (largest <= kLargestRemainder * size) return combination(step);
    // The shortest column makes the least fill.
    const auto price = [&](const Entry& entry) {
      return std::pair(std::abs(entry.value) < kPivotShare * largest,
                       model_.matrix.length(entry.row));
    };
    const auto pivot = std::ranges::min_element(step.upper, {}, price);
    step.pivot = *pivot;
    step.upper.erase(pivot);
    step_of_[step.pivot.row] = static_cast<Index>(steps_.size());
    steps_.push_back(std::move(step));
    return {};
  }

 private:
  struct Step {
    Index row;
    Entry pivot;
    std::vector<Entry> upper, lower;
  };

  void add_term(Index column, double term) {
    value_[column] += term;
    if (touched_[column]) return;
    touched_[column] = true;
    pattern_.push_back(column);
    if (step_of_[column] >= 0) due_.push(step_of_[column]);
  }

  // Fills the step's lists, and returns the largest entry that it met.
  double reduce(Step& step) {
    double size = 0;
    for (Offset p = by_rows_.start[step.row]; p < by_rows_.start[step.row + 1]; ++p) {
      if (is_fixed(model_, by_rows_.index[p])) continue;
      add_term(by_rows_.index[p], by_rows_.value[p]);
      size = std::max(size, std::abs(by_rows_.value[p]));
    }
    while (!due_.empty()) {
      const Index earlier = due_.top();
      due_.pop();
      const Step& other = steps_[earlier];
      const double entry = std::exchange(value_[other.pivot.row], 0);
      if (entry == 0) continue;
      size = std::max(size, std::abs(entry));
      const double multiplier = entry / other.pivot.value;
      step.lower.push_back({earlier, multiplier});
      for (const Entry& term : other.upper) add_term(term.row, -multiplier * term.value);
      work_left_ -= kWorkPerStep + std::ssize(other.upper);
    }
    for (const Index column : pattern_) {
      touched_[column] = false;
      if (value_[column] != 0) step.upper.push_back({column, std::exchange(value_[column], 0)});
    }
    work_left_ -= kWorkPerStep * std::ssize(pattern_);
    pattern_.clear();
    return size;
  }

  std::vector<Entry> combination(const Step& last) {
    std::vector<Entry> rows;
    std::map<Index, double, std::greater<>> weights;  // by step
    const auto take = [&](const Step& step, double weight) {
      rows.push_back({step.row, weight});
      for (const Entry& term : step.lower) weights[term.row] -= weight * term.value;
      work_left_ -= kWorkPerStep * (std::ssize(step.lower) + by_rows_.length(step.row));
    };
    take(last, 1);
    // A step refers only to earlier ones, which the loop has yet to reach.
    for (const auto& [step, weight] : weights) {
      if (weight != 0) take(steps_[step], weight);
    }
    return rows;
  }

  // What a queue, a map or a stored entry costs beside a multiplication.
  static constexpr Offset kWorkPerStep = 8;

  const Model& model_;
  const SparseMatrix& by_rows_;
  std::vector<Step> steps_;
  std::vector<Index> step_of_;  // by column: the step whose pivot it holds
  // The row being reduced, and the steps that it still has to meet.
  std::vector<double> value_;
  std::vector<bool> touched_;
  std::vector<Index> pattern_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> due_;
  Offset work_left_;
};

// A row can also be small beside the others because its columns have other units. Rounding is told
// from that by cancelling in every column. Rows that weigh next to nothing only stand for the
// rounding.
bool cancels_in_each_column(const Model& model, const SparseMatrix& by_rows,
                            std::span<const Entry> combination) {
  std::vector<double> sizes;
  for (const auto& [i, weight] : combination) {
    double& size = sizes.emplace_back(0);
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      if (!is_fixed(model, by_rows.index[p]))
        size = std::max(size, std::abs(weight * by_rows.value[p]));
    }
  }
  const double least = kLargestRemainder * *std::ranges::max_element(sizes);
  std::map<Index, Sum> sums;
  for (std::size_t k = 0; k < combination.size(); ++k) {
    if (sizes[k] < least) continue;
    const auto [i, weight] = combination[k];
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      if (!is_fixed(model, by_rows.index[p])) sums[by_rows.index[p]].add(weight, by_rows.value[p]);
    }
  }
  // The weights have errors too, which the elimination has magnified.
  constexpr double kLargestShare = 1e-2;
  return std::ranges::all_of(sums, [](const auto& column) {
    return std::abs(column.second.value) <= kLargestShare * column.second.size;
  });
}

// Decimal data are rounded to binary, which leaves this much of an exact dependence.
bool is_zero(const Sum& sum) { return std::abs(sum.value) <= Sum::kRounding / 2 * sum.size; }

}  // namespace

RoundedEquations::RoundedEquations(const Model& model) : model_(&model) {
  const SparseMatrix by_rows = transpose(model.matrix);
  std::vector<Index> equations;
  for (Index i = 0; i < model.rows(); ++i) {
    if (model.row_lower[i] == model.row_upper[i]) equations.push_back(i);
  }
  std::ranges::stable_sort(equations, {}, [&](Index i) { return by_rows.length(i); });
  Elimination elimination(model, by_rows);
  for (const Index row : equations) {
    if (!elimination.has_work_left()) break;
    std::vector<Entry> combination = elimination.add(row);
    if (combination.size() > 1 && cancels_in_each_column(model, by_rows, combination)) {
      add_if_rounded(by_rows, row, std::move(combination));
    }
  }
}

void RoundedEquations::add_if_rounded(const SparseMatrix& by_rows, Index row,
                                      std::vector<Entry> combination) {
  std::map<Index, Sum> sums;
  Sum side;
  for (const auto& [i, weight] : combination) {
    side.add(weight, model_->row_lower[i]);
    for (Offset p = by_rows.start[i]; p < by_rows.start[i + 1]; ++p) {
      sums[by_rows.index[p]].add(weight, by_rows.value[p]);
    }
  }
  Remainder remainder{row, std::move(combination), {}, 0};
  double terms = 0;
  for (const auto& [j, sum] : sums) {
    if (is_fixed(*model_, j)) {
      side.add(-sum.value, model_->column_lower[j]);
      side.add(-sum.rest, model_->column_lower[j]);
      continue;
    }
    terms = std::max(terms, sum.size);
    if (!is_zero(sum)) remainder.entries.push_back({j, sum.value});
  }
  remainder.side = is_zero(side) ? 0 : side.value;
  // Equations that depend exactly do no harm, and those that plainly contradict need no help. The
  // elimination's own rounding may leave more of them than is_zero() allows.
  constexpr double kLeastRemainder = 1e-13;
  double largest = largest_of(remainder.entries);
  if (largest <= kLeastRemainder * terms) {
    remainder.entries.clear();
    largest = std::abs(remainder.side);
    if (largest <= kLeastRemainder * side.size || largest > kLargestRemainder * side.size) return;
  }
  const double scale = std::ldexp(1.0, -std::ilogb(largest));
  for (Entry& entry : remainder.entries) entry.value *= scale;
  for (Entry& entry : remainder.combination) entry.value *= scale;
  remainder.side *= scale;
  if (std::isfinite(remainder.side + largest_of(remainder.combination))) {
    remainders_.push_back(std::move(remainder));
  }
}

std::vector<Index> RoundedEquations::rows() const {
  std::vector<Index> rows;
  rows.reserve(remainders_.size());
  for (const Remainder& remainder : remainders_) rows.push_back(remainder.row);
  return rows;
}

Model RoundedEquations::redundant_reading() const {
  Model reading = *model_;
  for (const Remainder& remainder : remainders_) {
    reading.row_lower[remainder.row] = -kInfinity;
    reading.row_upper[remainder.row] = kInfinity;
  }
  return reading;
}

Model RoundedEquations::exact_reading() const {
  Model reading = *model_;
  std::vector<const Remainder*> replacement(model_->rows(), nullptr);
  for (const Remainder& remainder : remainders_) replacement[remainder.row] = &remainder;
  const SparseMatrix old_rows = transpose(model_->matrix);
  SparseMatrix new_rows;
  new_rows.rows = model_->columns();
  for (Index i = 0; i < model_->rows(); ++i) {
    if (replacement[i] == nullptr) {
      copy_column(old_rows, i, new_rows);
      continue;
    }
    for (const Entry& entry : replacement[i]->entries) new_rows.push(entry.row, entry.value);
    new_rows.end_column();
    reading.row_lower[i] = reading.row_upper[i] = replacement[i]->side;
  }
  reading.matrix = transpose(new_rows);
  return reading;
}

std::vector<double> RoundedEquations::restore(std::span<const double> y) const {
  std::vector<double> restored(y.begin(), y.end());
  for (const Remainder& remainder : remainders_) restored[remainder.row] = 0;
  for (const Remainder& remainder : remainders_) {
    for (const auto& [i, weight] : remainder.combination) restored[i] += y[remainder.row] * weight;
  }
  return restored;
}

}  // namespace ritzlp
