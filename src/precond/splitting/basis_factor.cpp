#include "precond/splitting/basis_factor.hpp"

#include "model/matrix.hpp"

namespace ritzlp {

BasisFactor::BasisFactor(const RowTree& tree, const SparseMatrix& a)
    : tree_(tree),
      a_(a),
      levels_(tree.owned_levels()),
      step_of_(tree.owned()),
      inverse_pivot_(tree.owned()),
      dense_(tree.size(), 0.0),
      queue_(tree.size()) {}

Index BasisFactor::factorize(std::vector<Index>& basic, std::vector<char>& artificial) {
  eliminate_up(basic, artificial);
  place_down();
  std::size_t kept = 0;
  for (std::size_t k = 0; k < basic.size(); ++k) {
    if (position_[k] < 0) continue;
    basic[kept] = basic[k];
    position_[kept++] = position_[k];
  }
  const auto dropped = static_cast<Index>(basic.size() - kept);
  basic.resize(kept);
  position_.resize(kept);
  return dropped;
}

void BasisFactor::eliminate_up(std::span<const Index> basic, std::vector<char>& artificial) {
  Team& team = tree_.team();
  SparseMatrix columns, incoming;
  columns.rows = tree_.size();
  for (const Index j : basic) copy_column(a_, j, columns);
  for (int level = 0; level < tree_.owned_levels(); ++level) {
    LuFactors& lu = levels_[level].lu;
    levels_[level].own_columns = columns.columns();
    if (level > 0) {
      tree_.receive_from_child(incoming, level);
      for (Index j = 0; j < incoming.columns(); ++j) copy_column(incoming, j, columns);
    }
    eliminate_rows(columns, tree_.begin(level), tree_.end(level), artificial, lu);
    team.count_work(lu.work);
    for (std::size_t k = 0; k < lu.pivot.size(); ++k) {
      artificial[lu.pivot_row[k]] = lu.pivot_column[k] == kUnitColumn ? 1 : 0;
      inverse_pivot_[lu.pivot_row[k]] = 1 / lu.pivot[k];
    }
    columns = lu.schur;
  }
  if (tree_.has_parent()) tree_.send_to_parent(columns);
}

// Positions are counted back from the end of the rows when they pass between ranks, whose paths
// agree only there.
void BasisFactor::place_down() {
  Team& team = tree_.team();
  const auto mirror = [&](std::vector<Index>& rows) {
    for (Index& i : rows) i = i < 0 ? i : tree_.size() - 1 - i;
  };
  std::vector<Index> passed_up(levels_.back().lu.schur_column.size(), -1);
  if (tree_.has_parent()) {
    team.receive(passed_up, tree_.parent());
    mirror(passed_up);
  }
  for (int level = tree_.owned_levels() - 1; level >= 0; --level) {
    LuFactors& lu = levels_[level].lu;
    std::vector<Index> position(lu.u.rows);
    for (std::size_t k = 0; k < passed_up.size(); ++k) position[lu.schur_column[k]] = passed_up[k];
    for (std::size_t k = 0; k < lu.pivot.size(); ++k) {
      if (lu.pivot_column[k] != kUnitColumn) position[lu.pivot_column[k]] = lu.pivot_row[k];
    }
    const auto from_child = position.begin() + levels_[level].own_columns;
    if (level > 0) {
      passed_up.assign(from_child, position.end());
      levels_[level].child_positions = passed_up;
      mirror(passed_up);
      team.send(passed_up, tree_.child(level));
    }
    passed_up.assign(position.begin(), from_child);
    renumber_rows(lu.u, position, tree_.size());
  }
  position_ = std::move(passed_up);

  solve_work_ = tree_.owned();
  for (Level& level : levels_) {
    level.l.assign(level.lu.l, level.lu.pivot_row);
    level.u.assign(level.lu.u, level.lu.pivot_row);
    level.has_steps = false;
    solve_work_ += level.l.work() + level.u.work();
  }
  team.count_work(8 * solve_work_);
}

Offset BasisFactor::nonzeros() const {
  Offset count = tree_.owned();
  for (const Level& level : levels_) count += level.lu.l.nonzeros() + level.lu.u.nonzeros();
  return count;
}

void BasisFactor::scale_level(int level, double* x, const double* scale) const {
  for (Index i = tree_.begin(level); i < tree_.end(level); ++i) x[i] *= scale[i];
}

void BasisFactor::solve(double* x, const RowTree& links) const {
  links.solve_up(x, [&](int level) { levels_[level].l.forward(x); });
  links.solve_down(x, [&](int level) {
    scale_level(level, x, inverse_pivot_.data());
    levels_[level].u.backward(x);
  });
  tree_.team().count_work(solve_work_);
}

void BasisFactor::solve_transposed(double* x, const RowTree& links) const {
  links.solve_up(x, [&](int level) { levels_[level].u.forward(x); });
  links.solve_down(x, [&](int level) {
    scale_level(level, x, inverse_pivot_.data());
    levels_[level].l.backward(x);
  });
  tree_.team().count_work(solve_work_);
}

}  // namespace ritzlp
