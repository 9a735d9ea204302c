// BasisFactor's solves with a batch of sparse right-hand sides.
#include <algorithm>
#include <cmath>
#include <utility>

#include "model/matrix.hpp"
#include "precond/basis_factor.hpp"
#include "precond/tableau.hpp"

namespace ritzlp {
namespace {

double work_of(Offset operations, const SparseMatrix& result) {
  constexpr double kEntryWork = 25;  // to queue, visit and store one
  return 3.0 * static_cast<double>(operations) +
         kEntryWork * static_cast<double>(result.nonzeros());
}

}  // namespace

void BasisFactor::number_steps(int level) {
  Level& own = levels_[level];
  if (std::exchange(own.has_steps, true)) return;
  const Index begin = tree_.begin(level), end = tree_.end(level);
  for (Index k = 0; k < end - begin; ++k) step_of_[own.lu.pivot_row[k]] = begin + k;
  const auto by_step = [&](SparseMatrix matrix) {
    for (Index& i : matrix.index) i = i < end ? step_of_[i] : i;
    return matrix;
  };
  own.l_by_step = by_step(own.lu.l);
  own.u_by_step = transpose(by_step(own.lu.u));
  for (Index& k : own.u_by_step.index) k += begin;
  tree_.team().count_work(4 * (own.l.work() + own.u.work()));
}

// Returns this level's part of D^-1 L^-1 (sum of parts), by step; `rest` gets the rows above.
SparseMatrix BasisFactor::forward_sparse(int level, std::span<const SparseMatrix* const> parts,
                                         SparseMatrix& rest) {
  number_steps(level);
  const Level& own = levels_[level];
  const SparseMatrix& l = own.l_by_step;
  const Index begin = tree_.begin(level), end = tree_.end(level);
  SparseMatrix result;
  reset(rest, tree_.size());
  Offset operations = 0;
  for (Index t = 0; t < parts[0]->columns(); ++t) {
    if (t > 0 && work_of(operations, result) > most_work_) wanted_ = std::min(wanted_, t);
    bool any = false;
    for (const SparseMatrix* part : parts.first(t < wanted_ ? parts.size() : 0)) {
      for (Offset p = part->start[t]; p < part->start[t + 1]; ++p, any = true) {
        const Index i = part->index[p] < end ? step_of_[part->index[p]] : part->index[p];
        dense_[i] += part->value[p];
        queue_.insert(i);
      }
    }
    const auto visit = [&](Index i) {
      const double value = std::exchange(dense_[i], 0);
      if (std::abs(value) <= kTableauNoise) return;
      if (i >= end) return rest.push(i, value);
      result.push(i, value / own.lu.pivot[i - begin]);
      for (Offset p = l.start[i - begin]; p < l.start[i - begin + 1]; ++p) {
        dense_[l.index[p]] -= value * l.value[p];
        queue_.insert(l.index[p]);
      }
      operations += l.length(i - begin);
    };
    if (any) queue_.drain_up(visit);
    result.end_column();
    rest.end_column();
  }
  tree_.team().count_work(work_of(operations, result));
  return result;
}

// Returns the solution from this level's rows on, given it for the rows above.
SparseMatrix BasisFactor::backward_sparse(int level, const SparseMatrix& own,
                                          const SparseMatrix& above) {
  const SparseMatrix& u = levels_[level].u_by_step;
  const std::vector<Index>& row_at = levels_[level].lu.pivot_row;
  const Index begin = tree_.begin(level), end = tree_.end(level);
  SparseMatrix result;
  result.rows = tree_.size();
  Offset operations = 0;
  for (Index t = 0; t < own.columns(); ++t) {
    if (t > 0 && work_of(operations, result) > most_work_) wanted_ = std::min(wanted_, t);
    if (t >= wanted_) {
      result.end_column();
      continue;
    }
    for (const SparseMatrix* part : {&own, &above}) {
      for (Offset p = part->start[t]; p < part->start[t + 1]; ++p) {
        dense_[part->index[p]] = part->value[p];
        queue_.insert(part->index[p]);
      }
    }
    const auto visit = [&](Index i) {
      const double value = std::exchange(dense_[i], 0);
      if (std::abs(value) <= kTableauNoise) return;
      result.push(i < end ? row_at[i - begin] : i, value);
      for (Offset p = u.start[i]; p < u.start[i + 1]; ++p) {
        dense_[u.index[p]] -= value * u.value[p];
        queue_.insert(u.index[p]);
      }
      operations += u.length(i);
    };
    if (own.length(t) + above.length(t) > 0) queue_.drain_down(visit);
    result.end_column();
  }
  tree_.team().count_work(work_of(operations, result));
  return result;
}

SparseMatrix BasisFactor::solve_sparse(SparseMatrix rhs, double most_work) {
  most_work_ = most_work;
  wanted_ = rhs.columns();
  std::vector<SparseMatrix> halfway(tree_.owned_levels());
  SparseMatrix incoming, rest;
  for (int level = 0; level < tree_.owned_levels(); ++level) {
    std::vector<const SparseMatrix*> parts{&rhs};
    if (level > 0) {
      tree_.receive_from_child(incoming, level);
      parts.push_back(&incoming);
    }
    halfway[level] = forward_sparse(level, parts, rest);
    std::swap(rhs, rest);
  }
  // At the root no rows are left, so `rhs` is the empty solution above it.
  SparseMatrix solution = std::move(rhs);
  if (tree_.has_parent()) {
    tree_.send_to_parent(solution);
    tree_.receive_from_parent(solution);
  }
  for (int level = tree_.owned_levels() - 1; level >= 0; --level) {
    solution = backward_sparse(level, halfway[level], solution);
    if (level > 0) tree_.send_to_child(solution, level);
  }
  tree_.team().reduce(std::span(&wanted_, 1), MPI_MIN);
  solution.start.resize(wanted_ + 1);
  solution.index.resize(solution.nonzeros());
  solution.value.resize(solution.nonzeros());
  if (tree_.has_parent()) {
    std::vector<Index> number(tree_.size(), -1);
    for (Index i = 0; i < tree_.owned(); ++i) number[i] = i;
    renumber_rows(solution, number, tree_.owned());
  }
  return solution;
}

SparseMatrix BasisFactor::solve_dense(const SparseMatrix& rhs) const {
  SparseMatrix solution;
  solution.rows = tree_.owned();
  std::vector<double> block(Offset{tree_.size()} * kSweepBlock);
  const auto at = [&](Offset i, Index b) -> double& { return block[i * kSweepBlock + b]; };
  const auto forward = [&](int level) { levels_[level].l.forward_block(block.data()); };
  const auto backward = [&](int level) {
    for (Index i = tree_.begin(level); i < tree_.end(level); ++i) {
      for (Index b = 0; b < kSweepBlock; ++b) at(i, b) *= inverse_pivot_[i];
    }
    levels_[level].u.backward_block(block.data());
  };
  for (Index first = 0; first < rhs.columns(); first += kSweepBlock) {
    const Index width = std::min(kSweepBlock, rhs.columns() - first);
    std::fill(block.begin(), block.end(), 0.0);
    for (Index b = 0; b < width; ++b) {
      for (Offset p = rhs.start[first + b]; p < rhs.start[first + b + 1]; ++p) {
        at(rhs.index[p], b) = rhs.value[p];
      }
    }
    tree_.sweep_up(block.data(), forward, kSweepBlock);
    tree_.sweep_down(block.data(), backward, kSweepBlock);
    for (Index b = 0; b < width; ++b) {
      for (Index i = 0; i < tree_.owned(); ++i) {
        if (std::abs(at(i, b)) > kTableauNoise) solution.push(i, at(i, b));
      }
      solution.end_column();
    }
    tree_.team().count_work(4 * solve_work_ + 8.0 * width * tree_.owned());
  }
  return solution;
}

}  // namespace ritzlp
