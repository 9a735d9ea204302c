// BasisFactor's solves with a batch of sparse right-hand sides.
#include <algorithm>
#include <cmath>
#include <utility>

#include "comm/route.hpp"
#include "model/matrix.hpp"
#include "precond/parameters.hpp"
#include "precond/splitting/basis_factor.hpp"
#include "precond/splitting/tableau.hpp"

namespace ritzlp {
namespace {

double work_of(Offset operations, const SparseMatrix& result) {
  return 3.0 * static_cast<double>(operations) +
         tuning::kSparseSolveEntryWork * static_cast<double>(result.nonzeros());
}

// The entries that `keeps(candidate, row)` accepts.
template <class Keeps>
Batch part_of(const Batch& batch, Index rows, const Keeps& keeps) {
  Batch part(rows);
  for (Index t = 0; t < batch.columns.columns(); ++t) {
    for_each_entry(batch.columns, t, [&](Index i, double value) {
      if (keeps(batch.candidates[t], i)) part.columns.push(i, value);
    });
    part.close(batch.candidates[t]);
  }
  return part;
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

// Gives up the candidates from this one on if the level has taken too long.
bool BasisFactor::goes_on(const Candidate& candidate, Offset operations, const Batch& result) {
  if (work_of(operations, result.columns) > most_work_) {
    first_unsolved_ = std::min(first_unsolved_, candidate);
  }
  return candidate < first_unsolved_;
}

// Returns this level's part of D^-1 L^-1 (own + incoming), by step; `rest` gets the rows above.
Batch BasisFactor::forward_sparse(int level, const Batch& own, const Batch& incoming,
                                  std::span<const char> unwanted, Batch& rest) {
  number_steps(level);
  const std::vector<double>& pivot = levels_[level].lu.pivot;
  const SparseMatrix& l = levels_[level].l_by_step;
  const Index begin = tree_.begin(level), end = tree_.end(level);
  Batch result;
  Offset operations = 0;
  const auto add = [&](Index row, double value) {
    const Index i = row < end ? step_of_[row] : row;
    dense_[i] += value;
    queue_.insert(i);
  };
  const auto visit = [&](Index i) {
    const double value = std::exchange(dense_[i], 0);
    if (std::abs(value) <= kTableauNoise) return;
    if (i >= end) {
      if (unwanted.empty() || unwanted[i] == 0) rest.columns.push(i, value);
      return;
    }
    result.columns.push(i, value / pivot[i - begin]);
    for (Offset p = l.start[i - begin]; p < l.start[i - begin + 1]; ++p) {
      dense_[l.index[p]] -= value * l.value[p];
      queue_.insert(l.index[p]);
    }
    operations += l.length(i - begin);
  };
  for_each_in_either(own.candidates, incoming.candidates, [&](Candidate next, Index s, Index t) {
    if (!goes_on(next, operations, result)) return false;
    for_each_entry(own.columns, s, add);
    for_each_entry(incoming.columns, t, add);
    queue_.drain_up(visit);
    result.close(next);
    rest.close(next);
    return true;
  });
  tree_.team().count_work(work_of(operations, result.columns));
  return result;
}

// Returns the solution from this level's rows on, given it for the rows above.
Batch BasisFactor::backward_sparse(int level, const Batch& own, const Batch& above) {
  const SparseMatrix& u = levels_[level].u_by_step;
  const std::vector<Index>& row_at = levels_[level].lu.pivot_row;
  const Index begin = tree_.begin(level), end = tree_.end(level);
  Batch result(tree_.size());
  Offset operations = 0;
  const auto set = [&](Index i, double value) {
    dense_[i] = value;
    queue_.insert(i);
  };
  const auto visit = [&](Index i) {
    const double value = std::exchange(dense_[i], 0);
    if (std::abs(value) <= kTableauNoise) return;
    result.columns.push(i < end ? row_at[i - begin] : i, value);
    for (Offset p = u.start[i]; p < u.start[i + 1]; ++p) {
      dense_[u.index[p]] -= value * u.value[p];
      queue_.insert(u.index[p]);
    }
    operations += u.length(i);
  };
  for_each_in_either(own.candidates, above.candidates, [&](Candidate next, Index s, Index t) {
    if (!goes_on(next, operations, result)) return false;
    for_each_entry(own.columns, s, set);
    for_each_entry(above.columns, t, set);
    queue_.drain_down(visit);
    result.close(next);
    return true;
  });
  tree_.team().count_work(work_of(operations, result.columns));
  return result;
}

// Below the child, U has entries only in the columns that the child passed up.
Batch BasisFactor::part_for_child(int level, const Batch& solution) const {
  std::vector<char> needed(tree_.size(), 0);
  for (const Index i : levels_[level].child_positions) {
    if (i >= 0) needed[i] = 1;
  }
  return part_of(solution, tree_.size(), [&](const Candidate&, Index i) { return needed[i] != 0; });
}

Batch BasisFactor::solve_sparse(Batch rhs, std::span<const char> unwanted, double most_work) {
  Team& team = tree_.team();
  most_work_ = most_work;
  first_unsolved_ = kNoCandidate;
  std::vector<Batch> halfway(tree_.owned_levels());
  for (int level = 0; level < tree_.owned_levels(); ++level) {
    Batch incoming, rest(tree_.size());
    if (level > 0) {
      team.receive(incoming.candidates, tree_.child(level));
      tree_.receive_from_child(incoming.columns, level);
    }
    halfway[level] = forward_sparse(level, rhs, incoming, unwanted, rest);
    rhs = std::move(rest);
  }
  // At the root no rows are left, so `rhs` is the empty solution above it.
  Batch solution = std::move(rhs);
  if (tree_.has_parent()) {
    team.send(solution.candidates, tree_.parent());
    tree_.send_to_parent(solution.columns);
    team.receive(solution.candidates, tree_.parent());
    tree_.receive_from_parent(solution.columns);
  }
  for (int level = tree_.owned_levels() - 1; level >= 0; --level) {
    solution = backward_sparse(level, halfway[level], solution);
    if (level == 0) break;
    const Batch part = part_for_child(level, solution);
    team.send(part.candidates, tree_.child(level));
    tree_.send_to_child(part.columns, level);
  }
  for (const Candidate& first : team.gather_all(first_unsolved_)) {
    first_unsolved_ = std::min(first_unsolved_, first);
  }
  return part_of(solution, tree_.owned(), [&](const Candidate& candidate, Index i) {
    return i < tree_.owned() && candidate < first_unsolved_;
  });
}

Batch BasisFactor::solve_dense(const Batch& rhs) const {
  std::vector<Candidate> all = join_on_all(tree_.team(), rhs.candidates);
  std::sort(all.begin(), all.end());
  const auto count = static_cast<Index>(all.size());
  Batch solution(tree_.owned());
  std::vector<double> block(Offset{tree_.size()} * kSweepBlock);
  const auto at = [&](Offset i, Index b) -> double& { return block[i * kSweepBlock + b]; };
  const auto forward = [&](int level) { levels_[level].l.forward_block(block.data()); };
  const auto backward = [&](int level) {
    for (Index i = tree_.begin(level); i < tree_.end(level); ++i) {
      for (Index b = 0; b < kSweepBlock; ++b) at(i, b) *= inverse_pivot_[i];
    }
    levels_[level].u.backward_block(block.data());
  };
  for (Index first = 0, own = 0; first < count; first += kSweepBlock) {
    const Index width = std::min(kSweepBlock, count - first);
    std::fill(block.begin(), block.end(), 0.0);
    for (Index b = 0; b < width; ++b) {
      if (all[first + b].rank != tree_.team().rank()) continue;
      for_each_entry(rhs.columns, own++, [&](Index i, double value) { at(i, b) = value; });
    }
    tree_.sweep_up(block.data(), forward, kSweepBlock);
    tree_.sweep_down(block.data(), backward, kSweepBlock);
    for (Index b = 0; b < width; ++b) {
      for (Index i = 0; i < tree_.owned(); ++i) {
        if (std::abs(at(i, b)) > kTableauNoise) solution.columns.push(i, at(i, b));
      }
      solution.close(all[first + b]);
    }
    tree_.team().count_work(4 * solve_work_ + 8.0 * width * tree_.owned());
  }
  return solution;
}

}  // namespace ritzlp
